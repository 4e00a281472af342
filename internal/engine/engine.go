// Package engine is the whole instrument as one block function: the microphone
// and timed commands go in, and stereo comes out. It touches no device and no file.
//
// New allocates. Every method of Engine belongs to the audio thread, and none
// allocates, locks or blocks.
//
// Controls move at ticks, which lie on a fixed grid of about 2.7 ms (the control
// period) counted from the first frame. Gains are ramped from one tick to the next.
package engine

import (
	"fmt"
	"math"

	"stringphone/fx"
	"stringphone/internal/command"
	"stringphone/internal/dsp"
	"stringphone/midiin"
	"stringphone/voice"
)

// The supported sample rates, in Hz.
const (
	MinRate = 22050
	MaxRate = 192000
)

// Event is a command at a frame of the block.
//
// A command acts on its own frame, after the events before it in the list. A
// note starts there. A parameter or a preset is set there, so a note later in the
// list starts with the new tuning, routes and unsmoothed parameters, such as the
// model. A smoothed parameter starts its glide at the first tick on or after the
// frame, and that is also when notes and effects that already sound respond. The
// ticks ignore the host's blocks, so the output does not depend on their size.
type Event struct {
	Frame int
	command.Command
}

// Machine holds the settings of the player's equipment, which survive a preset
// change. Its zero value changes nothing.
type Machine struct {
	Trim       float64 // dB, added to input.gain
	GateOffset float64 // dB, added to input.gate; the gate comes after gain and trim
	Master     float64 // dB, just before the limiter; -60 and below is silence
	NoMic      bool    // there is no microphone, so parameters keep to their presets.Param.NoMicMin
}

// Track is a backing track. Its methods run on the audio thread.
type Track interface {
	// Event shows the track a MIDI message, in time order with Mix. If the
	// track takes it, as a cue key, the instrument does not play it.
	Event(m midiin.Message) (taken bool)
	// Mix adds the track's next frames to the instrument's sound in left and right.
	Mix(left, right []float32)
	// Stop fades the track out, as a panic demands.
	Stop()
	// Transport returns the tempo, and the position of the next frame that Mix will add. It is zero if there is none.
	Transport() command.Transport
}

// Engine is the instrument.
type Engine struct {
	rate        float64
	clock       dsp.Clock
	sound       *command.Sound
	track       Track
	trackSounds bool // the track added something to the latest span; kept only while Follow is on
	drySounds   bool // the output holds the dry voice

	metronome *metronome

	params   *parameters
	routing  *routing
	pipeline *pipeline
	keyboard *keyboard
	mic      *microphone
	synth    *voice.Synth
	modes    []voice.Mode // room to convert a preset's learned object
	mute     mute
	master   float32 // amplitude
	limiter  *fx.Limiter
	meters   meters

	chain []unit
	span  dsp.Stereo // aligned for the vector kernels, which the host's blocks may not be
}

// New makes an engine at a sample rate from MinRate to MaxRate.
func New(rate int, sound *command.Sound) (*Engine, error) {
	if rate < MinRate || rate > MaxRate {
		return nil, fmt.Errorf("a rate of %d Hz is out of range: use %d to %d", rate, MinRate, MaxRate)
	}
	hz := float64(rate)
	e := &Engine{rate: hz, clock: dsp.NewClock(hz), master: 1, limiter: fx.NewLimiter(hz), meters: newMeters()}
	e.span, e.modes = dsp.NewStereo(e.clock.Period), make([]voice.Mode, maxModes)
	e.params = newParameters(e.period(), sound.Values)
	e.synth = e.params.newSynth(hz)
	e.metronome = newMetronome(e)
	e.keyboard = newKeyboard(e)
	e.pipeline = newPipeline(e)
	e.keyboard.reset()
	e.mic = newMicrophone(e)
	e.routing = newRouting(e)
	e.chain = e.newChain()
	e.load(sound)
	return e, nil
}

// period returns the control period in seconds.
func (e *Engine) period() float64 { return float64(e.clock.Period) / e.rate }

