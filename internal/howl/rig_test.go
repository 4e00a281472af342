package howl

import (
	"math"
	"slices"
	"testing"

	"stringphone/internal/command"
	"stringphone/internal/dsp"
	"stringphone/internal/engine"
	"stringphone/internal/testrig/sigtest"
	"stringphone/midiin"
	"stringphone/presets"
)

// instrument returns the real engine as a block function, with the performance's keys held.
// The function reports whether the dry voice sounds.
func (p performance) instrument(t testing.TB) func(mic, left, right []float32) bool {
	t.Helper()
	entry, err := presets.Library{}.Open(p.preset)
	check(t, err)
	if p.dry > 0 {
		check(t, entry.Preset.Set("input.dry", p.dry))
	}
	if p.follow {
		check(t, entry.Preset.Set("keys.follow", 1))
	}
	sound, err := command.Compile(entry.Preset)
	check(t, err)
	e, err := engine.New(p.rate, sound)
	check(t, err)
	e.SetMachine(engine.Machine{Trim: p.trim})
	events, untilChange := keyEvents(p.keys, 100), int(chordChange*float64(p.rate))/p.block
	return func(mic, left, right []float32) bool {
		if untilChange == 0 && p.nextKeys != nil {
			events = append(keyEvents(p.keys, 0), keyEvents(p.nextKeys, 100)...)
		}
		e.Process(mic, left, right, events)
		events = nil
		untilChange--
		return e.DrySounds()
	}
}

