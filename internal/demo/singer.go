package demo

import (
	"math"

	"stringphone/internal/dsp"
)

// vowel is the first three formants in Hz, as for an adult man.
type vowel [3]float64

var (
	ah = vowel{730, 1090, 2440}
	eh = vowel{530, 1840, 2480}
	ee = vowel{270, 2290, 3010}
	oh = vowel{500, 840, 2410}
	oo = vowel{300, 800, 2240}
)

// consonant is a burst of noise just before the vowel.
type consonant struct{ hz, q, seconds, level float64 }

var (
	none = consonant{}
	ss   = consonant{6800, 2.5, 0.11, 0.05}
	sh   = consonant{3200, 2, 0.13, 0.055}
	tt   = consonant{4800, 1.2, 0.035, 0.08}
	kk   = consonant{2000, 2, 0.03, 0.07}
)

// formantCount is a vowel's three formants and two above them that do not move.
const formantCount = 5

// singer is a source-filter voice: a sawtooth with vibrato and a little breath,
// through a cascade of formants.
type singer struct {
	rate  float64
	out   []float32
	noise dsp.Noise
}

// span returns the part of the output from a time, in seconds, for so many seconds.
func (v *singer) span(start, seconds float64) []float32 {
	return v.out[int(start*v.rate):][:int(seconds*v.rate)]
}

func (v *singer) sing(s syllable) {
	start := leadIn + s.start*beat
	if s.consonant != none {
		v.addConsonant(v.span(start-s.consonant.seconds, s.consonant.seconds), s.consonant)
	}
	v.addVowel(v.span(start, s.length*beat), s)
}

func (v *singer) addConsonant(out []float32, c consonant) {
	burst := make([]float32, len(out))
	v.noise.Fill(burst)
	band := dsp.Bandpass(c.hz, c.q, v.rate)
	filter := dsp.NewFilter(band, band)
	filter.Process(burst, burst)
	gain := c.level / rms(burst)
	for i, x := range burst {
		out[i] += x * float32(gain*math.Sin(math.Pi*float64(i)/float64(len(out))))
	}
}

func (v *singer) addVowel(out []float32, s syllable) {
	const (
		step                     = 0.001       // s between changes of pitch and vowel
		level                    = 0.1         // RMS amplitude at full voice
		attack, release          = 0.025, 0.06 // s
		vibratoRate, vibratoSize = 5.4, 0.3    // Hz, semitones
		vibratoGrowth            = 0.6         // s
		scoop, scoopTime         = 0.7, 0.04   // semitones, s
		breath                   = 0.04        // amplitude, against the sawtooth's
	)
	frames, length := int(step*v.rate), float64(len(out))/v.rate
	wave, envelope := make([]float32, len(out)), make([]float32, frames)
	var states [formantCount][2]float32
	phase := 0.0
	for at := 0; at < len(wave); at += frames {
		block, now := wave[at:min(at+frames, len(wave))], float64(at)/v.rate
		vibrato := vibratoSize * min(now/vibratoGrowth, 1) * math.Sin(2*math.Pi*vibratoRate*now)
		key := s.key - scoop*math.Exp(-now/scoopTime) + vibrato
		cycles := dsp.HzOf(key) / v.rate
		for i := range block {
			t := now + float64(i)/v.rate
			envelope[i] = float32(smoothstep(t/attack) * smoothstep((length-t)/release))
		}
		dsp.Saw(block, envelope, dsp.Slope{Start: float32(phase), Step: float32(cycles)}, float32(1/cycles))
		_, phase = math.Modf(phase + cycles*float64(len(block)))
		formants := v.formants(s, smoothstep(now/length))
		for i, x := range block {
			x += breath * envelope[i] * v.noise.Next()
			for j := range formants {
				x = formants[j].Step(x, &states[j])
			}
			block[i] = x
		}
	}
	gain := level * s.level / rms(wave)
	dsp.Accumulate(out, wave, dsp.Flat(float32(gain)))
}

// formants returns the filters for the vowel at a share, 0 to 1, of the way through a syllable.
func (v *singer) formants(s syllable, share float64) (sections [formantCount]dsp.Section) {
	hz := [formantCount]float64{3: 3400, 4: 4400}
	bandwidths := [formantCount]float64{110, 110, 150, 220, 300} // Hz
	for i := range sections {
		if i < len(s.from) {
			hz[i] = dsp.Lerp(s.from[i], s.to[i], share)
		}
		sections[i] = dsp.Lowpass(hz[i], hz[i]/bandwidths[i], v.rate)
	}
	return sections
}

func rms(x []float32) float64 { return math.Sqrt(float64(dsp.Energy(x)) / float64(len(x))) }

// smoothstep rises from 0 to 1 as x does, with zero slope at both ends.
func smoothstep(x float64) float64 {
	x = dsp.Clamp(x, 0, 1)
	return x * x * (3 - 2*x)
}
