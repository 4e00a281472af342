package engine

import (
	"math"
	"slices"
	"testing"

	"stringphone/internal/command"
	"stringphone/internal/demo"
	"stringphone/internal/dsp"
	"stringphone/internal/telemetry"
	"stringphone/internal/testrig/sigtest"
	"stringphone/midiin"
	"stringphone/presets"
)

// These tests hold the factory bank to the rules that need sound. They play at the lowest rate,
// which is the cheapest: TestPresetsSoundAlikeAtEveryRate covers the others.

const (
	auditionFrame = MinRate / 10 // frames in each step of an audition
	auditionSteps = 20
	keysUpStep    = 14
)

// bank returns the factory presets without init, which is a blank to start from.
func bank(t failer) []presets.Entry {
	return slices.DeleteFunc(factory(t), func(e presets.Entry) bool { return e.Name == "init" })
}

// auditionVoice returns the demo's most rhythmic syllables, about as loud as a real voice after
// calibration, and then silence from where the keys go up.
func auditionVoice() sigtest.Signal {
	sung := sigtest.Signal{X: demo.New(MinRate).Voice, Rate: MinRate}.Cut(5.25, 5.25+0.1*keysUpStep)
	return sung.Times(dsp.Gain(-12) / sung.Peak()).Then(sigtest.Silence(MinRate, 1))
}

// audition is what a preset made of one phrase.
type audition struct {
	level    float64   // dBFS, of the whole
	loudness float64   // LUFS, of the loudest 0.4 s
	limiting float64   // dB, the limiter's largest gain reduction
	picture  []float64 // dB against level: five bands and the stereo difference, for each step
}

// audit holds the keys under the voice, lets go, and measures the result.
func audit(t failer, p *presets.Preset, voice sigtest.Signal, keys ...byte) audition {
	r := newRigAt(t, MinRate, p).on(0, keys...)
	for _, key := range keys {
		r.at(keysUpStep*auditionFrame, command.MIDI(midiin.NoteOff.On(0, key, 64)))
	}
	out := dsp.NewStereo(auditionSteps * auditionFrame)
	r.Process(voice.X[:len(out[0])], out[0], out[1], r.pending)
	var meters telemetry.Telemetry
	r.Observe(&meters)

	a := audition{limiting: float64(meters.Limiting), loudness: loudestMoment(out)}
	mid, side := make([]float32, len(out[0])), make([]float32, len(out[0]))
	for i, left := range out[0] {
		mid[i], side[i] = (left+out[1][i])/2, left-out[1][i]
	}
	a.level = sigtest.Signal{X: mid}.Level()
	draw := func(x []float32) {
		const unheard = -40 // dB against the level
		for step := range slices.Chunk(x, auditionFrame) {
			a.picture = append(a.picture, max(sigtest.Signal{X: step}.Level()-a.level, unheard))
		}
	}
	draw(side)
	for _, hz := range []float64{150, 380, 950, 2400, 6000} {
		section := dsp.Bandpass(hz, 1.2, MinRate)
		band := dsp.NewFilter(section, section, section)
		band.Process(side, mid)
		draw(side)
	}
	return a
}

// loudestMoment returns the highest momentary loudness of ITU-R BS.1770, with the weighting
// approximated by a high-pass and a shelf.
func loudestMoment(out dsp.Stereo) float64 {
	const window, offset = 4 * auditionFrame, -0.691
	weighted := dsp.NewStereo(len(out[0]))
	weighting := dsp.NewFilter(dsp.Highpass(38, 0.5, MinRate), dsp.HighShelf(1500, dsp.Gain(4), MinRate))
	weighting.ProcessStereo(weighted, out)
	var most float64
	for at := 0; at+window <= len(out[0]); at += auditionFrame {
		var power float64
		for _, side := range weighted.Cut(at, window) {
			power += math.Pow(10, sigtest.Signal{X: side}.Level()/10)
		}
		most = max(most, power)
	}
	return 10*math.Log10(most) + offset
}

// distance returns the RMS difference in dB between two pictures. A change of level alone gives 0.
func (a audition) distance(b audition) float64 {
	var sum float64
	for i, x := range a.picture {
		sum += (x - b.picture[i]) * (x - b.picture[i])
	}
	return math.Sqrt(sum / float64(len(a.picture)))
}

func TestFactoryPresetsAreLevelDistinctAndClearOfTheLimiter(t *testing.T) {
	const target, within, twins = -15.5, 2.5, 2.5 // LUFS, LU, dB
	entries, voice := bank(t), auditionVoice()
	var heard []audition
	for _, entry := range entries {
		a := audit(t, entry.Preset, voice, 48, 55, 64)
		t.Logf("%s: %.1f LUFS", entry.Name, a.loudness)
		near(t, a.loudness, target, within, "%s: LUFS at its loudest", entry.Name)
		near(t, a.limiting, 0, 0.1, "%s: dB of limiting", entry.Name)
		for i, other := range heard {
			if d := a.distance(other); d < twins {
				t.Errorf("%s is only %.1f dB from %s", entry.Name, d, entries[i].Name)
			}
		}
		heard = append(heard, a)
		if entry.Preset.Get("keys.follow") != 0 {
			alone := audit(t, entry.Preset, voice)
			near(t, alone.loudness, target, 2*within, "%s: LUFS with no keys", entry.Name)
			near(t, alone.limiting, 0, 0.1, "%s: dB of limiting with no keys", entry.Name)
		}
	}
}

func TestFactoryMacrosAreHeardAndKeepTheLevel(t *testing.T) {
	const leastChange, mostLevel, mostLimiting = 1.5, 9, 3 // dB
	voice := auditionVoice()
	for _, entry := range bank(t) {
		t.Run(entry.Name, func(t *testing.T) {
			t.Parallel()
			for i, id := range []string{"macro.a", "macro.b", "macro.c", "macro.d"} {
				at := func(value float64) audition {
					p := entry.Preset.Clone()
					if err := p.Set(id, value); err != nil {
						t.Fatal(err)
					}
					return audit(t, p, voice, 48, 55, 64)
				}
				name, low, high := entry.Preset.MacroNames[i], at(0), at(1)
				if change := low.distance(high); change < leastChange {
					t.Errorf("%s changes the sound by only %.1f dB", name, change)
				}
				near(t, high.level-low.level, 0, mostLevel, "%s: dB of level", name)
				near(t, max(low.limiting, high.limiting), 0, mostLimiting, "%s: dB of limiting", name)
			}
		})
	}
}
