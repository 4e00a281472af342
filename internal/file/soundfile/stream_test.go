package soundfile

import (
	"math"
	"slices"
	"testing"
)

func TestResamplingKeepsTimeAndLength(t *testing.T) {
	for _, rates := range [][2]int{{44100, 48000}, {8000, 192000}, {192000, 22050}, {48000, 44100}} {
		from, to := rates[0], rates[1]
		path := save(t, "a.wav", from, 3, F32, tone(from, 3, from/2))
		got, _ := load(t, path, to)
		want := tone(to, 1, to/2)
		if len(got) != len(want) {
			t.Fatalf("%v: %d samples, want %d", rates, len(got), len(want))
		}
		edge := to / 100
		if worst := worstError(got[edge:len(got)-edge], want[edge:]); worst > 5e-5 {
			t.Errorf("%v: off by %g", rates, worst)
		}
	}
}

func TestNaNPassesAtTheFilesRateAndIsSilenceAtOthers(t *testing.T) {
	samples := tone(44100, 1, 4410)
	samples[1000], samples[2000] = float32(math.NaN()), float32(math.Inf(1))
	path := save(t, "a.wav", 44100, 1, F32, samples)
	if got, _ := load(t, path, 44100); !math.IsNaN(float64(got[1000])) || got[2000] != samples[2000] {
		t.Errorf("got %v and %v", got[1000], got[2000])
	}
	if got, _ := load(t, path, 48000); !(slices.Max(got) < 1) {
		t.Errorf("peak %v", slices.Max(got))
	}
}

func TestResamplerFollowsADriftWithoutAllocating(t *testing.T) {
	r, err := NewResampler(1)
	must(t, err)
	defer r.Close()
	in, out := tone(48000, 1, 480), make([]float32, 600)
	for _, ratio := range []float64{1.002, 0.998} {
		used, made := 0, 0
		allocations := testing.AllocsPerRun(200, func() {
			u, m := r.Process(in, out, ratio)
			used, made = used+u, made+m
		})
		if allocations != 0 || used != 201*len(in) || math.Abs(float64(made)-ratio*float64(used)) > 30 {
			t.Errorf("ratio %g: %d frames from %d, %g allocations", ratio, made, used, allocations)
		}
	}
}

func BenchmarkOneSecondFrom44100To48000(b *testing.B) {
	path := save(b, "a.wav", 44100, 1, S16, tone(44100, 1, 44100))
	for b.Loop() {
		load(b, path, 48000)
	}
}
