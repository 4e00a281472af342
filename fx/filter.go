package fx

import (
	"math"

	"stringphone/internal/dsp"
)

// FilterMode says what a Filter passes.
type FilterMode int

// The modes, in the order of the choices of the parameter filter.mode.
const (
	FilterOff FilterMode = iota
	FilterLowpass
	FilterHighpass
	FilterBandpass
	FilterNotch
)

// FilterSettings shape a Filter.
type FilterSettings struct {
	Mode      FilterMode `param:"filter.mode"`
	Cutoff    float64    `param:"filter.cutoff"`    // Hz, 20 to 20000
	Resonance float64    `param:"filter.resonance"` // 0 (no peak) to 1 (a Q of 14)
	Steep     bool       `param:"filter.slope=24"`  // a second section doubles the slope
	Mix       float64    `param:"filter.mix"`       // 0 (bypassed) to 1
}

// The range of the cutoff, in Hz.
const lowestCutoff, highestCutoff = 20, 20000

// Filter is a resonant state-variable filter that may be swept at any speed.
type Filter struct {
	bypass
	settings FilterSettings
	shape    filterShape // as smoothed so far
	resonant sweptSection
	second   sweptSection // has no peak, and follows the resonant section in a steep filter
	steep    dsp.Ramp     // the fraction of the output that has passed the second section
	gain     dsp.Ramp
	scratch  dsp.Stereo
}

// filterShape holds the settings that glide.
type filterShape struct {
	cutoff, resonance float64
	shares            [FilterNotch + 1]float64 // of each mode in the output; they add up to about 1
}

// NewFilter returns a bypassed filter.
func NewFilter(rate float64) *Filter {
	f := &Filter{bypass: newBypass(rate)}
	f.scratch = dsp.NewStereo(f.clock.Period)
	return f
}

// Set changes the settings. An unknown mode is FilterOff.
func (f *Filter) Set(s FilterSettings) {
	s.Cutoff = dsp.Clamp(s.Cutoff, lowestCutoff, highestCutoff)
	s.Resonance, s.Mix = dsp.Clamp(s.Resonance, 0, 1), dsp.Clamp(s.Mix, 0, 1)
	if s.Mode <= FilterOff || s.Mode > FilterNotch {
		s.Mode, s.Mix = f.settings.Mode, 0 // it fades out in the mode that it had
	}
	f.settings = s
}

// Process applies the filter to a block.
func (f *Filter) Process(left, right []float32) { f.process(f, left, right) }

func (f *Filter) reset() {
	f.resonant, f.second, f.steep, f.gain = sweptSection{}, sweptSection{}, dsp.Ramp{}, dsp.Ramp{}
	f.shape = filterShape{}
}

func (f *Filter) tick() float32 {
	s, frames := f.settings, f.clock.Period
	if s.Mix == 0 && f.blend.Target == 0 {
		return 0
	}
	f.steep.Approach(engaged(s.Steep), slew, frames)
	if f.steep.Holds(0) {
		f.second.state = [2][2]float32{}
	}
	next := f.nextShape()
	if next == f.shape {
		f.resonant.hold()
		f.second.hold()
		f.gain.Aim(f.gain.Target, frames)
		return float32(s.Mix)
	}
	f.shape = next
	f.design()
	return float32(s.Mix)
}

// nextShape returns the shape one tick nearer to the settings.
func (f *Filter) nextShape() filterShape {
	const sweepTime, morphTime = 0.004, 0.01 // s
	goal := filterShape{cutoff: f.settings.Cutoff, resonance: f.settings.Resonance}
	goal.shares[f.settings.Mode] = 1
	if f.shape == goal || f.shape == (filterShape{}) {
		return goal
	}
	morph := dsp.Lag(f.period(), morphTime)
	next := filterShape{
		cutoff:    glideRatio(f.shape.cutoff, goal.cutoff, dsp.Lag(f.period(), sweepTime)),
		resonance: glide(f.shape.resonance, goal.resonance, morph),
	}
	for mode, share := range f.shape.shares {
		next.shares[mode] = glide(share, goal.shares[mode], morph)
	}
	return next
}

// design aims both sections and the gain at the present shape. The modes differ only
// in how they mix one section's outputs, so a blend of them is a cross-fade.
func (f *Filter) design() {
	const (
		mostEmphasis = 20   // the highest Q over the lowest
		highest      = 0.45 // of the rate: nearer to half of it, a peak rings for too long
	)
	hz, emphasis := min(f.shape.cutoff, highest*f.rate), math.Pow(mostEmphasis, f.shape.resonance)
	var resonant, second dsp.Section
	var gain, total float64
	for i, share := range f.shape.shares {
		if share == 0 {
			continue
		}
		total += share
		mode, weight := FilterMode(i), share/total
		resonant = resonant.Blend(mode.section(hz, emphasis*dsp.Butterworth, f.rate), float32(weight))
		second = second.Blend(mode.section(hz, dsp.Butterworth, f.rate), float32(weight))
		gain = dsp.Lerp(gain, mode.trim(emphasis), weight)
	}
	f.resonant.aim(resonant)
	f.second.aim(second)
	f.gain.Aim(float32(gain), f.clock.Period)
}

func (m FilterMode) section(hz, q, rate float64) dsp.Section {
	switch m {
	case FilterHighpass:
		return dsp.Highpass(hz, q, rate)
	case FilterBandpass:
		return dsp.Bandpass(hz, q, rate)
	case FilterNotch:
		return dsp.Bell(hz, q, 0, rate)
	default:
		return dsp.Lowpass(hz, q, rate)
	}
}

// trim returns the gain that keeps the loudness about even as the Q rises by the factor emphasis.
func (m FilterMode) trim(emphasis float64) float64 {
	switch m {
	case FilterBandpass: // a narrower band passes less
		return math.Sqrt(emphasis)
	case FilterNotch:
		return 1
	default: // a higher peak passes more
		return 1 / math.Sqrt(math.Sqrt(emphasis))
	}
}

func (f *Filter) run(buf dsp.Stereo) {
	f.resonant.run(buf, &f.clock)
	if !f.steep.Holds(0) {
		steeper := f.scratch.Cut(0, len(buf[0]))
		copy(steeper[0], buf[0])
		copy(steeper[1], buf[1])
		f.second.run(steeper, &f.clock)
		for c, side := range buf {
			dsp.Crossfade(side, steeper[c], f.steep.From(f.clock.Phase))
		}
	}
	for _, side := range buf {
		dsp.Scale(side, side, f.gain.From(f.clock.Phase))
	}
}
