package dsp

import (
	"math"
	"slices"
	"testing"
)

func random(seed, n int) []float32 {
	x, noise := make([]float32, n), Noise(seed)
	noise.Fill(x)
	return x
}

// kernelCases run every kernel on n frames, and return all that it wrote.
func kernelCases() map[string]func(n int) []float32 {
	slope := Slope{0.3, 0.004}
	cases := map[string]func(n int) []float32{
		"Scale":      func(n int) []float32 { x := random(1, n); Scale(x, random(2, n), slope); return x },
		"Accumulate": func(n int) []float32 { x := random(1, n); Accumulate(x, random(2, n), slope); return x },
		"Multiply":   func(n int) []float32 { x := random(1, n); Multiply(x, x, random(2, n)); return x },
		"Root":       func(n int) []float32 { x := random(1, n); Root(x, x); return x },
		"Measure": func(n int) []float32 {
			peak, energy := Measure(random(n, n))
			return []float32{peak, energy, Dot(random(1, n), random(2, n))}
		},
		"MultiplyAdd": func(n int) []float32 { x := random(1, n); MultiplyAdd(x, random(2, n), x); return x },
		"AddProduct": func(n int) []float32 {
			c := Complex{random(1, n), random(2, n)}
			c.AddProduct(Complex{random(3, n), random(4, n)}, Complex{random(5, n), random(6, n)})
			return slices.Concat(c.Re, c.Im)
		},
		"FFT": func(n int) []float32 {
			c := NewComplex(128)
			NewFFT(256).Forward(c, random(n, 256))
			return slices.Concat(c.Re, c.Im)
		},
		"Combine": func(n int) []float32 { x := random(1, n); Combine(x, random(2, n+99), 3, random(3, 13)); return x },
		"Combine, as a correlation": func(n int) []float32 {
			x := random(1, correlationWidth+n%3)
			Combine(x, random(2, (n+9)*lanes), 1, random(3, (n+4)*lanes))
			return x
		},
		"Saw": func(n int) []float32 { x := random(1, n); Saw(x, x, Slope{0.7, 0.043}, 23); return x },
		"Pan": func(n int) []float32 {
			x := random(1, 2*n)
			return append(x, Pan(x[:n], x[n:], random(2, n), &PanGains{slope, Slope{1, -0.002}, Slope{0.5, 0.001}}))
		},
		"Mix": func(n int) []float32 {
			x, m := random(1, 2*n), Mix{}
			for i := range MixWidth {
				m.Signals[i], m.Gains[i] = random(2+i, n), [2]float32(random(9+i, 2))
			}
			energy := [MixWidth]float32{1, 2, 3, 4}
			m.Add(x[:n], x[n:], &energy)
			return append(x, energy[:]...)
		},
		"Dispersion": func(n int) []float32 {
			x, d := random(1, 3*n), NewDispersion()
			for i, pole := range []Slope{Flat(0.9), {0.9, -0.001}, Flat(0.5)} {
				d.Process(x[i*n:][:n], pole)
			}
			return x
		},
		"Allpass": func(n int) []float32 {
			x, a := random(1, 2*n), NewAllpass(21)
			a.Process(x[:n], 0.6)
			a.Process(x[n:], 0.6)
			return x
		},
		"Shelf": func(n int) []float32 {
			x, src := make([]float32, 2*n), random(1, 2*n+ShelfPast)
			var s Shelf
			s.Set(0.9, 0.4, 1000, 48000)
			s.Process(x[:n], src)
			s.Process(x[n:], src[n:])
			return x
		},
		"Bank": func(n int) []float32 {
			var b Bank
			for m := range BankSize {
				sin, cos := math.Sincos(0.1 * float64(m+1))
				b.Cos[m], b.Sin[m], b.Gain[m] = float32(0.99*cos), float32(0.99*sin), 0.1
			}
			x := random(1, n)
			b.Ring(x, random(2, n))
			return slices.Concat(x, b.Re[:], b.Im[:])
		},
		"Filter": func(n int) []float32 {
			x, f := random(1, 3*n), SteepLowpass(3000, 48000)
			f.Process(x[:n], x[:n])
			both := Stereo{x[n : 2*n], x[2*n:]}
			f.ProcessStereo(both, both)
			return x
		},
	}
	for name, delay := range map[string]float64{"Loop, short": 6.3, "Loop, one vector": 12.4, "Loop, long": 40.7} {
		cases[name] = func(n int) []float32 {
			l := Loop{Stride: 1 + int(delay)/40, Gains: [3]float32{0.1, 0.2, 0.3}}
			l.Design(delay, 0.95, 0.1)
			line := random(1, l.Reach+n)
			in := Sources{random(2, n), random(3, n), random(4, n)}
			single := slices.Clone(line)
			l.Run(line, &in)
			l.Gains = [3]float32{0.4}
			l.Run(single, &in)
			return slices.Concat(line, single)
		}
		cases["Moving"+name] = func(n int) []float32 {
			const past, phase = 1024, 3
			line := random(1, past+n)
			for _, to := range []float64{delay, delay + 400} { // the longer delay moves by several frames
				var m MovingLoop
				m.Aim(LoopPoint{1.023 * to, 0.9, 0.2}, LoopPoint{to, 0.95, 0.1}, phase+n+64, 1+int(delay)/40)
				m.Add(line[past:], line, past, phase)
			}
			return line
		}
	}
	for name, hop := range map[string]int{"Lattice, 48 kHz": 4, "Lattice, 96 kHz": 8} {
		cases[name] = func(n int) []float32 {
			x, l := random(1, 4*n), NewLattice(hop)
			l.Aim([]float64{0.8, -0.5, 0.3, 0.2, -0.4}, n)
			l.Process(Stereo{x[:n], x[n : 2*n]}, 0)
			l.Aim([]float64{0.2, 0.5, -0.6}, n)
			l.Process(Stereo{x[2*n : 3*n], x[3*n:]}, 0)
			return x
		}
	}
	return cases
}

func TestKernelsMatchTheirGoTwins(t *testing.T) {
	if !vectorized {
		t.Skip("this build or processor has no vector kernels")
	}
	defer func() { vectorized = true }()
	for name, run := range kernelCases() {
		for _, n := range []int{1, 7, 8, 16, 24, 45, 120, 128, 255} {
			vectorized = true
			got := run(n)
			vectorized = false
			for i, want := range run(n) {
				if !(math.Abs(float64(got[i]-want)) <= 2e-4*max(1, math.Abs(float64(want)))) {
					t.Fatalf("%s, %d frames: value %d is %g, and %g in Go", name, n, i, got[i], want)
				}
			}
		}
	}
}
