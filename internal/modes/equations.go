package modes

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/mat"
)

// normalEquations gathers a complex least-squares problem row by row.
type normalEquations struct {
	n    int
	gram []complex128 // the upper triangle, by rows
	rhs  []complex128
}

func newNormalEquations(n int) normalEquations {
	return normalEquations{n, make([]complex128, n*n), make([]complex128, n)}
}

func (e normalEquations) add(row []complex128, target complex128) {
	for i, a := range row {
		a = cmplx.Conj(a)
		e.rhs[i] += a * target
		for j := i; j < e.n; j++ {
			e.gram[i*e.n+j] += a * row[j]
		}
	}
}

// solve returns the solution under Marquardt's damping, or nil if there is none.
func (e normalEquations) solve(damping float64) []complex128 {
	scale := make([]float64, e.n)
	for i := range scale {
		scale[i] = 1 / math.Sqrt(real(e.gram[i*e.n+i]))
	}
	// The same system in real numbers, with a unit diagonal.
	a, b := mat.NewSymDense(2*e.n, nil), mat.NewVecDense(2*e.n, nil)
	for i := range e.n {
		b.SetVec(2*i, real(e.rhs[i])*scale[i])
		b.SetVec(2*i+1, imag(e.rhs[i])*scale[i])
		a.SetSym(2*i, 2*i, 1+damping)
		a.SetSym(2*i+1, 2*i+1, 1+damping)
		for j := i + 1; j < e.n; j++ {
			g := e.gram[i*e.n+j] * complex(scale[i]*scale[j], 0)
			a.SetSym(2*i, 2*j, real(g))
			a.SetSym(2*i+1, 2*j+1, real(g))
			a.SetSym(2*i, 2*j+1, -imag(g))
			a.SetSym(2*i+1, 2*j, imag(g))
		}
	}
	var factors mat.Cholesky
	positiveDefinite := factors.Factorize(a)
	if !positiveDefinite {
		return nil
	}
	if err := factors.SolveVecTo(b, b); err != nil {
		return nil
	}
	x := make([]complex128, e.n)
	for i := range x {
		x[i] = complex(b.AtVec(2*i)*scale[i], b.AtVec(2*i+1)*scale[i])
	}
	return x
}
