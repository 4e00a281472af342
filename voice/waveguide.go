package voice

import (
	"math"

	"stringphone/internal/dsp"
)

// waveguide is a Karplus-Strong string: a delay line one period long, closed
// through a loss filter and, if it is stiff, through all-pass filters.
//
// At twice and four times the reference rate its taps lie two and four frames
// apart (the stride), so that it loses its highs as it does at the reference rate.
type waveguide struct {
	in      *inputs
	line    dsp.Line
	past    int  // frames of the line that are kept
	idle    int  // frames since it was last excited
	asleep  bool // the line is silent, and is not run
	moving  bool // the loop changes during this control period
	lagging bool // the period has not yet reached the pitch that was asked for
	plain   bool // it is neither moving nor stiff
	loop    dsp.Loop

	from, to loopDesign // at the start and the end of this control period
	response response

	// While the loop moves, it has a path that bypasses the all-pass filters and one
	// that leads through them. Both run only while stiffness fades in or out.
	bypass, through dsp.MovingLoop
	dispersion      dsp.Dispersion
}

// cacheLine is in frames. Keeping whole cache lines of the past keeps the writes aligned.
const cacheLine = 16

func newWaveguide(in *inputs) *waveguide {
	const lowestBaseRate = 44100 // Hz
	stride := max(1, int(in.time.rate/lowestBaseRate))
	return &waveguide{
		in: in, loop: dsp.Loop{Stride: stride}, dispersion: dsp.NewDispersion(),
		line: dsp.NewLine(int(in.time.rate/lowestPitch) + dsp.LoopTaps*stride + in.time.Period + cacheLine),
	}
}

// start tunes the string at once, and silences it.
func (w *waveguide) start(s stringSettings) {
	w.to = loopDesign{}
	w.design(s)
	w.stand()
	w.sleep()
}

// copyFrom gives the string the tuning and the wave of another, which stands still.
func (w *waveguide) copyFrom(other *waveguide) {
	w.to, w.past, w.idle, w.asleep = other.to, other.past, other.idle, other.asleep
	w.stand()
	w.line.Clear(w.past)
	copy(w.line.Extend(w.past, 0), other.line.Extend(w.past, 0))
	w.dispersion.CopyState(&other.dispersion)
}

// tick starts a control period, in which the loop stands still unless retune follows.
// It puts the string to sleep once it has died away.
func (w *waveguide) tick() {
	const inaudible = 1e-18 // power: -180 dBFS
	if w.moving {
		w.stand()
	}
	if w.idle > 2*w.past && w.in.power < inaudible && !w.asleep {
		w.sleep()
	}
}

func (w *waveguide) stand() {
	w.moving, w.plain = false, !w.to.stiff
	w.loop.Design(w.to.Delay, w.to.Gain, w.to.Loss)
}

func (w *waveguide) sleep() {
	w.line.Clear(w.past)
	w.dispersion.Reset()
	w.asleep = true
}

// damp removes most of the wave on the string at once. Both ends of the
// period keep their height and fade toward its middle, so that there is no click.
func (w *waveguide) damp() {
	const (
		kept     = 0.15   // amplitude
		fadeTime = 0.0007 // s
	)
	wave := w.line.Extend(w.past, 0)[w.past-int(w.to.period):]
	fade := min(int(fadeTime*w.in.time.rate), len(wave)/4)
	for i := range fade {
		gain := float32(dsp.Lerp(kept, 1, 0.5+0.5*math.Cos(math.Pi*float64(i)/float64(fade))))
		wave[i] *= gain
		wave[len(wave)-1-i] *= gain
	}
	middle := wave[fade : len(wave)-fade]
	dsp.Scale(middle, middle, dsp.Flat(kept))
}

// retune moves the loop toward new settings during this control period. While
// the string is lagging afterwards, call it again in the next.
func (w *waveguide) retune(s stringSettings) {
	const audibleStep = 0.001 // in the loop's gain
	w.design(s)
	from, to := &w.from, &w.to
	if from.period == to.period && from.pole == to.pole && from.stiff == to.stiff &&
		math.Abs(from.Gain-to.Gain) <= audibleStep {
		w.stand()
		return
	}
	w.moving, w.plain = true, false
	// A negative loss suits one exact delay only. Without it, a moving string never gains energy.
	start, end := from.LoopPoint, to.LoopPoint
	start.Loss, end.Loss = max(start.Loss, 0), max(end.Loss, 0)
	frames, stride := w.in.time.Period, w.loop.Stride
	if from.stiff || to.stiff {
		start, end := start, end
		start.Delay, end.Delay = stiffOf(from, to).Delay, stiffOf(to, from).Delay
		w.through.Aim(start, end, frames, stride)
	}
	if from.stiff {
		start.Delay, start.Gain = from.period/float64(stride), 0
	}
	if to.stiff {
		end.Delay, end.Gain = to.period/float64(stride), 0
	}
	w.bypass.Aim(start, end, frames, stride)
}

