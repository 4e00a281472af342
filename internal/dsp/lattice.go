package dsp

import "math"

// MaxOrder is the highest order of linear prediction.
const MaxOrder = 64

// Hop returns the whole number that divides a rate down to about 12 kHz, where
// the mouth's shape is analysed and applied.
func Hop(rate float64) int {
	if math.Mod(rate, 11025) == 0 {
		return int(rate / 11025)
	}
	return max(1, int(math.Round(rate/12000)))
}

// FormantEdge is the frequency in Hz that divides the band of the formants from
// the hiss above it. It lies below half of rate/Hop.
const FormantEdge = 4800

// Lattice is a stereo all-pole filter in normalised form: every stage is a
// rotation, so it stays stable however its coefficients move, and passes white
// noise at unit power.
//
// Each of its delays is hop frames long. It therefore has the resolution of a
// filter at rate/hop, with mirror images above half of that, and neighbouring
// frames are independent, which is what the vector kernel uses.
type Lattice struct {
	// The last stage is the innermost, so a lower order starts further in.
	starts, steps, aims [MaxOrder]rotation
	// For every four phases of the hop: each stage's delayed wave, left then right,
	// then the output's, then zeros for the kernel to read past the last stage.
	state       [][MaxOrder + 2][lanes]float32
	now         *[2][MaxOrder + lanes]rotation // room for the kernel, allocated by itself to align it
	hop, phase  int
	order, next int
}

// rotation is a reflection coefficient k, with c² + k² = 1.
type rotation struct{ k, c float32 }

const halfLanes = lanes / 2

// NewLattice returns a lattice that passes its input unchanged.
func NewLattice(hop int) *Lattice {
	l := &Lattice{hop: hop, state: make([][MaxOrder + 2][lanes]float32, (hop+halfLanes-1)/halfLanes)}
	l.now = new([2][MaxOrder + lanes]rotation)
	for i := range l.aims {
		l.aims[i].c = 1
	}
	return l
}

// Reset brings the lattice to rest.
func (l *Lattice) Reset() { clear(l.state) }

// Aim starts a glide to new reflection coefficients, which takes some frames.
// Call it again when they are over.
func (l *Lattice) Aim(reflection []float64, frames int) {
	previous := l.order
	l.order, l.next = max(l.next, len(reflection)), len(reflection)
	l.order = (l.order + halfLanes - 1) / halfLanes * halfLanes // the kernel takes four stages at a time
	for g := range l.state {
		clear(l.state[g][MaxOrder-max(l.order, previous) : MaxOrder-previous])
	}
	perFrame := 1 / float32(frames)
	for m := range l.order {
		k, c := float32(0), float32(1)
		if m < len(reflection) {
			k = float32(reflection[m])
			c = float32(math.Sqrt(float64(1 - k*k)))
		}
		i := MaxOrder - 1 - m
		from := l.aims[i]
		l.starts[i], l.aims[i] = from, rotation{k, c}
		l.steps[i] = rotation{(k - from.k) * perFrame, (c - from.c) * perFrame}
	}
}

// Process filters a block in place, which starts some frames into the glide.
func (l *Lattice) Process(buf Stereo, since int) {
	n, done := len(buf[0]), 0
	if vectorized && l.hop%halfLanes == 0 && l.order > 0 {
		done = min(n, (l.hop-l.phase)%l.hop)
		l.step(buf.Cut(0, done), since)
		groups := (n - done) / l.hop &^ 1
		l.stepVectors(buf.Cut(done, groups*l.hop), since+done)
		done += groups * l.hop
	}
	l.step(buf.Cut(done, n-done), since+done)
}

func (l *Lattice) stepVectors(buf Stereo, since int) {
	if len(buf[0]) == 0 {
		return
	}
	now := l.now
	now[0][l.order] = rotation{k: -1} // the total reflection at the lattice's end
	first := MaxOrder - l.order
	for g := range l.state {
		at := g * halfLanes
		latticeVec(&buf[0][at], &buf[1][at], &l.starts[first].k, &now[0][0].k, &l.state[g][first][0],
			len(buf[0])/l.hop, l.hop*sampleSize, l.order, float32(since), float32(l.hop))
	}
}

func (l *Lattice) step(buf Stereo, since int) {
	for i := range buf[0] {
		state, lane := &l.state[l.phase/halfLanes], l.phase%halfLanes
		left, right := buf[0][i], buf[1][i]
		time := float32(max(since+i-l.phase, 0)) // the glide moves once a hop, which is the filter's own rate
		for m := MaxOrder - l.order; m < MaxOrder; m++ {
			k, c := l.starts[m].k+l.steps[m].k*time, l.starts[m].c+l.steps[m].c*time
			backLeft, backRight := state[m+1][lane], state[m+1][lane+halfLanes]
			state[m][lane], state[m][lane+halfLanes] = c*backLeft-k*left, c*backRight-k*right
			left, right = c*left+k*backLeft, c*right+k*backRight
		}
		state[MaxOrder][lane], state[MaxOrder][lane+halfLanes] = left, right
		buf[0][i], buf[1][i] = left, right
		l.phase = (l.phase + 1) % l.hop
	}
}
