package dsp

// PanGains are the gains between a voice and the output.
type PanGains struct{ Envelope, Left, Right Slope }

// Pan adds src to left and right, and returns src's own sum of squares.
func Pan(left, right, src []float32, g *PanGains) (energy float32) {
	left, right = left[:len(src)], right[:len(src)]
	done := vectorPart(len(src))
	if done > 0 {
		panVec(&left[0], &right[0], &src[0], done, &g.Envelope.Start, &energy)
	}
	for i := done; i < len(src); i++ {
		energy += src[i] * src[i]
		x := src[i] * g.Envelope.At(i)
		left[i] += x * g.Left.At(i)
		right[i] += x * g.Right.At(i)
	}
	return energy
}

// MixWidth is the number of signals in a Mix.
const MixWidth = 4

// Mix pans several signals with constant gains, in one pass over the output.
type Mix struct {
	Signals [MixWidth][]float32  // each at least as long as the output
	Gains   [MixWidth][2]float32 // left and right
}

// Add adds the signals to left and right, and each one's sum of squares to energy.
func (m *Mix) Add(left, right []float32, energy *[MixWidth]float32) {
	n, in := len(left), &m.Signals
	right = right[:n]
	done := vectorPart(n)
	if done > 0 {
		mixVec(&left[0], &right[0], &in[0][:n][0], &in[1][:n][0], &in[2][:n][0], &in[3][:n][0], done,
			&m.Gains[0][0], &energy[0])
	}
	for i := done; i < n; i++ {
		for j, gain := range &m.Gains {
			x := in[j][i]
			energy[j] += x * x
			left[i] += x * gain[0]
			right[i] += x * gain[1]
		}
	}
}
