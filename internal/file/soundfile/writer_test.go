package soundfile

import (
	"bytes"
	"math"
	"math/cmplx"
	"path/filepath"
	"slices"
	"testing"

	"gonum.org/v1/gonum/dsp/fourier"
)

func TestIntegerWAVHasThePlainHeader(t *testing.T) {
	want := "RIFF\x2c\x00\x00\x00WAVEfmt \x10\x00\x00\x00\x01\x00\x02\x00\x80\xbb\x00\x00\x00\xee\x02\x00" +
		"\x04\x00\x10\x00data\x08\x00\x00\x00\x00\x00\x00\x00\xff\x7f\x00\x80"
	if got := content(t, save(t, "a.wav", 48000, 2, S16, []float32{0, 0, 2, -2})); string(got) != want {
		t.Errorf("16 bits: %q", got)
	}
	want = "RIFF\x28\x00\x00\x00WAVEfmt \x10\x00\x00\x00\x01\x00\x01\x00\x40\x1f\x00\x00\xc0\x5d\x00\x00" +
		"\x03\x00\x18\x00data\x03\x00\x00\x00\x00\x00\x40\x00"
	if got := content(t, save(t, "a.wav", 8000, 1, S24, []float32{0.5})); string(got) != want {
		t.Errorf("24 bits, with a byte of padding: %q", got)
	}
}

func TestALargeWAVBecomesRF64(t *testing.T) {
	want := tone(44100, 1, 400_001)
	for _, start := range []func(string, int, int, Format) (*Writer, error){Create, Record} {
		path := filepath.Join(t.TempDir(), "a.wav")
		w, err := start(path, 44100, 1, S24)
		must(t, err)
		w.wav.largest = 500_000
		for block := range slices.Chunk(want, 50_001) {
			must(t, w.Write(block))
		}
		must(t, w.Commit())
		got, warning := load(t, path, 44100)
		if len(got) != len(want) || worstError(got, want) > 0x1p-24 || warning != "" {
			t.Errorf("%d samples, off by %g, warning %q", len(got), worstError(got, want), warning)
		}
		if data := content(t, path); !bytes.HasPrefix(data, []byte("RF64")) {
			t.Errorf("it starts with %q", data[:4])
		}
	}
}

// Plain rounding erases a tone of under half a step, and gives one of a few steps harmonics.
func TestDitherTurnsDistortionIntoSteadyNoise(t *testing.T) {
	const step, frames, bin = 0x1p-15, 48000, 1000
	for _, steps := range []float64{0.3, 1.4} {
		want := make([]float32, frames)
		for i := range want {
			want[i] = float32(steps * step * math.Sin(2*math.Pi*bin*float64(i)/frames+0.1))
		}
		got, _ := load(t, save(t, "a.wav", frames, 1, S16, want), frames)
		errors, power := make([]float64, frames), 0.0
		for i := range errors {
			errors[i] = float64(got[i]-want[i]) / step
			power += errors[i] * errors[i] / frames
		}
		if math.Abs(power-0.25) > 0.01 {
			t.Errorf("%g steps: the error's power is %.3f steps², want 1/4", steps, power)
		}
		for hz, c := range fourier.NewFFT(frames).Coefficients(nil, errors) {
			if amplitude := 2 * cmplx.Abs(c) / frames; amplitude > 0.02 {
				t.Fatalf("%g steps: the error has %.3f steps at %d Hz", steps, amplitude, hz)
			}
		}
	}
}

func TestSilenceIsNotDithered(t *testing.T) {
	samples := slices.Concat(tone(48000, 1, 1000), make([]float32, 1000), slices.Repeat([]float32{1e-9}, 1000))
	got, _ := load(t, save(t, "a.flac", 48000, 1, S16, samples), 48000)
	if worst := worstError(got[1000:], make([]float32, 2000)); worst != 0 {
		t.Errorf("the silence peaks at %g", worst)
	}
}
