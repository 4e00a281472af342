package fx

import (
	"math"

	"stringphone/internal/dsp"
)

// ReverbSettings shape a Reverb.
type ReverbSettings struct {
	Mix       float64 `param:"reverb.mix"`       // 0 (bypassed) to 1 (reverberation alone)
	LowDecay  float64 `param:"reverb.t60_low"`   // T60 in seconds, below the crossover
	HighDecay float64 `param:"reverb.t60_high"`  // T60 in seconds, above it
	Crossover float64 `param:"reverb.crossover"` // Hz
	Size      float64 `param:"reverb.size"`      // 0.2 to 2; at 1 the lines are 46 to 91 ms long
	Diffusion float64 `param:"reverb.diffusion"` // 0 (distinct echoes) to 1
}

// Reverb is Jot's feedback delay network with twelve lines, behind all-pass
// diffusers. It moves to new settings by cross-fading between two networks that
// share the delay lines, so even its size changes without a click or a bend in pitch.
type Reverb struct {
	bypass
	settings         ReverbSettings
	current, next    network
	fade             dsp.Ramp // from current to next
	dryGain, wetGain dsp.Ramp
	diffusion        dsp.Ramp // the diffusers' gain
	modulation       float64
	rotation         rotation

	lines     [lineCount]dsp.Ring
	diffusers [2][len(diffuserTimes[0])]dsp.Allpass
	rows      []float32 // one control period for each port: the lines' outputs, then the stereo input
	scratch   []float32
	tail      dsp.Stereo

	energy      float32 // of the input and the tail in this control period
	silentTicks int     // control periods in a row without any
	idle        bool    // the lines are empty, so nothing is computed
	cutting     bool    // Hush is fading the tail out
}

// diffuserTimes are the all-pass delays in seconds, left then right. No two
// share a small ratio.
var diffuserTimes = [2][4]float64{{0.00131, 0.00347, 0.00599, 0.00953}, {0.00167, 0.00293, 0.00673, 0.01039}}

// NewReverb returns a bypassed reverb.
func NewReverb(rate float64) *Reverb {
	r := &Reverb{bypass: newBypass(rate), idle: true}
	for i := range r.lines {
		r.lines[i] = dsp.NewRing(lineDelay(i, largestRoom, rate) + dsp.ShelfPast)
	}
	for c, times := range diffuserTimes {
		for i, seconds := range times {
			r.diffusers[c][i] = dsp.NewAllpass(int(seconds * rate))
		}
	}
	period := r.clock.Period
	r.rows, r.scratch, r.tail = make([]float32, 2*ports*period), make([]float32, period), dsp.NewStereo(period)
	return r
}

// Set changes the settings.
func (r *Reverb) Set(s ReverbSettings) {
	const shortest, longest = 0.02, 100 // s
	r.settings = ReverbSettings{
		dsp.Clamp(s.Mix, 0, 1), dsp.Clamp(s.LowDecay, shortest, longest), dsp.Clamp(s.HighDecay, shortest, longest),
		dsp.Clamp(s.Crossover, 100, 20000), dsp.Clamp(s.Size, smallestRoom, largestRoom), dsp.Clamp(s.Diffusion, 0, 1),
	}
}

// SetModulation sets how much the room's modes move, from 0 to 1. In a still room a pure tone is loud
// on one key and weak on the next. In a moving one it has the same mean level on all, and wavers.
func (r *Reverb) SetModulation(amount float64) { r.modulation = dsp.Clamp(amount, 0, 1) }

// Process applies the reverb to a block.
func (r *Reverb) Process(left, right []float32) { r.process(r, left, right) }

// Hush fades the tail out within 30 ms, and leaves the dry sound alone.
func (r *Reverb) Hush() { r.cutting = !r.idle }

func (r *Reverb) reset() {
	if r.idle {
		return
	}
	r.idle, r.cutting = true, false
	for i := range r.lines {
		r.lines[i].Clear()
		r.current.shelves[i].Reset()
		r.next.shelves[i].Reset()
	}
	for c := range r.diffusers {
		for i := range r.diffusers[c] {
			r.diffusers[c][i].Clear()
		}
	}
}

