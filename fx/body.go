package fx

import "stringphone/internal/dsp"

// Body adds the resonances of a wooden instrument.
type Body struct {
	bypass
	amount, size float64
	tuned        float64 // the size that the filters are designed for
	filters      [2]dsp.Filter
}

// guitarBody lists the air and top-plate modes of a guitar, the dips between
// them, and the broad hill that the bridge adds.
func guitarBody() [2][4]struct{ hz, q, dB float64 } {
	return [2][4]struct{ hz, q, dB float64 }{
		{{102, 7, 8}, {204, 8, 7}, {285, 3, -5}, {390, 8, 6}},
		{{560, 8, 5}, {800, 2, -4}, {1300, 4, 3}, {2600, 1.5, 4}},
	}
}

// NewBody returns a bypassed body.
func NewBody(rate float64) *Body {
	return &Body{bypass: newBypass(rate), size: 1, filters: [2]dsp.Filter{dsp.NewFilter(), dsp.NewFilter()}}
}

// Set gives the amount, from 0 (bypassed) to 1, and the size: 1 is a guitar.
func (b *Body) Set(amount, size float64) {
	b.amount, b.size = dsp.Clamp(amount, 0, 1), dsp.Clamp(size, 0.25, 4)
}

// Process applies the body to a block.
func (b *Body) Process(left, right []float32) { b.process(b, left, right) }

func (b *Body) tick() float32 {
	const maxRatio = 1.02 // of the size from one tick to the next: a faster sweep makes zipper noise
	if b.tuned == b.size {
		return float32(b.amount)
	}
	if b.blend.Holds(0) {
		b.tuned = b.size
	}
	b.tuned = dsp.Clamp(b.size, b.tuned/maxRatio, b.tuned*maxRatio)
	for i, modes := range guitarBody() {
		var sections [len(modes)]dsp.Section
		for j, m := range modes {
			sections[j] = dsp.Bell(m.hz/b.tuned, m.q, dsp.Gain(m.dB), b.rate)
		}
		b.filters[i].Set(sections[:]...)
	}
	return float32(b.amount)
}

func (b *Body) reset() {
	b.filters[0].Reset()
	b.filters[1].Reset()
}

func (b *Body) run(buf dsp.Stereo) {
	const trim = 0.8 // makes up for the average gain of the peaks
	for i := range b.filters {
		b.filters[i].ProcessStereo(buf, buf)
	}
	for _, side := range buf {
		dsp.Scale(side, side, dsp.Flat(trim))
	}
}
