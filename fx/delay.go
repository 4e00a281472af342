package fx

import (
	"math"

	"stringphone/internal/dsp"
)

// DelaySettings shape a Delay.
type DelaySettings struct {
	Mix      float64 `param:"delay.mix"`               // 0 (bypassed) to 1 (the echoes alone)
	Time     float64 `param:"delay.time"`              // s, from 0.01; a time over 4 s is halved until it fits
	Feedback float64 `param:"delay.feedback"`          // 0 (one echo) to 1
	Tone     float64 `param:"delay.tone"`              // Hz: the corner of the low-pass in the feedback path
	PingPong bool    `param:"delay.pattern=ping-pong"` // the echoes alternate, starting on the left
}

// The range of a delay's time, in seconds. The shortest is longer than a control period.
const shortestDelay, longestDelay = 0.01, 4

// Delay is a stereo echo. Each repeat loses treble and deep bass, and saturates
// softly, so that full feedback neither runs away nor lasts for ever. It moves
// to a new time by a cross-fade, which does not bend the pitch.
type Delay struct {
	bypass
	settings         DelaySettings
	current, next    int      // delays in frames
	fade             dsp.Ramp // from current to next
	dryGain, wetGain dsp.Ramp
	send             dsp.Ramp // the gain of the lines' input, which fades in so that no echo starts with a step
	feedback, cross  dsp.Ramp // cross is 1 for ping-pong
	tone             float64  // Hz, as smoothed so far
	lowpass          sweptSection
	highpass         dsp.Filter

	lines           [2]dsp.Ring
	filled          int // frames of the lines that count; older ones read as silence, which saves clearing them
	echoes, returns dsp.Stereo

	peak    float32 // of what entered the lines in this control period
	quiet   int     // frames before this control period in which nothing audible did
	holding bool    // at the last tick, something audible had yet to leave the lines
	cutting bool    // Hush is fading the echoes out
}

// NewDelay returns a bypassed delay.
func NewDelay(rate float64) *Delay {
	const bassCorner = 50 // Hz
	d := &Delay{bypass: newBypass(rate), highpass: dsp.NewFilter(dsp.Highpass(bassCorner, dsp.Butterworth, rate))}
	d.lines = [2]dsp.Ring{dsp.NewRing(int(longestDelay * rate)), dsp.NewRing(int(longestDelay * rate))}
	d.echoes, d.returns = dsp.NewStereo(d.clock.Period), dsp.NewStereo(d.clock.Period)
	return d
}

// Set changes the settings.
func (d *Delay) Set(s DelaySettings) {
	s.Mix, s.Feedback, s.Tone = dsp.Clamp(s.Mix, 0, 1), dsp.Clamp(s.Feedback, 0, 1), dsp.Clamp(s.Tone, 200, 20000)
	s.Time = dsp.Clamp(s.Time, shortestDelay, 1024*longestDelay)
	for s.Time > longestDelay {
		s.Time /= 2 // which keeps a synchronised echo on the beat
	}
	d.settings = s
}

// Process applies the delay to a block.
func (d *Delay) Process(left, right []float32) { d.process(d, left, right) }

// Hush fades the echoes out within 30 ms, and leaves the dry sound alone.
func (d *Delay) Hush() { d.cutting = d.Ringing() }

// Ringing reports whether an echo is still to come, though the output may be silent now.
func (d *Delay) Ringing() bool { return d.holding || d.peak > quietestEcho }

const quietestEcho = 1e-5 // amplitude: -100 dBFS

func (d *Delay) reset() {
	d.filled, d.quiet, d.peak, d.holding, d.cutting = 0, 0, 0, false, false
	d.lowpass.state = [2][2]float32{}
	d.highpass.Reset()
	d.send.Jump(0)
}

