package voice

import (
	"math"
	"slices"
	"testing"

	"stringphone/internal/dsp"
	"stringphone/internal/testrig/sigtest"
)

// replaying is a string that plays nothing but the stored noise, and loses next to none of it.
const replaying = "exciter.pluck=0 exciter.memory=1 exciter.replay=1 string.decay=30 string.brightness=1 "

// formed passes a sound through a formant, and gives it a level in dBFS.
func formed(s sigtest.Signal, hz, level float64) sigtest.Signal {
	formant := dsp.NewFilter(dsp.Bandpass(hz, 3, s.Rate), dsp.Bandpass(hz, 3, s.Rate))
	formant.Process(s.X, s.X)
	return s.Times(dsp.Gain(level - s.Level()))
}

func tss(rate, level float64) sigtest.Signal { return formed(sigtest.Noise(rate, 0.3, 0), 7000, level) }

func tongueClick(rate float64) sigtest.Signal {
	return formed(sigtest.Noise(rate, 0.001, 0).Then(sigtest.Silence(rate, 0.01)), 1800, -20)
}

// growl is a low vowel that comes in pulses, 25 to the second.
func growl(rate, level float64) sigtest.Signal {
	s := sigtest.Silence(rate, 0.3)
	for i := 0; i < len(s.X); i += int(rate / 25) {
		s.X[i] = 1
	}
	return formed(s, 500, level)
}

// say makes each noise into the microphone, with a pause after it.
func say(s *Synth, noises ...sigtest.Signal) *Synth {
	for _, noise := range noises {
		in := noise.Then(sigtest.Silence(noise.Rate, 0.2))
		s.Process(Input{Wave: in.X}, in.Times(0).X, in.Times(0).X)
	}
	return s
}

// strongest returns which is strongest in a sound: 0 for the bass, 1 for the middle and 2 for the treble.
func strongest(s sigtest.Signal) int {
	bands := s.Bands(100, 1000, 4000, 10000)
	return slices.Index(bands, slices.Max(bands))
}

func TestANoteRingsWithTheSpectrumOfTheNoise(t *testing.T) {
	for _, rate := range []float64{44100, 96000} {
		for band, noise := range []sigtest.Signal{growl(rate, -24), tongueClick(rate), tss(rate, -24)} {
			s := say(plucked(t, rate, replaying), noise)
			for _, key := range []float64{40, 57, 69} {
				ring := strike(s, key, 0.6).Cut(0.4, 0.6)
				if got := strongest(ring); got != band {
					t.Errorf("at %g Hz, key %g rings in band %d after a noise in band %d", rate, key, got, band)
				}
			}
		}
	}
}

func TestANoteBeginsAsTheNoiseDid(t *testing.T) {
	start := func(noise sigtest.Signal) sigtest.Signal {
		return strike(say(plucked(t, 48000, replaying), noise), 57, 0.4)
	}
	// The share of the sound that does not repeat after a period is the noise itself.
	unpitched := func(s sigtest.Signal, from, to float64) float64 {
		const delay = 11 * 48000 / 220 // frames: a whole number of periods
		now, later := s.Cut(from, to).Times(1), s.Cut(from, 0.4).X[delay:]
		dsp.Accumulate(now.X, later, dsp.Flat(-1))
		return now.Level() - s.Cut(0.3, 0.4).Level()
	}
	hiss, click, pulses := start(tss(48000, -24)), start(tongueClick(48000)), start(growl(48000, -24))
	near(t, unpitched(hiss, 0.1, 0.15), 0, 4, "dB of hiss, 0.1 s into a tss")
	if left := unpitched(click, 0.1, 0.15); left > -25 {
		t.Errorf("0.1 s after a click, %.0f dB of the note has no pitch", left)
	}
	near(t, click.Cut(0, 0.01).Level(), click.Cut(0.3, 0.4).Level()+1, 3, "the attack of a click")
	if pulse := pulses.Cut(0.04, 0.048).Level() - pulses.Cut(0.065, 0.075).Level(); pulse < 4 {
		t.Errorf("the second pulse of a growl stands out by only %.1f dB", pulse)
	}
}

