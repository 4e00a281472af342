package engine

import (
	"math"

	"stringphone/internal/command"
	"stringphone/internal/telemetry"
)

// metronome keeps the one tempo, and counts beats at it. The position is worked out from the last
// frame at which it was set, never summed block by block, so it does not depend on the block size.
type metronome struct {
	rate  float64
	frame int64 // the next frame to be processed

	set       float64           // BPM, from the parameter or from taps, whichever came last
	host      command.Transport // from a host or a MIDI file, as it was last set
	hostFrame int64             // when that was
	clock     midiClock
	track     Track // may be nil

	bpm         float64 // the tempo in force
	playing     bool    // the position is that of a transport
	anchorFrame int64
	anchorBeat  float64 // the position at anchorFrame

	source, setBy telemetry.TempoSource // of bpm, and of set

	firstTap, lastTap int64 // frames
	taps              int   // in the present run
	tapped            int   // times that a tap has moved the beat
}

type tempoSettings struct {
	BPM float64 `param:"tempo"`
}

func newMetronome(e *Engine) *metronome {
	m := &metronome{rate: e.rate, clock: midiClock{rate: e.rate}}
	bind(e.params, func(s tempoSettings) {
		m.set, m.setBy = s.BPM, telemetry.FromPreset
		m.chooseTempo()
	})
	return m
}

// Tempo returns the tempo in force in BPM, which is always above 0, and the position in beats of
// the next frame to be processed. The position follows a transport that plays, and so may jump or be
// negative. Without one it runs on by itself.
func (e *Engine) Tempo() (bpm, beat float64) { return e.metronome.bpm, e.metronome.beat() }

func (m *metronome) beat() float64 {
	return m.anchorBeat + float64(m.frame-m.anchorFrame)/m.rate*m.bpm/60
}

// moveTo sets the position of the next frame.
func (m *metronome) moveTo(beat float64) { m.anchorFrame, m.anchorBeat = m.frame, beat }

// chooseTempo follows the first of the host, MIDI clock and the backing track that plays. If none does, it takes
// the tempo of the first that has one, and failing that the player's own.
func (m *metronome) chooseTempo() {
	sources := [...]command.Transport{
		telemetry.FromHost: m.hostTransport(), telemetry.FromClock: m.clock.transport(m.frame), telemetry.FromTrack: {},
	}
	if m.track != nil {
		sources[telemetry.FromTrack] = m.track.Transport()
	}
	var chosen command.Transport
	for source, t := range sources {
		if !chosen.Playing && (t.Playing || chosen.Tempo == 0) {
			chosen, m.source = t, telemetry.TempoSource(source)
		}
	}
	bpm := chosen.Tempo
	if bpm <= 0 {
		bpm, m.source = m.set, m.setBy
	}
	if chosen.Playing {
		m.moveTo(chosen.Beat)
	} else if bpm != m.bpm {
		m.moveTo(m.beat())
	}
	m.bpm, m.playing = bpm, chosen.Playing
}

// follow takes a host's transport, unless it makes no sense.
func (m *metronome) follow(t command.Transport) {
	finite := math.Abs(t.Tempo+t.Beat) <= math.MaxFloat64 // false for NaN too
	if finite && t.Tempo >= 0 {
		m.host, m.hostFrame = t, m.frame
		m.chooseTempo()
	}
}

// hostTransport returns the host's transport at the next frame.
func (m *metronome) hostTransport() command.Transport {
	t := m.host
	if t.Playing {
		t.Beat += float64(m.frame-m.hostFrame) / m.rate * t.Tempo / 60
	}
	return t
}

// synchronise takes a command of command.KindSync.
func (m *metronome) synchronise(c command.Command) {
	m.clock.receive(c, m.frame)
	m.chooseTempo()
}

// tap sets the tempo to the mean of a run of even taps, and puts a beat on the latest.
func (m *metronome) tap() {
	const (
		shortest, longest = 0.15, 3 // s between taps; a shorter gap is the bounce of a switch
		uneven            = 0.3     // a gap that is this share away from the mean starts a new run
	)
	gap := float64(m.frame-m.lastTap) / m.rate
	switch {
	case m.taps > 0 && gap < shortest:
		return
	case m.taps == 0 || gap > longest:
		m.firstTap, m.taps = m.frame, 0
	case m.taps > 1 && math.Abs(gap/m.meanTapGap()-1) > uneven:
		m.firstTap, m.taps = m.frame, 0
	}
	m.lastTap = m.frame
	m.taps++
	if m.taps < 2 {
		return
	}
	m.set, m.setBy = 60/m.meanTapGap(), telemetry.FromTaps
	m.chooseTempo()
	if !m.playing {
		m.moveTo(math.Round(m.beat()))
		m.tapped++
	}
}

// meanTapGap is in seconds.
func (m *metronome) meanTapGap() float64 {
	return float64(m.lastTap-m.firstTap) / m.rate / float64(m.taps-1)
}
