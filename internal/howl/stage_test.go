package howl

import (
	"math"
	"math/rand/v2"
	"testing"

	"stringphone/internal/command"
	"stringphone/internal/dsp"
	"stringphone/internal/engine"
	"stringphone/midiin"
	"stringphone/presets"
)

// room is the way from the loudspeakers back to the microphone: a direct sound,
// and reflections with half as much energy that die away in t60.
type room struct {
	gain  float64 // dB, for noise that is the same on both loudspeakers
	delay float64 // s
	t60   float64 // s
	seed  uint64
}

type reflection struct {
	speaker, lag int
	gain         float32
}

func (r room) reflections(rate int) (taps []reflection) {
	const count = 300
	random := rand.New(rand.NewPCG(r.seed, 2))
	first := int(r.delay * float64(rate))
	var energy float64
	for range count {
		t := 0.002 + 0.8*r.t60*random.Float64()*random.Float64()
		gain := random.NormFloat64() * dsp.Decay(t, r.t60)
		taps = append(taps, reflection{random.IntN(speakers), first + int(t*float64(rate)), float32(gain)})
		energy += gain * gain
	}
	direct := float32(math.Sqrt(energy))
	taps = append(taps, reflection{0, first, direct}, reflection{1, first + 1 + random.IntN(rate/1000), direct})
	for i := range taps {
		taps[i].gain *= float32(dsp.Gain(r.gain) / math.Sqrt(3*energy))
	}
	return taps
}

// stage is a performance on the real engine, with keys held throughout.
type stage struct {
	preset      string
	rate, block int
	seconds     float64
	voice       []float32
	chords      map[float64][]byte // by time; each replaces the last
	rooms       map[float64]room   // by time; none is headphones
	track       bool               // a backing track plays
}

// take is what a stage sounded like, without its backing track.
type take struct {
	rate      int
	out       []float32
	reduction float32 // the most that the guard showed
}

// level is in dBFS.
func (t take) level(from, to float64) float64 {
	part := t.out[int(from*float64(t.rate)):int(to*float64(t.rate))]
	return decibels(float64(dsp.Energy(part))/float64(len(part)) + 1e-12)
}

func (s stage) play(t testing.TB, guarded bool) take {
	t.Helper()
	e, guard := s.engine(t), New(s.rate)
	frames, past := int(s.seconds*float64(s.rate))+s.block, s.rate
	result := take{rate: s.rate, out: make([]float32, frames+s.block)}
	out := [speakers][]float32{make([]float32, past+frames+s.block), make([]float32, past+frames+s.block)}
	random, mic := rand.New(rand.NewPCG(1, 1)), make([]float32, s.block)
	var taps []reflection
	var held []byte
	var treble, bass float32
	for at := 0; at < frames; at += s.block {
		due := func(time float64) bool { return int(time*float64(s.rate))/s.block == at/s.block }
		var events []engine.Event
		for time, keys := range s.chords {
			if due(time) {
				events, held = append(keyEvents(held, 0), keyEvents(keys, 100)...), keys
			}
		}
		for time, r := range s.rooms {
			if due(time) {
				taps = r.reflections(s.rate)
			}
		}
		clear(mic)
		for _, tap := range taps {
			dsp.Accumulate(mic, out[tap.speaker][past+at-tap.lag:][:s.block], dsp.Flat(tap.gain))
		}
		for i := range mic {
			// The loudspeakers pass 60 Hz to 10 kHz, the room hisses at -70 dBFS, and the input clips.
			treble += float32(1-math.Exp(-2*math.Pi*10000/float64(s.rate))) * (mic[i] - treble)
			bass += 2 * math.Pi * 60 / float32(s.rate) * (treble - bass)
			mic[i] = treble - bass + 3e-4*float32(random.NormFloat64())
			if at+i < len(s.voice) {
				mic[i] += s.voice[at+i]
			}
			mic[i] = max(-1, min(mic[i], 1))
		}
		left, right := out[0][past+at:][:s.block], out[1][past+at:][:s.block]
		if guarded {
			guard.Clean(mic)
		}
		e.Process(mic, left, right, events)
		for i := range left {
			result.out[at+i] = (left[i] + right[i]) / 2
			if s.track {
				l, r := backing(float64(at+i)/float64(s.rate), random)
				left[i], right[i] = left[i]+l, right[i]+r
			}
		}
		if guarded {
			guard.Played(left, right)
			result.reduction = max(result.reduction, guard.Reduction())
		}
	}
	return result
}

func (s stage) engine(t testing.TB) *engine.Engine {
	t.Helper()
	entry, err := presets.Library{}.Open(s.preset)
	if err != nil {
		t.Fatal(err)
	}
	sound, err := command.Compile(entry.Preset)
	if err != nil {
		t.Fatal(err)
	}
	e, err := engine.New(s.rate, sound)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func keyEvents(keys []byte, velocity byte) (events []engine.Event) {
	for _, key := range keys {
		events = append(events, engine.Event{Command: command.MIDI(midiin.NoteOn.On(0, key, velocity))})
	}
	return events
}

// backing is a bass line, a melody and a drum, at about -25 dBFS.
func backing(t float64, random *rand.Rand) (left, right float32) {
	beat, since := math.Modf(2 * t)
	hz := 110 * math.Exp2(math.Mod(5*beat, 12)/12)
	bass, melody := 0.1*math.Sin(2*math.Pi*hz*since/2), 0.06*math.Sin(2*math.Pi*hz*3*since)
	drum := 0.1 * random.NormFloat64() * math.Exp(-12*since)
	fade := min(50*since, 1) * (1 - since)
	return float32(fade*(bass+melody) + drum), float32(fade*bass + drum)
}

// vowel is an "ah" at about -22 dBFS, from one time to another. At a waver of 0
// it is dead steady; at 1 it has the vibrato and the unsteadiness of a singer.
func vowel(voice []float32, rate int, from, to, hz, waver float64) []float32 {
	voice = append(voice, make([]float32, max(0, int(to*float64(rate))-len(voice)))...)
	var gains []float64
	for f := hz; f < 4000; f += hz {
		first, second := (f-700)/120, (f-1200)/150
		gains = append(gains, 0.08*hz/f+0.04/(1+first*first)+0.02/(1+second*second))
	}
	var phase float64
	for i := int(from * float64(rate)); i < len(voice); i++ {
		t := float64(i) / float64(rate)
		phase += 2 * math.Pi * hz / float64(rate) * (1 + waver*(0.008*math.Sin(34*t)+0.004*math.Sin(7.3*t)+0.003*math.Sin(2.9*t)))
		var sum, before float64
		now, twiceCos := math.Sin(phase), 2*math.Cos(phase)
		for _, gain := range gains {
			sum += gain * now
			before, now = now, twiceCos*now-before
		}
		voice[i] = float32(sum * min((t-from)/0.03, (to-t)/0.03, 1) * (1 + 0.15*waver*math.Sin(4.1*t)))
	}
	return voice
}
