package dsp

// DispersionOrder is the number of all-pass filters in a Dispersion.
const DispersionOrder = 4

// Dispersion is a chain of equal first-order all-pass filters, which makes a
// string stiff: it delays low frequencies more than high ones.
type Dispersion struct {
	// state holds the last input of each filter, and then the last output of the chain.
	state  [lanes]float32
	matrix *stateSpace
	pole   float32 // for which matrix was designed
}

// NewDispersion returns a chain at rest.
func NewDispersion() Dispersion { return Dispersion{matrix: new(stateSpace), pole: -1} }

// Reset brings the chain to rest.
func (d *Dispersion) Reset() { d.state = [lanes]float32{} }

// CopyState gives the chain the state of another.
func (d *Dispersion) CopyState(other *Dispersion) { d.state = other.state }

// Process filters a block in place. It is stable for a pole from 0 to below 1.
// Only a pole that stands still is vectorised, since each needs its own matrix.
func (d *Dispersion) Process(buf []float32, pole Slope) {
	const statePairs = DispersionOrder/2 + 1
	done := 0
	if pole.Step == 0 {
		done = vectorPart(len(buf))
	}
	if done > 0 {
		if d.pole != pole.Start {
			d.pole = pole.Start
			d.matrix.design(statePairs, func(buf []float32, state *[lanes]float32) { disperse(buf, state, pole) })
		}
		filterVec(&d.matrix[0].out[0], statePairs, done, &buf[0], &buf[0], &d.state[0])
	}
	disperse(buf[done:], &d.state, pole)
}

// disperse is written out filter by filter, which keeps the state in registers.
func disperse(buf []float32, state *[lanes]float32, pole Slope) {
	x, a, b, c, d := Flush(state[0]), Flush(state[1]), Flush(state[2]), Flush(state[3]), Flush(state[4])
	for i, in := range buf {
		p := pole.At(i)
		nextA := x + p*a - p*in
		nextB := a + p*b - p*nextA
		nextC := b + p*c - p*nextB
		d = c + p*d - p*nextC
		x, a, b, c = in, nextA, nextB, nextC
		buf[i] = d
	}
	*state = [lanes]float32{x, a, b, c, d}
}
