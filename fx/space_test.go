package fx

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"stringphone/internal/dsp"
	"stringphone/internal/testrig/sigtest"
)

// heard returns what the ears get of a note that is panned from -1 to 1.
func heard(place SpaceSettings, in sigtest.Signal, pan float64) (left, right sigtest.Signal) {
	s := NewSpace(in.Rate)
	s.Set(place)
	left, right = in.Times(1-pan), in.Times(1+pan)
	s.Process(left.X, right.X)
	return left, right
}

func impulse(rate float64) sigtest.Signal {
	in := sigtest.Silence(rate, 0.1)
	in.X[len(in.X)/2] = 1
	return in
}

// lead returns the milliseconds by which the right ear hears a 500 Hz tone first.
func lead(place SpaceSettings, rate, pan float64) float64 {
	left, right := heard(place, pip(rate, 500).Then(sigtest.Silence(rate, 0.01)), pan)
	most, best := float32(0), 0
	for lag := -int(rate / 1100); lag <= int(rate/1100); lag++ {
		n := len(left.X) - max(lag, -lag)
		if alike := dsp.Dot(left.X[max(lag, 0):][:n], right.X[max(-lag, 0):][:n]); alike > most {
			most, best = alike, lag
		}
	}
	return float64(best) / rate * 1000
}

// The wanted figures are those of MIT's KEMAR dummy head.
func TestSpaceHasTheDelaysAndShadowOfAHead(t *testing.T) {
	for _, rate := range []float64{22050, 48000, 192000} {
		for azimuth, want := range map[float64]struct{ ms, dB float64 }{
			0: {0, 0}, 30: {0.32, 10}, -60: {-0.62, -12}, 75: {0.69, 15}, -135: {-0.46, -9}, 180: {0, 0},
		} {
			place, where := SpaceSettings{true, azimuth, 0, 1.4, 60}, fmt.Sprintf(" at %g° and %g Hz", azimuth, rate)
			near(t, "the lead of the right ear"+where, lead(place, rate, 0), want.ms, 0.07)
			left, right := heard(place, impulse(rate), 0)
			near(t, "its treble over the left"+where, right.Band(3000, 6000)-left.Band(3000, 6000), want.dB, 4)
		}
	}
}

func TestThePinnaTellsHeightAndBack(t *testing.T) {
	for elevation, want := range map[float64]float64{-40: 6300, 0: 8200, 40: 10700} {
		left, _ := heard(SpaceSettings{true, 0, elevation, 1, 0}, impulse(rate), 0)
		var edges []float64
		for hz := 5000.0; hz < 13000; hz += 100 {
			edges = append(edges, hz)
		}
		levels := left.Bands(edges...)
		near(t, "the notch's frequency", edges[slices.Index(levels, slices.Min(levels))], want, 300)
	}
	front, _ := heard(SpaceSettings{true, 0, 0, 1, 0}, impulse(rate), 0)
	back, _ := heard(SpaceSettings{true, 180, 0, 1, 0}, impulse(rate), 0)
	near(t, "the treble of the front over the back", front.Band(3000, 6000)-back.Band(3000, 6000), 3, 1)
	near(t, "the bass in front", front.Band(50, 300)-impulse(rate).Band(50, 300), 0, 0.2)
}

func TestPannedNotesSpreadAroundThePlace(t *testing.T) {
	for _, azimuth := range []float64{0, 40} {
		for _, pan := range []float64{-1, 0.5} {
			spread := lead(SpaceSettings{true, azimuth, 0, 1, 40}, 192000, pan)
			alone := lead(SpaceSettings{true, azimuth + 20*pan, 0, 1, 0}, 192000, 0)
			near(t, fmt.Sprintf("the lead of a note at %g, around %g°", pan, azimuth), spread, alone, 0.05)
		}
	}
}

func TestSpaceMovesWithoutAClick(t *testing.T) {
	s, random, place := NewSpace(rate), dsp.Noise(3), SpaceSettings{}
	left, right := moved(s, sigtest.Sine(rate, 2, 233, 0.1), func(seconds float64) {
		if frame := int(math.Round(seconds * rate)); frame%3200 == 0 {
			next := func() float64 { return float64(random.Next()) }
			place = SpaceSettings{frame/3200%5 != 0, 180 * next(), 90 * next(), 2 * math.Exp2(4*next()), 180 * next()}
		}
		s.Set(place)
	})
	if click := max(left.Click(), right.Click()); click > 1e-4 {
		t.Errorf("it clicks: %.5f", click)
	}
}

func TestSpacePassesBehindTheHeadByTheShorterWay(t *testing.T) {
	s := NewSpace(rate)
	left, right := moved(s, sigtest.Sine(rate, 0.4, 3000, 0.1), func(seconds float64) {
		s.Set(SpaceSettings{true, math.Copysign(175, 0.1-seconds), 0, 1, 0})
	})
	for at := 0.1; at < 0.3; at += 0.005 {
		near(t, "the left ear over the right", left.Cut(at, at+0.005).Level()-right.Cut(at, at+0.005).Level(), 0, 2.5)
	}
}
