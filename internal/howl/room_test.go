package howl

import (
	"math"
	"math/rand/v2"

	"stringphone/internal/dsp"
)

// room is the way from the loudspeakers back to the microphone.
type room struct {
	gain         float64 // dB: the return, for noise that is the same on both loudspeakers
	delay        float64 // s, beyond the device's own block
	t60          float64 // s, of reflections with half the energy of the direct sound; 0 is a wire
	sway         float64 // m by which the player moves either way, at 0.3 Hz
	clip         float64 // amplitude at which the loudspeakers saturate; 0 is never
	bass, treble float64 // Hz: the loudspeakers' corners; 0 is none
	seed         uint64
}

// tap is one way from a loudspeaker to the microphone.
type tap struct {
	speaker, lag int
	gain         float32
}

// bundle is the taps that arrive from one direction, and so move together.
type bundle struct {
	taps   []tap
	cosine float64 // of that direction, against the sway
}

// acoustics is a room at work.
type acoustics struct {
	room
	rate    float64
	bundles []bundle
	colour  dsp.Filter
	sum     []float32
}

// longestPath is how much past output, in seconds, a room may need.
const longestPath = 2

func (r room) build(rate, block int) *acoustics {
	const reflections = 120
	a := &acoustics{room: r, rate: float64(rate), bundles: []bundle{{cosine: 1}}}
	first := block + int(r.delay*a.rate) + a.reach()
	random, gain := rand.New(rand.NewPCG(r.seed, 2)), dsp.Gain(r.gain)
	a.bundles[0].taps = []tap{{0, first, float32(gain)}}
	if r.t60 > 0 {
		direct := float32(gain / math.Sqrt(3))
		a.bundles[0].taps = []tap{{0, first, direct}, {1, first + 1 + random.IntN(rate/1000), direct}}
		a.bundles = append(a.bundles, bundle{cosine: -0.5}, bundle{cosine: 0})
		var energy float64
		for i := range reflections {
			late := 0.003 + 0.6*r.t60*random.Float64()
			share := (2*random.Float64() - 1) * dsp.Decay(late, r.t60)
			b := &a.bundles[1+i%2]
			b.taps = append(b.taps, tap{random.IntN(2), first + int(late*a.rate), float32(share)})
			energy += share * share
		}
		for _, b := range a.bundles[1:] {
			for i := range b.taps {
				b.taps[i].gain *= float32(gain / math.Sqrt(3*energy))
			}
		}
	}
	var sections []dsp.Section
	if r.bass > 0 {
		sections = append(sections, dsp.Highpass(r.bass, dsp.Butterworth, a.rate), dsp.OnePole(r.treble, a.rate))
	}
	a.colour, a.sum = dsp.NewFilter(sections...), make([]float32, block+2*a.reach())
	return a
}

const speedOfSound = 343 // m/s

// reach is the most frames by which the sway moves a tap, with room to interpolate.
func (a *acoustics) reach() int { return int(a.sway/speedOfSound*a.rate) + 2 }

// radiate is what the loudspeakers make of their input.
func (a *acoustics) radiate(air, played []float32) {
	copy(air, played)
	if a.clip > 0 {
		for i, x := range played {
			air[i] = float32(a.clip * math.Tanh(float64(x)/a.clip))
		}
	}
}

// echo fills mic with what arrives of air, from a frame of that on.
func (a *acoustics) echo(mic []float32, air dsp.Stereo, at int) {
	shift := func(frame int) float64 {
		return a.sway / speedOfSound * a.rate * math.Sin(2*math.Pi*0.3*float64(frame)/a.rate+float64(a.seed%7))
	}
	from, to, reach := shift(at), shift(at+len(mic)), a.reach()
	clear(mic)
	for _, b := range a.bundles {
		clear(a.sum)
		for _, t := range b.taps {
			dsp.Accumulate(a.sum, air[t.speaker][at-t.lag-reach:][:len(a.sum)], dsp.Flat(t.gain))
		}
		where, step := float64(reach)-b.cosine*from, 1-b.cosine*(to-from)/float64(len(mic))
		for i := range mic {
			whole := int(where)
			mic[i] += dsp.Lerp(a.sum[whole], a.sum[whole+1], float32(where-float64(whole)))
			where += step
		}
	}
	if a.bass > 0 {
		a.colour.Process(mic, mic)
	}
}