func (d *Delay) tick() float32 {
	const (
		toneTime     = 0.008 // s
		mostFeedback = 0.99  // so that the band between the two filters dies away too
	)
	s, frames := d.settings, d.clock.Period
	if s.Mix == 0 && d.blend.Target == 0 {
		d.send.Jump(0)
		return 0
	}
	// The mix keeps the power equal, since the echoes and the dry sound are uncorrelated.
	wet, dry := math.Sincos(s.Mix * math.Pi / 2)
	if d.cutting && d.wetGain.Target == 0 {
		d.reset()
	} else if d.cutting {
		wet = 0
	}
	d.dryGain.Approach(float32(dsp.Flush(dry)), slew, frames)
	d.wetGain.Approach(float32(wet), slew, frames)
	d.send.Approach(1, slew, frames)
	d.feedback.Approach(float32(min(s.Feedback, mostFeedback)), slew, frames)
	d.cross.Approach(engaged(s.PingPong), slew, frames)
	d.forgetIfSilent()
	d.moveTo(int(math.Round(s.Time * d.rate)))
	if d.filled == 0 {
		d.tone = s.Tone
	}
	d.tone = glideRatio(d.tone, s.Tone, dsp.Lag(d.period(), toneTime))
	d.lowpass.aim(dsp.OnePole(d.tone, d.rate))
	return engaged(s.Mix > 0)
}

// forgetIfSilent empties the lines once their last echo has sounded, so that a longer time cannot bring it back.
func (d *Delay) forgetIfSilent() {
	d.quiet += d.clock.Period
	if d.peak > quietestEcho {
		d.quiet = 0
	}
	d.peak = 0
	d.holding = d.quiet < min(max(d.current, d.next), d.filled)
	if !d.holding {
		d.filled, d.quiet = 0, 0
	}
}

// moveTo advances the cross-fade between two delays, or starts one toward a new delay in frames.
func (d *Delay) moveTo(delay int) {
	if d.filled == 0 {
		d.current, d.next = delay, delay
	}
	if d.fade.Target == 1 || d.current == d.next {
		d.current, d.next = d.next, delay
		d.fade.Jump(0)
	}
	if d.current != d.next {
		d.fade.Approach(1, slew/2, d.clock.Period)
	}
}

// read fills dst with what entered a line delay frames earlier.
func (d *Delay) read(dst []float32, side, delay int) {
	copy(dst, d.lines[side].Past(delay, len(dst)))
	clear(dst[:dsp.Clamp(delay-d.filled, 0, len(dst))])
}

func (d *Delay) run(buf dsp.Stereo) {
	n, phase := len(buf[0]), d.clock.Phase
	echoes, returns := d.echoes.Cut(0, n), d.returns.Cut(0, n)
	for side, echo := range echoes {
		d.read(echo, side, d.current)
		if d.next != d.current {
			d.read(returns[side], side, d.next)
			dsp.Crossfade(echo, returns[side], d.fade.From(phase))
		}
		for i, x := range echo {
			returns[side][i] = saturate(x)
		}
	}
	d.lowpass.run(returns, &d.clock)
	d.highpass.ProcessStereo(returns, returns)
	d.write(buf, returns)
	for side, x := range buf {
		dsp.Scale(x, x, d.dryGain.From(phase))
		dsp.Accumulate(x, echoes[side], d.wetGain.From(phase))
	}
}

// saturate is a cubic curve with a slope of 1 at 0, which levels out at full scale.
func saturate(x float32) float32 {
	const knee = 1.5 // the input that gives full scale
	x = dsp.Clamp(x, -knee, knee)
	return x * (1 - x*x*(1/(3*knee*knee)))
}

// write feeds the lines. In ping-pong all of the input enters the left one, and each feeds the other.
func (d *Delay) write(in, returns dsp.Stereo) {
	n := len(in[0])
	left, right := d.lines[0].Next(n), d.lines[1].Next(n)
	for i := range n {
		at := d.clock.Phase + i
		send, feedback, cross := d.send.At(at), d.feedback.At(at), d.cross.At(at)
		l, r := send*in[0][i], send*in[1][i]
		backL, backR := feedback*returns[0][i], feedback*returns[1][i]
		left[i] = dsp.Lerp(l+backL, (l+r)/math.Sqrt2+backR, cross)
		right[i] = dsp.Lerp(r+backR, backL, cross)
	}
	for side := range d.lines {
		peak, _ := dsp.Measure(d.lines[side].Next(n))
		d.peak = max(d.peak, peak)
		d.lines[side].Advance(n)
	}
	d.filled = min(d.filled+n, int(longestDelay*d.rate))
}
