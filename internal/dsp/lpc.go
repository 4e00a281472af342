package dsp

// Predictor is a linear prediction of a signal from its past.
type Predictor struct {
	Order      int
	Reflection [MaxOrder]float64
	Weights    [MaxOrder]float64 // of the sample 1, 2, … Order back
	Error      float64           // the share of the power left unpredicted
}

// Fit solves for the autocorrelation r by the Levinson–Durbin recursion, to
// order len(r)-1. It stops early where a further stage would not be stable.
func (p *Predictor) Fit(r []float64) {
	const maxReflection = 0.9995
	p.Order, p.Error = len(r)-1, 1
	reflection := p.Reflection[:p.Order]
	clear(p.Weights[:p.Order])
	clear(reflection)
	if !(r[0] > 0) {
		return
	}
	// residual is the power of the prediction error, and next is that error's correlation at the
	// next lag. It is summed while the weights are updated, which halves the passes over them.
	var lags [MaxOrder + 2]float64
	const mask = MaxOrder - 1 // changes no index, and spares a bounds check
	copy(lags[:], r)
	w, residual, next := &p.Weights, r[0], lags[1]
	for m := range p.Order {
		k := next / residual
		if !(k*k < maxReflection*maxReflection) {
			break
		}
		front, back := lags[m+2]-k*lags[1], 0.0
		i, j := 0, m-1
		for ; i < j; i, j = i+1, j-1 {
			x, y := w[i&mask], w[j&mask]
			x, y = x-k*y, y-k*x
			w[i&mask], w[j&mask] = x, y
			front -= x * lags[j&mask+2]
			back -= y * lags[i&mask+2]
		}
		if i == j {
			w[i] -= k * w[i]
			back -= w[i] * lags[i+2]
		}
		w[m], reflection[m], next = k, k, front+back
		residual *= 1 - k*k
	}
	p.Error = residual / r[0]
}

// Extend continues the autocorrelation that was fitted, past its first
// Order+1 lags, as the predictor's own model would have it.
func (p *Predictor) Extend(r []float64) {
	for lag := p.Order + 1; lag < len(r); lag++ {
		var sum float64
		for i, weight := range p.Weights[:p.Order] {
			sum += weight * r[lag-1-i]
		}
		r[lag] = sum
	}
}