// Process makes one block of any length, even 0. in is mono, and as long as left
// and right. events are in order of Frame; any past the end act after the last frame.
func (e *Engine) Process(in, left, right []float32, events []Event) {
	for at := 0; at < len(left); {
		for ; len(events) > 0 && events[0].Frame <= at; events = events[1:] {
			e.execute(events[0].Command)
		}
		until := len(left)
		if len(events) > 0 {
			until = min(until, events[0].Frame)
		}
		e.clock.Next(0)
		if e.clock.Phase == 0 {
			e.tick()
		}
		// A span ends at the next event, step of the arpeggio or tick, whichever comes first.
		n := e.clock.Next(e.pipeline.advance(until - at))
		e.mic.process(in[at : at+n])
		for i := range e.chain {
			e.chain[i].process(e.span[0][:n], e.span[1][:n])
		}
		e.pipeline.follower.listen(e.span[0][:n], e.span[1][:n])
		copy(left[at:], e.span[0][:n])
		copy(right[at:], e.span[1][:n])
		e.metronome.frame += int64(n)
		at += n
	}
	for _, late := range events {
		e.execute(late.Command)
	}
	e.pipeline.update()
}

// tick advances every control by one control period.
func (e *Engine) tick() {
	e.metronome.chooseTempo()
	e.routing.tick()
	changed := e.params.tick()
	e.keyboard.tick(changed)
	e.mic.tick()
	e.pipeline.follower.tick()
	for i := range e.chain {
		if tick := e.chain[i].tick; tick != nil {
			tick()
		}
	}
}

func (e *Engine) execute(c command.Command) {
	switch c.Kind {
	case command.KindMIDI:
		taken := e.track != nil && e.track.Event(c.Message)
		if !taken {
			e.keyboard.setTouch(c.Message, c.Touch)
			e.pipeline.handle(c.Message)
		}
	case command.KindParam:
		e.params.set(c.Param, c.Value)
		e.applyUnsmoothed()
	case command.KindPreset:
		if c.Sound != nil {
			e.load(c.Sound)
		}
	case command.KindAction:
		e.perform(c.Action)
	case command.KindSetup:
		e.keyboard.setUp(c.Setup, c.Value)
	case command.KindTransport:
		e.metronome.follow(c.Transport)
	case command.KindSync:
		e.metronome.synchronise(c)
	}
}

func (e *Engine) perform(action command.Action) {
	switch action {
	case command.Panic:
		e.panic()
	case command.Unmute:
		e.mute.dry = false
	case command.ReleaseAll:
		e.keyboard.releaseAll()
	case command.Reset:
		e.keyboard.reset()
	case command.TapTempo:
		e.metronome.tap()
	}
}

// maxModes is the most modes that a valid preset's object has.
const maxModes = 32

func (e *Engine) load(sound *command.Sound) {
	e.sound = sound
	for i, m := range sound.Object.Modes {
		e.modes[i] = voice.Mode{Frequency: m.Frequency, Decay: m.Decay, Gains: m.Gains}
	}
	e.synth.SetObject(dsp.HzOf(float64(sound.Object.Root)), e.modes[:len(sound.Object.Modes)])
	e.params.load(sound.Values)
	e.routing.load(sound.Routes)
	e.params.applyUnsmoothed()
	e.keyboard.reload()
}

// applyUnsmoothed gives effect, between two ticks, to the parameters that do not glide.
func (e *Engine) applyUnsmoothed() {
	changed := e.params.applyUnsmoothed()
	if changed {
		e.keyboard.restoreRoutes()
	}
}

// SetMachine changes the machine's settings.
func (e *Engine) SetMachine(m Machine) {
	const silent = -60 // dB
	e.master = 0
	if m.Master > silent {
		e.master = float32(dsp.Gain(m.Master))
	}
	e.mic.trim, e.mic.gateOffset = dsp.Gain(m.Trim), m.GateOffset
	e.params.setNoMic(m.NoMic)
	e.applyUnsmoothed()
}

// SetTrack sets the backing track; nil removes it.
func (e *Engine) SetTrack(t Track) { e.track, e.metronome.track = t, t }

// Latency returns the frames by which the output lags the input and the events.
// It is the limiter's look-ahead, and depends on the sample rate alone.
func (e *Engine) Latency() int { return e.limiter.Latency() }

// Value returns the parameter at an index in presets.Params as it was last set,
// before smoothing, routes and Machine.NoMic. A host saves this as its state.
// Unlike the other methods, it may be called from any thread.
func (e *Engine) Value(param int) float64 {
	return math.Float64frombits(e.params.list[param].requested.Load())
}

// Transport returns the host's tempo, and its position at the next frame to be processed. See also Tempo.
func (e *Engine) Transport() command.Transport { return e.metronome.hostTransport() }

// Silent reports whether the instrument has stopped sounding.
func (e *Engine) Silent() bool {
	const longestGap = 0.25 // s between the reverb's reflections
	return e.synth.Sounding() == 0 && float64(e.meters.silentFrames) > longestGap*e.rate && !e.Echoing()
}
