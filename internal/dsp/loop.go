package dsp

import "math"

const (
	// LoopTaps is the length of a string's loop filter.
	LoopTaps = 8
	// ShortestLoop is the least delay, in strides, that the loop filter can have.
	ShortestLoop = LoopTaps / 2
)

// Sources are the signals that excite a string. Each is at least as long as the block.
type Sources [3][]float32

// Loop is the feedback path of a string: an FIR filter on the past of its delay
// line, which combines the fractional delay with the loss.
type Loop struct {
	Taps   [LoopTaps]float32 // oldest first
	Gains  [3]float32        // of the Sources
	Reach  int               // frames back to the oldest tap
	Stride int               // frames between taps
}

// Design sets the taps to fifth-order Lagrange interpolation in series with the
// loss filter gain·(loss, 1-2·loss, loss). delay is that of both, in strides.
func (l *Loop) Design(delay, gain, loss float64) {
	whole := int(delay)
	l.design(whole, delay-float64(whole), gain*loss, gain*(1-2*loss))
}

// design is Design for the loss filter (side, centre, side).
func (l *Loop) design(whole int, fraction, side, centre float64) {
	h := Lagrange(fraction)
	l.Taps = [LoopTaps]float32{
		float32(side * h[5]),
		float32(side*h[4] + centre*h[5]),
		float32(side*(h[3]+h[5]) + centre*h[4]),
		float32(side*(h[2]+h[4]) + centre*h[3]),
		float32(side*(h[1]+h[3]) + centre*h[2]),
		float32(side*(h[0]+h[2]) + centre*h[1]),
		float32(side*h[1] + centre*h[0]),
		float32(side * h[0]),
	}
	l.Reach = (whole + LoopTaps/2) * l.Stride
}

// Newest returns how many frames back the newest tap lies. That many frames can
// be computed before the first of them is fed back.
func (l *Loop) Newest() int { return l.Reach - (LoopTaps-1)*l.Stride }

// Run writes the frames of line that follow its first Reach. Each is the
// filter's output plus the sources, times their gains.
func (l *Loop) Run(line []float32, in *Sources) {
	dst := line[l.Reach:]
	x, y, z := in[0][:len(dst)], in[1][:len(dst)], in[2][:len(dst)]
	done := vectorPart(len(dst))
	switch {
	case done == 0 || l.Newest() < lanes: // a vector cannot read what it is about to write
		done = 0
	case l.Stride > 1:
		loopStridedVec(&dst[0], &line[0], &l.Taps[0], &x[0], &y[0], &z[0], done, l.Stride*sampleSize)
	case l.Gains[1] == 0 && l.Gains[2] == 0:
		loopSingleVec(&dst[0], &line[0], &l.Taps[0], &x[0], done)
	default:
		loopVec(&dst[0], &line[0], &l.Taps[0], &x[0], &y[0], &z[0], done)
	}
	for i := done; i < len(dst); i++ {
		dst[i] = l.Gains[0]*x[i] + l.Gains[1]*y[i] + l.Gains[2]*z[i] + l.feedback(line[i:])
	}
}

// feedback returns the filter's output, given the line from its oldest tap on.
func (l *Loop) feedback(past []float32) float32 {
	t, s := &l.Taps, l.Stride
	return (t[0]*past[0] + t[1]*past[s] + (t[2]*past[2*s] + t[3]*past[3*s])) +
		(t[4]*past[4*s] + t[5]*past[5*s] + (t[6]*past[6*s] + t[7]*past[7*s]))
}

// MovingLoop is the filter of a Loop whose delay and loss change at every frame,
// in straight lines across a control period.
//
// The eight frames of a vector must read their taps from neighbouring frames of
// the line. They therefore share the whole part of the delay, which is that of
// their middle. The fraction may then lie a little outside 0 to 1, where
// Lagrange interpolation is about as accurate as it is inside. The groups of
// eight count from the start of the period, so the block length changes nothing.
type MovingLoop struct {
	delay        Slope // strides beyond base, which keeps it small enough for a float32
	side, centre Slope // the loss filter's taps
	base, stride int
	group        int // frames that share the whole part of the delay
}

// LoopPoint is a setting of the loop filter, as Loop.Design takes it.
type LoopPoint struct{ Delay, Gain, Loss float64 }

// Aim starts a move from one setting to another, which the last of some frames reaches.
func (m *MovingLoop) Aim(from, to LoopPoint, frames, stride int) {
	m.base, m.stride = int(min(from.Delay, to.Delay)), stride
	m.delay = Toward(from.Delay-float64(m.base), to.Delay-float64(m.base), frames)
	m.side = Toward(from.Gain*from.Loss, to.Gain*to.Loss, frames)
	m.centre = Toward(from.Gain*(1-2*from.Loss), to.Gain*(1-2*to.Loss), frames)
	// Any steeper, a group's fractions would leave -1 to 2, where the interpolator's gain soars.
	const steepest = 2.0 / (lanes - 1) // strides in a frame
	// A leap, as from fret to fret, would colour the note that follows. It is brief, so it can be exact.
	const leap = 0.03 // of the delay: half a semitone
	m.group = lanes
	if math.Abs(float64(m.delay.Step)) > steepest || math.Abs(to.Delay-from.Delay) > leap*float64(m.base) {
		m.group = 1
	}
}

// Newest is as Loop.Newest, for the shortest delay of the move.
func (m *MovingLoop) Newest() int { return (m.base - LoopTaps/2 + 1) * m.stride }

// Add adds the filter's output to dst, which may be line[at:] itself. The first
// frame of dst belongs at line[at], and lies phase frames into the move.
func (m *MovingLoop) Add(dst, line []float32, at, phase int) {
	head := min(len(dst), -phase&(lanes-1))
	done := head
	m.addFrames(dst[:head], line, at, phase)
	if n := vectorPart(len(dst) - head); n > 0 && m.group == lanes && m.Newest() >= lanes {
		delay, side, centre := m.delay.From(phase+head), m.side.From(phase+head), m.centre.From(phase+head)
		bendVec(&dst[head], &line[at+head-(m.base+LoopTaps/2)*m.stride], n, m.stride*sampleSize,
			float32(-m.stride), delay.Start, delay.Step, side.Start, side.Step, centre.Start, centre.Step)
		done += n
	}
	m.addFrames(dst[done:], line, at+done, phase+done)
}

func (m *MovingLoop) addFrames(dst, line []float32, at, phase int) {
	loop, toMiddle := Loop{Stride: m.stride}, float32(m.group-1)/2*m.delay.Step
	for i := range dst {
		now := phase + i
		whole := math.Floor(float64(m.delay.At(now&^(m.group-1)) + toMiddle))
		fraction := float64(m.delay.At(now)) - whole
		loop.design(m.base+int(whole), fraction, float64(m.side.At(now)), float64(m.centre.At(now)))
		dst[i] += loop.feedback(line[at+i-loop.Reach:])
	}
}