// stiffOf returns the first design if it is stiff, and otherwise the second.
func stiffOf(first, second *loopDesign) *loopDesign {
	if first.stiff {
		return first
	}
	return second
}

// design solves the loop for the end of this control period.
func (w *waveguide) design(s stringSettings) {
	time, stride := w.in.time, float64(w.loop.Stride)
	goal := time.rate / foldBelow(s.hz, time.rate/stride/shortestLoop)
	period := goal
	if last := w.to.period; last > 0 {
		// Changing the delay any faster would click.
		most := min(last, float64(time.Period)) / 4
		period = dsp.Clamp(goal, last-most, last+most)
	}
	w.from, w.to, w.lagging = w.to, designLoop(period, stride, time.rate, s), period != goal
	// The margin covers the most that the period can grow before the next design.
	w.past = (int(period) + dsp.LoopTaps*w.loop.Stride + time.Period/2 + cacheLine) / cacheLine * cacheLine
	g := w.to.roundTrip
	w.response = response{
		noiseGain: math.Sqrt(1 - g*g), toneGain: 1 - g, hz: time.rate / period,
		retained: dsp.Decay(2*time.tickTime, s.decay),
	}
}

// render runs the string for n frames, excited by the exciter's sources. It returns
// w.past old frames of the line and then the n new ones, or nil if it is asleep.
func (w *waveguide) render(n int, g sourceGains) []float32 {
	if g.wave != 0 || g.breath != 0 || g.tone != 0 {
		w.asleep, w.idle = false, 0
	} else if w.asleep {
		return nil
	}
	w.idle += n
	line := w.line.Extend(w.past, n)
	if w.plain {
		w.loop.Gains = [...]float32{waveSource: g.wave, breathSource: g.breath, toneSource: g.tone}
		w.loop.Run(line[w.past-w.loop.Reach:], &w.in.exciter.sources)
		return line
	}
	wave := dsp.Flat(g.wave)
	if w.moving { // a step in the gain of the microphone's own wave would be heard
		wave = w.ramp(float64(g.lastWave), float64(g.wave)).From(w.in.time.Phase)
	}
	w.in.exciter.blend(line[w.past:], wave, g)
	if w.to.stiff || w.moving && w.from.stiff {
		w.feedBackStiff(line)
	} else {
		w.bypass.Add(line[w.past:], line, w.past, w.in.time.Phase)
	}
	return line
}

// ramp returns a slope across the control period.
func (w *waveguide) ramp(from, to float64) dsp.Slope { return dsp.Toward(from, to, w.in.time.Period) }

// feedBackStiff adds the feedback of a stiff string to the new frames of the line.
// It works in chunks, each so short that it reads only frames that are complete.
func (w *waveguide) feedBackStiff(line []float32) {
	const vector = 8 // frames: chunks that end on a multiple of this run fastest
	longest, pole, share := w.loop.Newest(), dsp.Flat(float32(w.to.pole)), dsp.Flat(1)
	fading := w.moving && w.from.stiff != w.to.stiff
	if w.moving {
		longest, pole = w.through.Newest(), w.ramp(stiffOf(&w.from, &w.to).pole, stiffOf(&w.to, &w.from).pole)
	}
	if fading {
		longest, share = min(longest, w.bypass.Newest()), w.ramp(0, 1)
	}
	if fading && w.from.stiff {
		share = share.Complement()
	}
	for at, phase := w.past, w.in.time.Phase; at < len(line); {
		n := longest
		if n >= vector {
			n -= (phase + n) % vector
		}
		n = min(n, len(line)-at)
		chunk, feedback := line[at:at+n], w.in.scratch[:n]
		if w.moving {
			clear(feedback)
			w.through.Add(feedback, line, at, phase)
		} else {
			dsp.Combine(feedback, line[at-w.loop.Reach:], w.loop.Stride, w.loop.Taps[:])
		}
		w.dispersion.Process(feedback, pole.From(phase))
		dsp.Accumulate(chunk, feedback, share.From(phase))
		if fading {
			w.bypass.Add(chunk, line, at, phase)
		}
		at, phase = at+n, phase+n
	}
}
