package dsp

// LoopTaps is the length of a string's loop filter.
const LoopTaps = 8

// Loop is the feedback round a string: an FIR on the line's own past, plus
// three sources of excitation.
type Loop struct {
	Taps   [LoopTaps]float32 // oldest first
	Gains  [3]float32        // of the sources
	Reach  int               // frames back to the oldest tap
	Stride int               // frames between taps
}

// Run writes the frames of line that follow its first Reach.
func (l *Loop) Run(line, x, y, z []float32) {
	dst := line[l.Reach:]
	x, y, z = x[:len(dst)], y[:len(dst)], z[:len(dst)]
	// A vector may not read what it is itself about to write.
	done, newest := 0, l.Reach-(LoopTaps-1)*l.Stride
	if newest >= lanes {
		done = vectorPart(len(dst))
	}
	if done > 0 {
		switch {
		case l.Stride > 1:
			loopStridedVec(&dst[0], &line[0], &l.Taps[0], &x[0], &y[0], &z[0], done, l.Stride*sampleSize)
		case l.Gains[1] == 0 && l.Gains[2] == 0:
			loopSingleVec(&dst[0], &line[0], &l.Taps[0], &x[0], done)
		default:
			loopVec(&dst[0], &line[0], &l.Taps[0], &x[0], &y[0], &z[0], done)
		}
	}
	for i := done; i < len(dst); i++ {
		dst[i] = l.Gains[0]*x[i] + l.Gains[1]*y[i] + l.Gains[2]*z[i] + l.Feedback(line[i:])
	}
}

// Feedback returns the FIR's output, given the line from its oldest tap on.
func (l *Loop) Feedback(past []float32) float32 {
	t, s := &l.Taps, l.Stride
	if s == 1 {
		p := (*[LoopTaps]float32)(past)
		return (t[0]*p[0] + t[1]*p[1] + (t[2]*p[2] + t[3]*p[3])) + (t[4]*p[4] + t[5]*p[5] + (t[6]*p[6] + t[7]*p[7]))
	}
	return (t[0]*past[0] + t[1]*past[s] + (t[2]*past[2*s] + t[3]*past[3*s])) +
		(t[4]*past[4*s] + t[5]*past[5*s] + (t[6]*past[6*s] + t[7]*past[7*s]))
}

// ShortestLoop is the least delay, in strides, that Design can make.
const ShortestLoop = 4

// Design folds fifth-order Lagrange interpolation and the loss filter
// gain·(loss, 1-2·loss, loss) into the taps. delay is in strides.
func (l *Loop) Design(delay, gain, loss float64) {
	whole := int(delay)
	h := Lagrange(delay - float64(whole))
	edge, centre := gain*loss, gain*(1-2*loss)
	l.Taps = [LoopTaps]float32{
		float32(edge * h[5]),
		float32(edge*h[4] + centre*h[5]),
		float32(edge*(h[3]+h[5]) + centre*h[4]),
		float32(edge*(h[2]+h[4]) + centre*h[3]),
		float32(edge*(h[1]+h[3]) + centre*h[2]),
		float32(edge*(h[0]+h[2]) + centre*h[1]),
		float32(edge*h[1] + centre*h[0]),
		float32(edge * h[0]),
	}
	l.Reach = (whole + LoopTaps/2) * l.Stride
}