func (r *Reverb) tick() float32 {
	s, frames := r.settings, r.clock.Period
	if s.Mix == 0 && r.blend.Target == 0 {
		return 0
	}
	// The mix keeps the power equal, since the wet and dry signals are uncorrelated.
	wet, dry := math.Sincos(s.Mix * math.Pi / 2)
	if r.cutting && r.wetGain.Target == 0 {
		r.reset()
	} else if r.cutting {
		wet = 0
	}
	r.dryGain.Approach(float32(dsp.Flush(dry)), slew, frames)
	r.wetGain.Approach(float32(wet), slew, frames)
	const maxDiffusion, diffusionSlew = 0.68, 0.004
	r.diffusion.Approach(float32(maxDiffusion*math.Sqrt(s.Diffusion)), diffusionSlew, frames)
	s.Mix = 0 // the network does not depend on the mix, so a change of mix starts no cross-fade
	r.moveTo(s)
	r.rotation.tick(r.modulation, s.Size, frames, r.period())
	r.idleIfSilent()
	return engaged(r.settings.Mix > 0)
}

// moveTo advances the cross-fade between the networks, or starts one if the settings have changed.
func (r *Reverb) moveTo(s ReverbSettings) {
	if r.fade.Target == 1 {
		r.current = r.next
		r.fade.Jump(0)
	}
	switch {
	case r.fade.Target > 0:
	case s == r.current.settings:
		return
	case r.idle:
		r.current.design(s, r.rate)
		return
	default:
		r.next = r.current
		r.next.design(s, r.rate)
		r.fade.Jump(0)
	}
	r.fade.Approach(1, slew, r.clock.Period)
}

// idleIfSilent stops the reverb once nothing is left in even its longest line.
func (r *Reverb) idleIfSilent() {
	const inaudible = 1e-18 // energy in a period: about -200 dBFS
	r.silentTicks++
	if r.energy > inaudible {
		r.silentTicks = 0
	}
	r.energy = 0
	if r.silentTicks*r.clock.Period > 2*r.current.delays[lineCount-1] {
		r.reset()
	}
}

func (r *Reverb) run(buf dsp.Stereo) {
	phase, tail := r.clock.Phase, r.tail.Cut(0, len(buf[0]))
	in := energy(buf)
	r.idle = r.idle && in == 0
	if r.idle {
		return
	}
	r.circulate(tail, buf)
	r.energy += in + dsp.Energy(tail[0])
	for c, side := range buf {
		dsp.Scale(side, side, r.dryGain.From(phase))
		dsp.Accumulate(side, tail[c], r.wetGain.From(phase))
	}
}

// circulate runs the network for one span.
func (r *Reverb) circulate(out, in dsp.Stereo) {
	n, period := len(in[0]), r.clock.Period
	rows, nextRows := r.rows[:ports*period], r.rows[ports*period:]
	for c, side := range in {
		row := rows[(lineCount+c)*period:][:n]
		copy(row, side)
		row[0] += dsp.Tiny // keeps the fast-fading diffusers out of the denormals
		for i := range r.diffusers[c] {
			r.diffusers[c][i].Process(row, r.diffusion.Target)
		}
	}
	fading := r.fade.Target > 0
	r.current.absorb(rows, period, &r.lines, n)
	r.rotation.apply(rows, period, r.scratch[:n], r.clock.Phase)
	if fading {
		copy(nextRows[lineCount*period:], rows[lineCount*period:])
		r.next.absorb(nextRows, period, &r.lines, n)
		r.rotation.apply(nextRows, period, r.scratch[:n], r.clock.Phase)
	}
	mix := func(dst []float32, port int) {
		dsp.Combine(dst, rows, period, r.current.weights(port))
		if fading {
			dsp.Combine(r.scratch[:n], nextRows, period, r.next.weights(port))
			dsp.Crossfade(dst, r.scratch[:n], r.fade.From(r.clock.Phase))
		}
	}
	for i := range r.lines {
		mix(r.lines[i].Next(n), i)
		r.lines[i].Advance(n)
	}
	mix(out[0], lineCount)
	mix(out[1], lineCount+1)
}