func TestEveryKeyReplaysASungNoteInTuneAndAsLoud(t *testing.T) {
	vowel, hum := sigtest.Vowel(48000, 0.3, 220, sigtest.Oo, -24), sigtest.Sine(48000, 0.3, 110, 0.1)
	for _, noise := range []sigtest.Signal{vowel, hum} {
		for key := 36.0; key <= 96; key += 7 {
			s := say(plucked(t, 48000, replaying), noise)
			want := dsp.Decibels(s.Stored(make([]float32, 1)))
			ring := strike(s, key, 0.6).Cut(0.35, 0.6)
			near(t, ring.Level(), want-1, 1.5, "key %g: level", key)
			near(t, ring.Cents(sigtest.Hz(key)), 0, 1, "key %g: cents", key)
		}
	}
}

func TestTheLatestNoiseIsStoredButABreathIsNot(t *testing.T) {
	loud := growl(48000, -20)
	for name, c := range map[string]struct {
		then  []sigtest.Signal
		band  int
		level float64
	}{
		"a softer noise":              {[]sigtest.Signal{tss(48000, -30)}, 2, -30},
		"a breath":                    {[]sigtest.Signal{tss(48000, -48)}, 0, -19},
		"a soft noise, much later":    {[]sigtest.Signal{sigtest.Silence(48000, 16), tss(48000, -48)}, 2, -48},
		"enough to go round the tape": {[]sigtest.Signal{loud, loud, loud, loud, tss(48000, -20)}, 2, -20},
	} {
		s := say(say(plucked(t, 48000, replaying), loud), c.then...)
		near(t, dsp.Decibels(s.Stored(make([]float32, 1))), c.level, 2, "%s: the stored level", name)
		if got := strongest(strike(s, 48, 0.5).Cut(0.3, 0.5)); got != c.band {
			t.Errorf("after %s, the note is in band %d", name, got)
		}
	}
}

func TestTheRecordingIsCutFromSteadyNoiseAndBounded(t *testing.T) {
	for seconds, want := range map[float64]float64{0.1: 0.1, 3: longestRecording} {
		in := sigtest.Silence(48000, 0.8).Then(sigtest.Sine(48000, seconds, 750, 0.1), sigtest.Silence(48000, 1))
		dsp.Accumulate(in.X, sigtest.Noise(48000, 5, -55).X, dsp.Flat(1))
		s := say(plucked(t, 48000, replaying), in)
		noise, outline := s.exciter.recorder.latest, make([]float32, 64)
		near(t, float64(noise.to-noise.from)*s.time.tickTime, want, 0.006, "seconds kept of %g", seconds)
		s.Stored(outline)
		near(t, float64(slices.Min(outline[2:62])), 1, 0.05, "the outline of a steady tone")
	}
}

func TestANewNoiseLeavesAReplayAlone(t *testing.T) {
	play := func(meanwhile sigtest.Signal) sigtest.Signal {
		s := say(plucked(t, 48000, replaying+"exciter.voice=0"), sigtest.Noise(48000, 0.6, -24))
		s.Start(220, 1)
		out := meanwhile.Times(0)
		s.Process(Input{Wave: meanwhile.X}, out.X, meanwhile.Times(0).X)
		return out
	}
	noise := sigtest.Sine(48000, 0.6, 900, 0.3)
	if got := play(noise); !slices.Equal(got.X, play(noise.Times(0)).X) || math.Abs(got.Level()+24) > 4 {
		t.Errorf("the note has changed, or is at %.0f dBFS", got.Level())
	}
}

// BenchmarkReplayStart times a key's start with the longest recording, which is measured whole.
func BenchmarkReplayStart(b *testing.B) {
	s := say(plucked(b, 48000, replaying), sigtest.Noise(48000, 1, -24))
	replay := s.free[0].resonators[0].(*stringModel).replay
	for b.Loop() {
		replay.start(48000/440.0, 0.1, 1)
	}
}
