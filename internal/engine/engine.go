package engine

import (
	"fmt"

	"stringphone/fx"
	"stringphone/internal/dsp"
	"stringphone/voice"
)

// Engine is the instrument.
type Engine struct {
	rate    float64
	clock   dsp.Clock
	sound   *Sound
	machine Machine
	track   Track

	params   parameters
	routing  routing
	keyboard keyboard
	meters   meters

	mic        microphone
	synth      *voice.Synth
	body       *fx.Body
	formant    *fx.Formant
	drive      *fx.Drive
	wah        *fx.Wah
	compressor *fx.Compressor
	reverb     *fx.Reverb
	limiter    *fx.Limiter

	mute, dry, output, master dsp.Ramp
	settings                  settings
	span                      dsp.Stereo // aligned for the vector kernels, as the host's blocks may not be
}

// New makes an engine at a rate from MinRate to MaxRate.
func New(rate int, sound *Sound) (*Engine, error) {
	if rate < MinRate || rate > MaxRate {
		return nil, fmt.Errorf("a rate of %d Hz is out of range: use %d to %d", rate, MinRate, MaxRate)
	}
	hz := float64(rate)
	e := &Engine{
		rate: hz, clock: dsp.NewClock(hz), mic: newMicrophone(hz), meters: newMeters(),
		body: fx.NewBody(hz), formant: fx.NewFormant(hz), drive: fx.NewDrive(hz), wah: fx.NewWah(hz),
		compressor: fx.NewCompressor(hz), reverb: fx.NewReverb(hz), limiter: fx.NewLimiter(hz),
	}
	e.span = dsp.NewStereo(e.clock.Period)
	e.params = newParameters(float64(e.clock.Period)/hz, sound)
	e.synth = voice.New(hz, e.params.get)
	e.keyboard.init(e)
	e.adopt(sound)
	e.configure() // for keys that land on the very first frame
	return e, nil
}

// Process makes one block of any length. in is mono, and as long as left and
// right. events are in order of Frame.
func (e *Engine) Process(in, left, right []float32, events []Event) {
	for at := 0; at < len(left); {
		for ; len(events) > 0 && events[0].Frame <= at; events = events[1:] {
			e.handle(events[0])
		}
		until := len(left)
		if len(events) > 0 {
			until = min(until, events[0].Frame)
		}
		n := e.clock.Next(until - at)
		if e.clock.Phase == 0 {
			e.tick()
		}
		e.chain(in[at:at+n], e.span[0][:n], e.span[1][:n])
		copy(left[at:], e.span[0][:n])
		copy(right[at:], e.span[1][:n])
		at += n
	}
	for _, late := range events {
		e.handle(late)
	}
}

// chain is the signal chain, for a span within one control period.
func (e *Engine) chain(in, left, right []float32) {
	phase := e.clock.Phase
	dry, sung := e.mic.process(in, phase, &e.meters)

	e.synth.Process(sung, left, right)
	e.body.Process(left, right)
	e.formant.Process(left, right)
	e.drive.Process(left, right)
	e.wah.Process(left, right)
	scale(left, right, &e.mute, phase)
	add(left, right, dry, &e.dry, phase)
	e.compressor.Process(left, right)
	e.reverb.Process(left, right)
	scale(left, right, &e.output, phase)
	e.meters.hearInstrument(left, right)

	if e.track != nil {
		e.track.Mix(left, right)
	}
	scale(left, right, &e.master, phase)
	e.limiter.Process(left, right)
	e.meters.hearOutput(left, right, e.limiter)
}

func add(left, right, mono []float32, gain *dsp.Ramp, phase int) {
	if !gain.Holds(0) {
		dsp.Accumulate(left, mono, gain.From(phase))
		dsp.Accumulate(right, mono, gain.From(phase))
	}
}

func scale(left, right []float32, gain *dsp.Ramp, phase int) {
	if !gain.Holds(1) {
		dsp.Scale(left, left, gain.From(phase))
		dsp.Scale(right, right, gain.From(phase))
	}
}

func (e *Engine) handle(event Event) {
	if e.track == nil || !e.track.Event(event.Message) {
		e.keyboard.handle(event.Message)
	}
}

// Load changes to another sound without a click. Held notes carry on.
func (e *Engine) Load(sound *Sound) {
	e.adopt(sound)
	e.params.resend()
}

func (e *Engine) adopt(sound *Sound) {
	e.sound = sound
	for i, value := range sound.values {
		e.params.set(i, value)
	}
	e.routing.load(e)
	e.synth.SetObject(sound.objectRoot, sound.object)
	e.keyboard.retune()
}

// Set changes one parameter, by its index in presets.Params.
func (e *Engine) Set(param int, value float64) { e.params.set(param, value) }

// SetMachine changes the machine's settings.
func (e *Engine) SetMachine(m Machine) {
	e.machine = m
	// These make any preset answer the keys, and ring for long enough to be heard.
	const pluck, decay = 0.8, 1.5
	e.params.setFloor("exciter.pluck", pluck, m.NoMic)
	e.params.setFloor("string.decay", decay, m.NoMic)
	e.settings.current = false
}

// SetTrack sets the backing track; nil removes it.
func (e *Engine) SetTrack(t Track) { e.track = t }

// Panic silences every note and the reverb within 50 ms, and resets the controllers.
func (e *Engine) Panic() { e.keyboard.panic() }

// ReleaseAll lets go of every key and pedal.
func (e *Engine) ReleaseAll() { e.keyboard.releaseAll() }

// Silent reports whether the instrument has stopped sounding.
func (e *Engine) Silent() bool {
	const longestEcho = 0.25 // s
	return e.synth.Sounding() == 0 && float64(e.meters.quiet) > longestEcho*e.rate
}
