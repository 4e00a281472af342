package dsp

import (
	"math"
	"slices"
	"testing"

	"stringphone/internal/testrig/sigtest"
)

func TestFiltersHaveTheirTextbookGains(t *testing.T) {
	const rate = 48000
	for name, c := range map[string]struct {
		filter   Filter
		hz, want float64
	}{
		"low-pass at its corner":      {NewFilter(Lowpass(1000, Butterworth, rate)), 1000, -3.01},
		"high-pass an octave below":   {NewFilter(Highpass(100, Butterworth, rate)), 50, -12.3},
		"band-pass at its centre":     {NewFilter(Bandpass(2000, 5, rate)), 2000, 0},
		"bell at its centre":          {NewFilter(Bell(400, 8, 2, rate)), 400, 6.02},
		"one pole two octaves above":  {NewFilter(OnePole(100, rate)), 400, -12.3},
		"steep low-pass an octave up": {SteepLowpass(500, rate), 1000, -48.2},
	} {
		s := sigtest.Sine(rate, 1, c.hz, 1)
		c.filter.Process(s.X, s.X)
		if got := s.Cut(0.5, 1).Partial(c.hz); math.Abs(got-c.want) > 0.1 {
			t.Errorf("%s: %.2f dB, want %.2f", name, got, c.want)
		}
	}
}

// A lattice makes a signal from noise; linear prediction must find the lattice again.
func TestPredictionRecoversALattice(t *testing.T) {
	want := []float64{0.85, -0.6, 0.3, -0.2}
	x, l := sigtest.Noise(12000, 20, 0), NewLattice(1)
	l.Aim(want, 1)
	l.Aim(want, 1)
	l.Process(Stereo{x.X, slices.Clone(x.X)}, 0)
	if level := x.Level(); math.Abs(level) > 0.2 {
		t.Errorf("white noise came out at %.2f dB, want unit power", level)
	}
	r := make([]float64, 9)
	for lag := range r {
		for i := lag; i < len(x.X); i++ {
			r[lag] += float64(x.X[i] * x.X[i-lag])
		}
	}
	var p Predictor
	p.Fit(r[:5])
	for i, k := range want {
		if math.Abs(p.Reflection[i]-k) > 0.01 {
			t.Errorf("coefficient %d is %.3f, want %.3f", i, p.Reflection[i], k)
		}
	}
	measured := r[8]
	p.Extend(r)
	if math.Abs(r[8]-measured) > 0.02*r[0] {
		t.Errorf("lag 8 is extended to %.3f of lag 0, and measures %.3f", r[8]/r[0], measured/r[0])
	}
}

func TestLatticeGainsNoEnergyHoweverItMoves(t *testing.T) {
	l, noise := NewLattice(4), Noise(0)
	var in, out float32
	for range 2000 {
		k := make([]float64, 1+int(31*(noise.Next()+1)))
		for i := range k {
			k[i] = float64(noise.Next())
		}
		l.Aim(k, 32)
		buf := Stereo{random(int(noise>>40), 32), random(1, 32)}
		in += Energy(buf[0])
		l.Process(buf, 0)
		out += Energy(buf[0])
	}
	if !(out < 1.2*in) {
		t.Errorf("energy %g came out for %g put in", out, in)
	}
}

func TestLinesReturnWhatWasWritten(t *testing.T) {
	const delay = 700
	line, ring, now := NewLine(delay), NewRing(delay), 0
	for step := range 500 {
		n := 1 + step*37%MaxTick
		straight, past := line.Extend(delay, n), slices.Clone(ring.Past(delay, n))
		for i := range n {
			now++
			straight[delay+i], ring.Next(n)[i] = float32(now), float32(now)
			if want := float32(max(now-delay, 0)); straight[i] != want || past[i] != want {
				t.Fatalf("frame %d: the line gives %g and the ring %g, want %g", now, straight[i], past[i], want)
			}
		}
		ring.Advance(n)
	}
}

func TestTameRemovesWhatIsNotFinite(t *testing.T) {
	x := make([]float32, 32)
	copy(x[3:], []float32{float32(math.NaN()), float32(math.Inf(-1)), 3e38, -0.5})
	if peak := Tame(x, 2); peak != 2 || !slices.Equal(x[3:7], []float32{0, 0, 2, -0.5}) {
		t.Errorf("got %v with peak %g", x[3:7], peak)
	}
}

func TestALeapOfASemitoneIsInterpolatedExactly(t *testing.T) {
	const past, frames, from, to = 512, 128, 318.0, 300.0
	var moving MovingLoop
	moving.Aim(LoopPoint{from, 1, 0}, LoopPoint{to, 1, 0}, frames, 1)
	line, got := random(1, past+frames), make([]float32, frames)
	moving.Add(got, line, past, 0)
	for i := range got {
		still := Loop{Stride: 1}
		still.Design(Lerp(from, to, float64(i+1)/frames), 1, 0)
		if want := still.feedback(line[past+i-still.Reach:]); math.Abs(float64(got[i]-want)) > 1e-4 {
			t.Fatalf("frame %d is %g, want %g", i, got[i], want)
		}
	}
}
