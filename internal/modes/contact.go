package modes

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// skipClipping returns a strike from after the last clipped samples in its first half, since their
// distortion would be learned as modes.
func skipClipping(x []float64) []float64 {
	const flat, tolerance = 3, 1e-6 // equal samples in a row, and their spread as a share of the peak
	const high = 0.9                // of the peak
	top := peak(x)
	for i := len(x) / 2; i >= flat; i-- {
		if run := x[i-flat : i]; math.Abs(run[0]) > high*top && slices.Max(run)-slices.Min(run) < tolerance*top {
			return x[i:]
		}
	}
	return x
}

// skipBounces starts a strike after the last bounce of the spoon or the mallet.
// Free ringing can be predicted from its past, so each new contact shows as a
// spike in the error of a linear predictor.
func skipBounces(x []float64, rate float64) []float64 {
	const (
		order         = 48
		span, settled = 0.1, 0.004 // s
		spike         = 7          // times the RMS error just before
		faintest      = 0.03       // of the strike's peak
	)
	n, history := min(int(span*rate), len(x)/2), int(settled*rate)
	if n < 4*order+history {
		return x
	}
	past := mat.NewDense(n-order, order, nil)
	for i := range n - order {
		past.SetRow(i, x[i:i+order])
	}
	var weights, predicted mat.VecDense
	if err := weights.SolveVec(past, mat.NewVecDense(n-order, x[order:n])); err != nil {
		return x // so few modes that prediction is perfect
	}
	predicted.MulVec(past, &weights)
	residual := floats.SubTo(make([]float64, n-order), x[order:n], predicted.RawVector().Data)
	start, least := 0, faintest*peak(x)
	for i := history; i < len(residual); i++ {
		size := math.Abs(residual[i])
		if size > least && size*size*float64(history) > spike*spike*sumOfSquares(residual[i-history:i]) {
			start = i + order + 1
		}
	}
	return x[start:]
}
