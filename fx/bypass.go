// Package fx holds StringPhone's effects: body, formant filter, resonant filter,
// drive, wah, compressor, equalizer, chorus, delay, binaural space, reverb and limiter.
//
// All have the same life cycle. A constructor takes the sample rate in Hz, from
// 22050 to 192000, and allocates. Set and Process never do. Set may be called at
// any time between blocks: the first settings hold at once, and later ones glide
// in without a click. Process works in place on two blocks of equal length, and
// its result does not depend on that length. Only the limiter adds latency. An
// effect is not safe for concurrent use.
//
// The tag on a field of an effect's settings names the parameter of package
// presets that the instrument sets it from.
package fx

import "stringphone/internal/dsp"

// bypass is embedded in every effect but the limiter. It keeps the control clock,
// and cross-fades the effect with the dry signal, so that a bypassed effect costs nothing.
type bypass struct {
	rate  float64
	clock dsp.Clock
	blend dsp.Ramp // the fraction of the output that comes from the effect
	dry   dsp.Stereo
}

// effect is what a bypass runs.
type effect interface {
	// tick applies the settings at the start of a control period, and returns the blend that it wants.
	tick() float32
	// reset clears the effect's state, once it has been faded out.
	reset()
	// run processes a span that lies within one control period.
	run(buf dsp.Stereo)
}

// slew is how far a blend or a gain may move in one control period: 0 to 1 takes 21 ms.
const slew = 1.0 / 8

func newBypass(rate float64) bypass {
	clock := dsp.NewClock(rate)
	return bypass{rate: rate, clock: clock, dry: dsp.NewStereo(clock.Period)}
}

// period returns the control period in seconds.
func (s *bypass) period() float64 { return float64(s.clock.Period) / s.rate }

func (s *bypass) process(e effect, left, right []float32) {
	for at, n := 0, 0; at < len(left); at += n {
		n = s.clock.Next(len(left) - at)
		if s.clock.Phase == 0 {
			wasOn := !s.blend.Holds(0)
			s.blend.Approach(e.tick(), slew, s.clock.Period)
			if wasOn && s.blend.Holds(0) {
				e.reset()
			}
		}
		switch {
		case s.blend.Holds(0):
		case s.blend.Holds(1):
			e.run(dsp.Stereo{left[at : at+n], right[at : at+n]})
		default:
			buf := dsp.Stereo{left, right}.Cut(at, n)
			copy(s.dry[0], buf[0])
			copy(s.dry[1], buf[1])
			e.run(buf)
			for c := range buf {
				dsp.Crossfade(buf[c], s.dry[c], s.blend.From(s.clock.Phase).Complement())
			}
		}
	}
}

// engaged returns the blend of an effect that is either fully in or bypassed.
func engaged(on bool) float32 {
	if on {
		return 1
	}
	return 0
}

func energy(buf dsp.Stereo) float32 { return dsp.Energy(buf[0]) + dsp.Energy(buf[1]) }
