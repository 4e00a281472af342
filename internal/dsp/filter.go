package dsp

import "math"

// Section is a second-order state-variable filter with trapezoidal integrators.
// It keeps its precision at low corners, and stays stable while it is swept.
type Section struct {
	a1, a2, a3    float32
	in, band, low float32 // the output's mix
}

// Butterworth is the Q of a second-order section with no peak.
const Butterworth = math.Sqrt2 / 2

func section(hz, q, rate, in, band, low float64) Section {
	const highest = 0.49 // of the rate
	g := math.Tan(math.Pi * min(hz/rate, highest))
	a1 := 1 / (1 + g*(g+1/q))
	return Section{float32(a1), float32(g * a1), float32(g * g * a1), float32(in), float32(band), float32(low)}
}

// Lowpass designs a low-pass section.
func Lowpass(hz, q, rate float64) Section { return section(hz, q, rate, 0, 0, 1) }

// MatchedLowpass designs a Butterworth low-pass that has the analogue filter's gain at the Nyquist
// frequency, where Lowpass has none. So the treble that it leaves is alike at every rate.
func MatchedLowpass(hz, rate float64) Section {
	atNyquist := 1 / math.Sqrt(1+math.Pow(rate/2/hz, 4))
	return section(hz, Butterworth, rate, -atNyquist, atNyquist/Butterworth, 1+atNyquist)
}

// Highpass designs a high-pass section.
func Highpass(hz, q, rate float64) Section { return section(hz, q, rate, 1, -1/q, -1) }

// Bandpass designs a band-pass section with a gain of 1 at its centre.
func Bandpass(hz, q, rate float64) Section { return section(hz, q, rate, 0, 1/q, 0) }

// Bell designs a peak or dip of the given amplitude.
func Bell(hz, q, gain, rate float64) Section { return section(hz, q, rate, 1, (gain-1)/q, 0) }

// LowShelf designs a shelf of the given amplitude below hz, where it has half of its gain in dB.
func LowShelf(hz, gain, rate float64) Section {
	root := math.Sqrt(gain)
	return section(hz/math.Sqrt(root), Butterworth, rate, 1, (root-1)/Butterworth, gain-1)
}

// HighShelf designs a shelf of the given amplitude above hz, where it has half of its gain in dB.
func HighShelf(hz, gain, rate float64) Section {
	root := math.Sqrt(gain)
	return section(hz*math.Sqrt(root), Butterworth, rate, gain, (root-gain)/Butterworth, 1-gain)
}

// OnePole designs a first-order low-pass: of two equal poles, a zero cancels one.
func OnePole(hz, rate float64) Section { return section(hz, 0.5, rate, 0, 1, 1) }

// SteepLowpass designs an eighth-order Butterworth low-pass.
func SteepLowpass(hz, rate float64) Filter {
	var sections [maxSections]Section
	for i := range sections {
		sections[i] = Lowpass(hz, 0.5/math.Cos(math.Pi*float64(2*i+1)/(4*maxSections)), rate)
	}
	return NewFilter(sections[:]...)
}

// Blend returns the section that lies share of the way to another.
func (s Section) Blend(to Section, share float32) Section {
	return Section{
		Lerp(s.a1, to.a1, share), Lerp(s.a2, to.a2, share), Lerp(s.a3, to.a3, share),
		Lerp(s.in, to.in, share), Lerp(s.band, to.band, share), Lerp(s.low, to.low, share),
	}
}

// Step filters one sample.
func (s *Section) Step(x float32, state *[2]float32) float32 {
	rest := x - state[1]
	band := s.a1*state[0] + s.a2*rest
	low := state[1] + s.a2*state[0] + s.a3*rest
	state[0], state[1] = 2*band-state[0], 2*low-state[1]
	return s.in*x + s.band*band + s.low*low
}

const maxSections = lanes / 2

// stateSpace is a linear filter in the form that the vector kernel runs, which
// steps eight frames at a time. It has a column for each of eight inputs and for
// each value of the state. A column holds what that adds to the eight outputs
// and to the next state. Allocate it by itself, which aligns it.
type stateSpace [2 * lanes]struct{ out, next [lanes]float32 }

// design fills the columns by running the filter on a 1 in each place in turn.
// run filters a block in place, and uses the first statePairs·2 values of state.
func (m *stateSpace) design(statePairs int, run func(buf []float32, state *[lanes]float32)) {
	for i := range lanes + 2*statePairs {
		column := &m[i]
		column.out, column.next = [lanes]float32{}, [lanes]float32{}
		if i < lanes {
			column.out[i] = 1
		} else {
			column.next[i-lanes] = 1
		}
		run(column.out[:], &column.next)
	}
}

// Filter is up to four sections in series, for one or two channels.
type Filter struct {
	state    [2][lanes]float32 // for each channel, two values for each section
	count    int
	matrix   *stateSpace // a copy of the filter shares it
	sections [maxSections]Section
}

// NewFilter returns a filter at rest.
func NewFilter(sections ...Section) Filter {
	f := Filter{matrix: new(stateSpace)}
	f.Set(sections...)
	return f
}

// Set changes the sections and keeps the state.
func (f *Filter) Set(sections ...Section) {
	f.count = copy(f.sections[:], sections)
	f.matrix.design(f.count, func(buf []float32, state *[lanes]float32) { f.step(buf, buf, state) })
}

// Reset brings the filter to rest.
func (f *Filter) Reset() { f.state = [2][lanes]float32{} }

// step filters frame by frame.
func (f *Filter) step(dst, src []float32, state *[lanes]float32) {
	for i, x := range src {
		for j := range f.count {
			x = f.sections[j].Step(x, (*[2]float32)(state[2*j:]))
		}
		dst[i] = x
	}
}

// finish filters the frames that the kernel left, and zeroes state that has died away.
func (f *Filter) finish(dst, src []float32, done int, state *[lanes]float32) {
	if done < len(dst) {
		f.step(dst[done:], src[done:], state)
	}
	for i, x := range state[:2*f.count] {
		if x*x < Tiny*Tiny {
			state[i] = 0
		}
	}
}

// Process filters src into dst, which may be the same block.
func (f *Filter) Process(dst, src []float32) {
	src = src[:len(dst)]
	done := vectorPart(len(dst))
	if done > 0 {
		filterVec(&f.matrix[0].out[0], f.count, done, &dst[0], &src[0], &f.state[0][0])
	}
	f.finish(dst, src, done, &f.state[0])
}

// Stereo is a block of left and right.
type Stereo [2][]float32

// NewStereo allocates a silent block.
func NewStereo(frames int) Stereo { return Stereo{make([]float32, frames), make([]float32, frames)} }

// Cut returns n frames, from a frame on.
func (s Stereo) Cut(from, n int) Stereo { return Stereo{s[0][from : from+n], s[1][from : from+n]} }

// ProcessStereo is Process for two channels.
func (f *Filter) ProcessStereo(dst, src Stereo) {
	n := len(dst[0])
	left, right, inLeft, inRight := dst[0], dst[1][:n], src[0][:n], src[1][:n]
	done := vectorPart(n)
	if done > 0 {
		filterStereoVec(&f.matrix[0].out[0], f.count, done,
			&left[0], &inLeft[0], &f.state[0][0], &right[0], &inRight[0], &f.state[1][0])
	}
	f.finish(left, inLeft, done, &f.state[0])
	f.finish(right, inRight, done, &f.state[1])
}