// keyEvents presses keys, or at a velocity of 0 releases them.
func keyEvents(keys []byte, velocity byte) (events []engine.Event) {
	for _, key := range keys {
		events = append(events, engine.Event{Command: command.MIDI(midiin.NoteOn.On(0, key, velocity))})
	}
	return events
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// performance is a voice and held keys, played through a room and back.
type performance struct {
	preset      string
	dry         float64 // input.dry, if above 0
	trim        float64 // dB by which the microphone is too faint, and which the engine makes up
	noise       float64 // dB by which the room's noise is above -72 dBFS
	follow      bool    // keys.follow
	keys        []byte
	nextKeys    []byte // if not nil, take the place of keys at chordChange
	rate, block int
	voice       []float32        // as long as the performance
	rooms       map[float64]room // by the time from which each holds; none is headphones
	track       bool             // a backing track plays
}

// take is what a performance sounded like, without its backing track.
type take struct {
	sigtest.Signal
	mic      sigtest.Signal // as the engine got it, after the trim
	statuses []Status       // after each block
}

func (t take) level(from, to float64) float64 { return max(t.Cut(from, to).Level(), -120) }

// reportsEcho is whether the guard ever said that it heard the loudspeakers.
func (t take) reportsEcho() bool {
	return slices.ContainsFunc(t.statuses, func(s Status) bool { return s != Status{} })
}

// under returns by how many dB a take falls short of another: over a whole
// span, and at most over any 100 ms of it in which the other is loud.
func (t take) under(other take, from, to float64) (loss, dip float64) {
	whole := other.level(from, to)
	for at := from; at+0.1 <= to; at += 0.05 {
		level := other.level(at, at+0.1)
		if level > whole-10 {
			dip = max(dip, level-t.level(at, at+0.1))
		}
	}
	return whole - t.level(from, to), dip
}

// unguarded plays the performance with no guard.
func (p performance) unguarded(t testing.TB) take { return p.play(t, nil) }

// guarded plays the performance with a new guard.
func (p performance) guarded(t testing.TB) take { return p.play(t, New(p.rate)) }

// onHeadphones plays the performance with no guard and no room.
func (p performance) onHeadphones(t testing.TB) take {
	p.rooms = nil
	return p.unguarded(t)
}

func (p performance) play(t testing.TB, guard *Guard) take {
	t.Helper()
	const hiss = 2.5e-4 // RMS amplitude of the microphone's noise: -72 dBFS
	process, past := p.instrument(t), longestPath*p.rate
	result := take{Signal: sigtest.Signal{X: make([]float32, len(p.voice)), Rate: float64(p.rate)}}
	result.mic = sigtest.Signal{X: make([]float32, len(p.voice)), Rate: result.Rate}
	air, out := dsp.NewStereo(past+len(p.voice)), dsp.NewStereo(p.block)
	mic, noise := make([]float32, p.block), make([]float32, p.block)
	var source dsp.Noise
	var here *acoustics
	for at := 0; at+p.block <= len(p.voice); at += p.block {
		for time, r := range p.rooms {
			if int(time*float64(p.rate))/p.block == at/p.block {
				here = r.build(p.rate, p.block)
			}
		}
		clear(mic)
		if here != nil {
			here.echo(mic, air, past+at)
		}
		source.Fill(noise)
		dsp.Accumulate(mic, noise, dsp.Flat(float32(hiss*dsp.Gain(p.noise))))
		dsp.Accumulate(mic, p.voice[at:at+p.block], dsp.Flat(1))
		dsp.Scale(mic, mic, dsp.Flat(float32(dsp.Gain(-p.trim))))
		dsp.Tame(mic, 1)
		if guard != nil {
			guard.Clean(mic)
		}
		dsp.Scale(result.mic.X[at:at+p.block], mic, dsp.Flat(float32(dsp.Gain(p.trim))))
		dry := process(mic, out[0], out[1])
		copy(result.X[at:], out[0])
		if p.track {
			addTrack(out, at, p.rate, &source)
		}
		if guard != nil {
			guard.Played(out[0], out[1], dry)
			result.statuses = append(result.statuses, guard.Status(p.trim))
		}
		for s := range out {
			if here != nil {
				here.radiate(air[s][past+at:], out[s])
			}
		}
	}
	return result
}

// addTrack adds a bass line, a melody and a drum, at about -25 dBFS, from a frame of theirs on.
func addTrack(out dsp.Stereo, at, rate int, noise *dsp.Noise) {
	for i := range out[0] {
		beat, since := math.Modf(2 * float64(at+i) / float64(rate))
		turn := 2 * math.Pi * 110 * math.Exp2(float64(5*int(beat)%12)/12) * since
		fade := min(50*since, 1) * (1 - since)
		middle := 0.1*fade*math.Sin(turn/2) + 0.17*float64(noise.Next())*math.Exp(-12*since)
		out[0][i] += float32(middle + 0.06*fade*math.Sin(3*turn))
		out[1][i] += float32(middle)
	}
}

// heldNote is an "ah" at about -22 dBFS. At a waver of 0 it is dead steady; at 1
// it has the vibrato and the unsteadiness of a singer.
func heldNote(rate int, seconds, hz, waver float64) []float32 {
	var gains []float64
	for f := hz; f < 4000; f += hz {
		first, second := (f-700)/120, (f-1200)/150
		gains = append(gains, 0.08*hz/f+0.04/(1+first*first)+0.02/(1+second*second))
	}
	var phase float64
	return sigtest.Make(float64(rate), seconds, func(t float64) float64 {
		bend := 0.008*math.Sin(34*t) + 0.004*math.Sin(7.3*t) + 0.003*math.Sin(2.9*t)
		phase += 2 * math.Pi * hz / float64(rate) * (1 + waver*bend)
		var sum, before float64
		now, twiceCos := math.Sin(phase), 2*math.Cos(phase)
		for _, gain := range gains {
			sum += gain * now
			before, now = now, twiceCos*now-before
		}
		return sum * min(t/0.03, (seconds-t)/0.03, 1) * (1 + 0.15*waver*math.Sin(4.1*t))
	}).X
}

// silence is some seconds of zeros.
func silence(rate int, seconds float64) []float32 { return make([]float32, int(seconds*float64(rate))) }
