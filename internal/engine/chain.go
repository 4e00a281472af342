package engine

import (
	"math"
	"slices"

	"stringphone/fx"
	"stringphone/internal/dsp"
	"stringphone/internal/telemetry"
)

// newChain returns the signal chain, in order. The microphone has been
// processed by the time that its first row runs.
func (e *Engine) newChain() []unit {
	return []unit{
		{process: e.playVoices},
		e.newBody(),
		e.newFormant(),
		effect(e, fx.NewFilter(e.rate)),
		e.newDrive(),
		e.newWah(),
		{process: e.applyMute, tick: e.tickMute},
		e.newDryVoice(),
		e.newCompressor(),
		effect(e, fx.NewEqualizer(e.rate)),
		effect(e, fx.NewChorus(e.rate)),
		e.newDelay(),
		effect(e, fx.NewSpace(e.rate)),
		e.newReverb(),
		e.newOutputGain(),
		{process: e.meters.detectSilence},
		{process: e.mixTrack},
		e.newMasterVolume(),
		{process: e.limiter.Process},
		{process: e.measureOutput},
	}
}

// unit is one row of the signal chain. Only process is required.
type unit struct {
	process func(left, right []float32) // works in place, on a span within one control period
	tick    func()                      // runs at the start of each control period
	cutTail func()                      // fades out whatever still rings in the unit
	echoing func() bool                 // an echo is still to come, though the unit may be silent now
	observe func(*telemetry.Telemetry)  // reports the unit's own meters
}

// settable is an effect whose settings S name their parameters; see bind.
type settable[S any] interface {
	Set(S)
	Process(left, right []float32)
}

// effect binds an effect to its parameters. If it has a Hush method, a panic calls that.
func effect[S any](e *Engine, f settable[S]) unit {
	bind(e.params, f.Set)
	u := unit{process: f.Process}
	if ringing, ok := f.(interface{ Hush() }); ok {
		u.cutTail = ringing.Hush
	}
	return u
}

func (e *Engine) playVoices(left, right []float32) { e.synth.Process(e.mic.excitation, left, right) }

func (e *Engine) mixTrack(left, right []float32) {
	switch {
	case e.track == nil:
	case e.pipeline.follower.On: // Only the follower needs to know whether the track sounds.
		before := dsp.Energy(left) + dsp.Energy(right)
		e.track.Mix(left, right)
		e.trackSounds = dsp.Energy(left)+dsp.Energy(right) != before
	default:
		e.track.Mix(left, right)
	}
}

func (e *Engine) newBody() unit {
	body, amount, size := fx.NewBody(e.rate), e.params.find("body.amount"), e.params.find("body.size")
	return unit{process: body.Process, tick: func() { body.Set(amount.value, size.value) }}
}

func (e *Engine) newFormant() unit {
	formant, mix, vowel := fx.NewFormant(e.rate), e.params.find("formant.mix"), e.mic.formants
	return unit{process: formant.Process, tick: func() {
		formant.Set(mix.value, fx.Vowel{Reflection: vowel.Reflection, Low: vowel.Low, High: vowel.High})
	}}
}

func (e *Engine) newDrive() unit {
	drive, amount := fx.NewDrive(e.rate), e.params.find("drive.amount")
	return unit{process: drive.Process, tick: func() { drive.Set(amount.value) }}
}

func (e *Engine) newCompressor() unit {
	compressor := fx.NewCompressor(e.rate)
	u := effect(e, compressor)
	u.observe = func(t *telemetry.Telemetry) {
		t.CompLevel, t.CompGain = float32(compressor.Level()), float32(compressor.Reduction())
	}
	return u
}

// newDelay returns the delay, whose time may be a note value at the tempo.
func (e *Engine) newDelay() unit {
	const jitter = 0.002 // a smaller change of tempo, as a share, would only keep the echoes cross-fading
	delay, sync := fx.NewDelay(e.rate), e.params.find("delay.sync")
	beats := byChoice(e.params, sync.ID, noteBeats)
	var sliders fx.DelaySettings
	var tempo float64 // BPM
	bind(e.params, func(s fx.DelaySettings) { sliders = s })
	tick := func() {
		if bpm, _ := e.Tempo(); math.Abs(bpm-tempo) > jitter*bpm {
			tempo = bpm
		}
		s := sliders
		if length := beats[int(sync.value)]; length > 0 {
			s.Time = length * 60 / tempo
		}
		delay.Set(s)
	}
	return unit{process: delay.Process, tick: tick, cutTail: delay.Hush, echoing: delay.Ringing}
}

// newReverb returns the reverb, which also sets the level for the binaural distance:
// the direct sound falls with distance, and the room's does not.
func (e *Engine) newReverb() unit {
	reverb, modulation := fx.NewReverb(e.rate), e.params.find("reverb.modulation")
	var sliders fx.ReverbSettings
	var place fx.SpaceSettings
	var direct, gain dsp.Ramp
	bind(e.params, func(s fx.ReverbSettings) { sliders = s })
	bind(e.params, func(s fx.SpaceSettings) { place = s })
	tick := func() {
		direct.Approach(float32(place.DirectGain()), slew/2*direct.Target, e.clock.Period)
		s, level := sliders, 1.0
		if direct.Target != 1 {
			wet, dry := math.Sincos(s.Mix * math.Pi / 2)
			dry *= float64(direct.Target)
			s.Mix, level = math.Atan2(wet, dry)/(math.Pi/2), math.Hypot(wet, dry)
		}
		reverb.Set(s)
		reverb.SetModulation(modulation.value)
		gain.Aim(float32(level), e.clock.Period)
	}
	process := func(left, right []float32) {
		reverb.Process(left, right)
		e.scale(left, right, &gain)
	}
	return unit{process: process, tick: tick, cutTail: reverb.Hush}
}

// Echoing reports whether an echo is still to come, however long the gap before it.
func (e *Engine) Echoing() bool {
	return slices.ContainsFunc(e.chain, func(u unit) bool { return u.echoing != nil && u.echoing() })
}

// wahFollow is the choice of what sweeps the wah. If none is set, its slider does.
type wahFollow struct {
	Wheel bool `param:"wah.follow=wheel"`
	Pedal bool `param:"wah.follow=pedal"`
	Voice bool `param:"wah.follow=voice"`
}

// newWah returns the wah, which a controller or the voice can sweep across its slider's whole range.
func (e *Engine) newWah() unit {
	var sliders, swept fx.WahSettings
	var follow wahFollow
	bind(e.params, func(s fx.WahSettings) { sliders, swept = s, s })
	bind(e.params, func(s wahFollow) { follow = s })
	e.mic.trackFeaturesWhile(&follow.Voice)
	wah, frequency := fx.NewWah(e.rate), e.params.find("wah.frequency")
	tick := func() {
		swept = sliders
		switch {
		case sliders.Mix == 0:
		case follow.Wheel:
			swept.Frequency = frequency.At(unipolar(e.keyboard.latest[ccModWheel]))
		case follow.Pedal:
			swept.Frequency = frequency.At(unipolar(e.keyboard.latest[ccFoot]))
		case follow.Voice:
			// Both the level and the vowel rise during a spoken "wah", and both open the filter.
			swept.Frequency = frequency.At(e.mic.input.Loudness() * dsp.Lerp(0.5, 1, e.mic.openness))
		}
		wah.Set(swept)
	}
	observe := func(t *telemetry.Telemetry) { t.Values[frequency.index] = float32(swept.Frequency) }
	return unit{process: wah.Process, tick: tick, observe: observe}
}
