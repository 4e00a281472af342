// Package fx holds StringPhone's effects: body, formant filter, drive, wah,
// compressor, reverb and limiter.
//
// All have the same life cycle. A constructor takes the sample rate in Hz, from
// 22050 to 192000, and allocates. Set and Process never do. Set may be called at
// any time between blocks: the first settings hold at once, and later ones glide
// in without a click. Process works in place on two blocks of equal length, and
// its result does not depend on that length. Only the limiter adds latency. An
// effect is not safe for concurrent use.
package fx

import "stringphone/internal/dsp"

// stage is what every effect shares: the control clock, and a cross-fade with
// the untouched signal, so that a bypassed effect costs nothing.
type stage struct {
	rate  float64
	clock dsp.Clock
	share dsp.Ramp // of the effect in the output
	dry   dsp.Stereo
}

// effect is what a stage runs.
type effect interface {
	// tick takes up the settings, and returns the effect's share of the output.
	tick() float32
	// reset forgets the past, before the effect is heard again.
	reset()
	// run processes a span that lies within one control period.
	run(buf dsp.Stereo)
}

// slew is how far a share moves in one control period: 0 to 1 takes 21 ms.
const slew = 1.0 / 8

func newStage(rate float64) stage {
	clock := dsp.NewClock(rate)
	return stage{rate: rate, clock: clock, dry: dsp.NewStereo(clock.Period)}
}

// period returns the control period in seconds.
func (s *stage) period() float64 { return float64(s.clock.Period) / s.rate }

func (s *stage) process(e effect, left, right []float32) {
	for at, n := 0, 0; at < len(left); at += n {
		n = s.clock.Next(len(left) - at)
		if s.clock.Phase == 0 {
			heard := !s.share.Holds(0)
			s.share.Approach(e.tick(), slew, s.clock.Period)
			if heard && s.share.Holds(0) {
				e.reset()
			}
		}
		switch {
		case s.share.Holds(0):
		case s.share.Holds(1):
			e.run(dsp.Stereo{left[at : at+n], right[at : at+n]})
		default:
			buf := dsp.Stereo{left, right}.Cut(at, n)
			copy(s.dry[0], buf[0])
			copy(s.dry[1], buf[1])
			e.run(buf)
			for c := range buf {
				dsp.Crossfade(buf[c], s.dry[c], s.share.From(s.clock.Phase).Complement())
			}
		}
	}
}

// engaged is the share of an effect that is either in or out.
func engaged(on bool) float32 {
	if on {
		return 1
	}
	return 0
}

func energy(buf dsp.Stereo) float32 { return dsp.Energy(buf[0]) + dsp.Energy(buf[1]) }
