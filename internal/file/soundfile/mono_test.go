package soundfile

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// spread puts a voice on several channels, each at its own gain.
func spread(voice []float32, gains ...float32) (interleaved []float32) {
	for _, x := range voice {
		for _, gain := range gains {
			interleaved = append(interleaved, gain*x)
		}
	}
	return interleaved
}

func TestAVoiceKeepsItsLevelOnAnyChannelAndInEitherPhase(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, gains := range [][]float32{
		{1, 1}, {1, -1}, {-0.9, 1}, {1, 0}, {0, 1}, {0.1, 1}, {1, 0.2}, {0, 0, 1, 0}, {1, -1, 0, 0, 0, 0},
		append(make([]float32, 31), 1),
	} {
		samples := spread(tone(48000, 1, 9600), gains...)
		for i := range samples {
			samples[i] += 0.01 * (random.Float32() - 0.5)
		}
		got, _ := load(t, save(t, "a.wav", 48000, len(gains), F32, samples), 48000)
		if dB := 20 * math.Log10(toneAmplitude(got)/0.5); math.Abs(dB) > 0.5 {
			t.Errorf("gains %v: %.1f dB", gains, dB)
		}
	}
}

func TestOneTapInALongFileIsFound(t *testing.T) {
	const rate, at = 8000, 95 * 8000
	voice := make([]float32, 100*rate)
	copy(voice[at-4000:], tone(rate, 1, 800))
	samples := spread(voice, 1, -1)
	samples[0] = float32(math.NaN())
	got, _ := load(t, save(t, "a.wav", rate, 2, F32, samples), rate)
	if worst := worstError(got[1:], voice[1:]); worst > 1e-6 {
		t.Errorf("off by %g", worst)
	}
}

func TestOrdinaryStereoIsAveraged(t *testing.T) {
	random, samples := rand.New(rand.NewPCG(1, 1)), spread(tone(48000, 1, 9600), 1, 0.4)
	for i := range samples {
		samples[i] += 0.7 * (random.Float32() - 0.5)
	}
	want := make([]float32, 9600)
	for i := range want {
		want[i] = (samples[2*i] + samples[2*i+1]) / 2
	}
	if got, _ := load(t, save(t, "a.wav", 48000, 2, F32, samples), 48000); !slices.Equal(got, want) {
		t.Errorf("off by %g", worstError(got, want))
	}
}
