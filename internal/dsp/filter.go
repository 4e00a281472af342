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

// Highpass designs a high-pass section.
func Highpass(hz, q, rate float64) Section { return section(hz, q, rate, 1, -1/q, -1) }

// Bandpass designs a band-pass section with a gain of 1 at its centre.
func Bandpass(hz, q, rate float64) Section { return section(hz, q, rate, 0, 1/q, 0) }

// Bell designs a peak or dip of the given amplitude.
func Bell(hz, q, gain, rate float64) Section { return section(hz, q, rate, 1, (gain-1)/q, 0) }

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

const maxSections = 4

type filterState [maxSections][2]float32

// Filter is up to four sections in series, for one or two channels. The vector
// kernel treats it as a linear system that steps eight samples at a time.
type Filter struct {
	sections [maxSections]Section
	count    int
	state    [2]filterState
	matrix   *filterMatrix // allocated by itself, which aligns it; a copy of the filter shares it
}

type filterMatrix [lanes + 2*maxSections]struct {
	out  [lanes]float32
	next filterState
}

// NewFilter returns a filter at rest.
func NewFilter(sections ...Section) Filter {
	f := Filter{matrix: new(filterMatrix)}
	f.Set(sections...)
	return f
}

// Set changes the sections and keeps the state.
func (f *Filter) Set(sections ...Section) {
	f.count = copy(f.sections[:], sections)
	for i := range lanes + 2*f.count {
		column := &f.matrix[i]
		column.out, column.next = [lanes]float32{}, filterState{}
		if i < lanes {
			column.out[i] = 1
		} else {
			column.next[(i-lanes)/2][i%2] = 1
		}
		f.step(column.out[:], column.out[:], &column.next)
	}
}

// Reset brings the filter to rest.
func (f *Filter) Reset() { f.state = [2]filterState{} }

func (f *Filter) step(dst, src []float32, state *filterState) {
	for i, x := range src {
		for j := range f.count {
			x = f.sections[j].Step(x, &state[j])
		}
		dst[i] = x
	}
}

func (f *Filter) finish(dst, src []float32, state *filterState) {
	f.step(dst, src, state)
	for j := range f.count {
		state[j] = [2]float32{Flush(state[j][0]), Flush(state[j][1])}
	}
}

// Process filters src into dst, which may be the same block.
func (f *Filter) Process(dst, src []float32) {
	src = src[:len(dst)]
	done := vectorPart(len(dst))
	if done > 0 {
		filterVec(&f.matrix[0].out[0], f.count, done, &dst[0], &src[0], &f.state[0][0][0])
	}
	f.finish(dst[done:], src[done:], &f.state[0])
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
	dst, src = dst.Cut(0, n), src.Cut(0, n)
	done := vectorPart(n)
	if done > 0 {
		filterStereoVec(&f.matrix[0].out[0], f.count, done,
			&dst[0][0], &src[0][0], &f.state[0][0][0], &dst[1][0], &src[1][0], &f.state[1][0][0])
	}
	for c := range dst {
		f.finish(dst[c][done:], src[c][done:], &f.state[c])
	}
}
