package fx

import (
	"math"

	"stringphone/internal/dsp"
)

// oversampling is the number of points in each frame at which a truePeak measures.
const oversampling = 8

// truePeak finds the peaks that a converter makes between samples, as ITU-R BS.1770
// does, by interpolating with a windowed sinc.
type truePeak struct {
	reach   int                         // frames that the interpolation reads on either side, which is its delay
	kernels [oversampling - 1][]float32 // one for each point between two samples

	// No point exceeds the largest sample times maxGain. Nor does it exceed
	// the largest sample by more than the largest second difference times maxBulge.
	maxGain, maxBulge float32

	points []float32
}

func newTruePeak(reach int) truePeak {
	t := truePeak{reach: reach, points: make([]float32, dsp.MaxTick+2*reach)}
	for i := range t.kernels {
		offset := float64(i+1) / oversampling
		t.kernels[i] = interpolator(reach, offset)
		// The kernel less a straight line between the two samples, summed twice, acts on second differences.
		var gain, slope, height, bulge float64
		for j, tap := range t.kernels[i] {
			gain += math.Abs(float64(tap))
			slope += float64(tap) - max(1-math.Abs(float64(j-reach+1)-offset), 0)
			height += slope
			bulge += math.Abs(height)
		}
		t.maxGain, t.maxBulge = max(t.maxGain, float32(gain)), max(t.maxBulge, float32(bulge))
	}
	return t
}

// interpolator returns the 2·reach taps for a point between the middle two, at an offset from 0 to 1.
func interpolator(reach int, offset float64) []float32 {
	// The higher its frequency, the further a peak can rise between two points.
	// A gain that rises by 0.3 dB toward the Nyquist frequency makes up for that.
	const trebleLift = 0.008
	windowedSinc := func(x float64) float64 {
		window := math.Cos(math.Pi / 2 * min(math.Abs(x)/float64(reach), 1))
		return math.Sin(math.Pi*x) / (math.Pi * x) * window * window
	}
	taps := make([]float32, 2*reach)
	var sum float32
	for j := range taps {
		x := float64(j-reach+1) - offset
		taps[j] = float32((1+2*trebleLift)*windowedSinc(x) - trebleLift*(windowedSinc(x-1)+windowedSinc(x+1)))
		sum += taps[j]
	}
	dsp.Scale(taps, taps, dsp.Flat(1/sum))
	return taps
}

// history returns how many earlier frames must come before a span.
func (t *truePeak) history() int { return 2*t.reach - 1 }

// mayExceed reports whether any point of x might pass a limit. It costs far less than raise.
func (t *truePeak) mayExceed(x []float32, limit float32) bool {
	const slack = 1.01 // the kernels follow a straight line only nearly
	peak, _ := dsp.Measure(x)
	if peak*t.maxGain <= limit {
		return false
	}
	differences := t.points[:max(len(x)-2, 0)]
	dsp.Combine(differences, x, 1, []float32{1, -2, 1})
	curvature, _ := dsp.Measure(differences)
	return slack*peak+curvature*t.maxBulge > limit
}

// raise lifts each of peaks to the true peak of x, reach frames earlier, wherever that
// passes a limit. x holds the history and then one frame for each of peaks.
func (t *truePeak) raise(peaks, x []float32, limit float32) {
	take := func(points []float32) {
		if highest, _ := dsp.Measure(points); highest <= limit {
			return
		}
		for i, point := range points {
			// Magnitudes order as their bits do, and integers compare without a branch.
			const sign = 1 << 31
			peaks[i] = math.Float32frombits(max(math.Float32bits(peaks[i]), math.Float32bits(point)&^sign))
		}
	}
	take(x[t.reach:][:len(peaks)])
	points := t.points[:len(peaks)]
	for _, kernel := range t.kernels {
		dsp.Combine(points, x, 1, kernel)
		take(points)
	}
}
