package analysis

import "stringphone/internal/dsp"

// whitener takes the vowel out of the voice with the inverse of the formant
// filter. It cross-fades from each control period's filter to the next.
type whitener struct {
	hop, period int
	line        dsp.Line
	recent      []float32 // the low band, up to the end of the present span
	gain        float64
	taps        [2][dsp.MaxOrder + 1]float32 // of the last period and of this one; oldest sample first
	orders      [2]int
	current     bool // the taps are those of this control period
	out         dsp.Stereo
}

func newWhitener(rate float64) whitener {
	w := whitener{hop: dsp.Hop(rate), period: dsp.TickFrames(rate), gain: 1}
	w.line, w.out = dsp.NewLine(dsp.MaxOrder*w.hop), dsp.NewStereo(w.period)
	return w
}

// next returns room for the next n frames of the low band.
func (w *whitener) next(n int) []float32 {
	w.recent = w.line.Extend(dsp.MaxOrder*w.hop, n)
	return w.recent[len(w.recent)-n:]
}

func (w *whitener) tick() { w.current = false }

func (w *whitener) apply(wave []float32, p *dsp.Predictor, amount dsp.Slope, phase int) {
	if !w.current {
		// The gain is limited, since a filter fitted to the last sound may greatly amplify the next.
		const maxGain = 6
		gain := min(w.gain, maxGain)
		w.taps[0], w.orders = w.taps[1], [2]int{w.orders[1], p.Order}
		w.taps[1][dsp.MaxOrder], w.current = float32(gain), true
		for i, weight := range p.Weights[:p.Order] {
			w.taps[1][dsp.MaxOrder-1-i] = float32(-gain * weight)
		}
	}
	out := w.out.Cut(0, len(wave))
	for i, order := range w.orders {
		skip := dsp.MaxOrder - order
		dsp.Combine(out[i], w.recent[skip*w.hop:], w.hop, w.taps[i][skip:])
	}
	dsp.Crossfade(out[0], out[1], dsp.Slope{Step: 1 / float32(w.period)}.From(phase))
	dsp.Crossfade(wave, out[0], amount)
}
