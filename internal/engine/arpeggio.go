package engine

import (
	"math"
	"slices"

	"stringphone/internal/dsp"
)

// arpeggio plays the held tones one step at a time, on a grid of the metronome's beats.
type arpeggio struct {
	arpSettings
	pipeline  *pipeline
	metronome *metronome
	length    float64 // beats in a step, before swing
	pattern   pattern

	running bool    // it is on, and has tones
	origin  float64 // the beat at which the first key started the grid, or 0 once a transport or a tap has
	taps    int     // metronome.tapped when origin was set
	swing   float64 // Swing when this pair of steps began
	struck  float64 // the frame at which the latest step was played
	gateEnd float64 // the beat at which it ends
	due     bool    // a step has begun, and its tone has yet to be chosen
	serial  uint64  // of the step that sounds, or 0 between steps
}

type arpSettings struct {
	Off      bool    `param:"arp.mode=off"`
	Together bool    `param:"arp.mode=chord"`
	Mode     int     `param:"arp.mode"`
	Rate     int     `param:"arp.rate"`
	Octaves  int     `param:"arp.octaves"`
	Gate     float64 `param:"arp.gate"`  // the share of a step for which it sounds
	Swing    float64 `param:"arp.swing"` // the share of a pair of steps that the first takes, in percent
}

func newArpeggio(e *Engine, p *pipeline) *arpeggio {
	a := &arpeggio{pipeline: p, metronome: e.metronome}
	lengths, orders := byChoice(e.params, "arp.rate", noteBeats), byChoice(e.params, "arp.mode", patternOrders)
	bind(e.params, func(s arpSettings) {
		a.arpSettings, a.length, a.pattern.order, p.stale = s, lengths[s.Rate], orders[s.Mode], true
		e.keyboard.bypassPedals(!s.Off)
	})
	return a
}

// choose returns the tones that sound now, out of those that are held. It reuses their slice.
func (a *arpeggio) choose(tones []tone) []tone {
	if a.Off || len(tones) == 0 {
		a.running = false
		return slices.DeleteFunc(tones, func(t tone) bool { return t.from.pedalled() })
	}
	if !a.running {
		a.start()
	}
	if a.due {
		a.due, a.serial = false, a.pipeline.nextSerial()
		a.pattern.step(tones, a.Octaves)
	}
	chosen := tones[:0]
	for _, t := range tones {
		number := int(t.number) + a.pattern.octave*pitchClasses
		if a.serial != 0 && number <= fullValue && a.pattern.selects(t) {
			t.number, t.serial = byte(number), a.serial
			if !a.Together {
				t.part = 0 // the steps make one line
			}
			chosen = append(chosen, t)
		}
	}
	return chosen
}

func (a *arpeggio) start() {
	a.running, a.serial, a.swing = true, 0, a.Swing
	a.origin, a.taps, a.struck = a.metronome.beat(), a.metronome.tapped, math.Inf(-1)
	a.pattern.rewind()
}

// advance begins or ends a step if that is due, and returns how many of so many frames pass before the next is.
// It goes by the position alone, so it finds its place again when the transport jumps or the rate changes.
func (a *arpeggio) advance(frames int) int {
	const (
		latest      = 0.04 // s after its beat that a step is still played, for a key that comes a little late
		latestShare = 0.2  // the same as a share of a step; under half of the shortest that swing leaves
		refractory  = 1.4  // times that leeway before the next step, so that a clock's jitter repeats none
	)
	if !a.running {
		return frames
	}
	m := a.metronome
	beatsPerFrame := m.bpm / 60 / m.rate
	now := m.beat() + beatsPerFrame/2 // so that a step falls on its nearest frame
	if m.playing || m.tapped != a.taps {
		a.origin = 0
	}
	start, end, first := a.stepAt(now)
	leeway := min(latest*m.bpm/60, latestShare*a.length)
	switch {
	case now-start < leeway && (float64(m.frame)-a.struck)*beatsPerFrame >= refractory*leeway:
		if first {
			a.swing = a.Swing
			_, end, _ = a.stepAt(now)
		}
		a.struck, a.gateEnd = float64(m.frame), max(dsp.Lerp(start, end, a.Gate), now+leeway/2)
		a.due, a.pipeline.stale = true, true
	case a.serial != 0 && now >= a.gateEnd:
		a.serial, a.pipeline.stale = 0, true
	}
	if a.gateEnd > now {
		end = min(end, a.gateEnd)
	}
	return int(dsp.Clamp(math.Ceil((end-now)/beatsPerFrame), 1, float64(frames)))
}

// stepAt returns the beats between which a step lies, and whether it is the first of its pair.
func (a *arpeggio) stepAt(beat float64) (start, end float64, first bool) {
	pair := 2 * a.length
	start = a.origin + math.Floor((beat-a.origin)/pair)*pair
	middle := start + pair*a.swing/100
	if beat < middle {
		return start, middle, true
	}
	return middle, start + pair, false
}
