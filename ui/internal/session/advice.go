package session

import (
	"cmp"
	"slices"

	"stringphone/internal/live"
	"stringphone/internal/settings"
	"stringphone/internal/telemetry"
	"stringphone/presets"
	"stringphone/ui/internal/look"
)

// Remedy is a set of buttons that go with a piece of advice.
type Remedy int

// The remedies.
const (
	TryDemo Remedy = 1 << iota
	OpenSettings
	Calibrate
	Unmute
)

// Severity says how much attention advice needs.
type Severity int

// The severities.
const (
	Playing Severity = iota
	Waiting          // the instrument is ready, and it is the player's turn
	Trouble
)

// Advice says why the instrument is silent and what to do, or else how to play it.
type Advice struct {
	Text     string
	Severity Severity
	Remedy   Remedy
}

// Situation is all that bears on whether there is sound.
type Situation struct {
	Status    live.Status
	Telemetry *telemetry.Telemetry
	Preset    *presets.Preset
	Master    float64 // dB
	Sounding  bool
	InPlugin  bool // the devices are a DAW's
}

// inaudible is a gain in dB at which a player would think the sound was off.
const inaudible = -45

// Advise returns the first cause of silence, going back along the signal path from the loudspeaker.
func (s Situation) Advise() Advice {
	advice := s.firstCause()
	if s.InPlugin {
		advice.Remedy &= Unmute
	}
	return advice
}

func (s Situation) firstCause() Advice {
	status := s.Status
	switch {
	case status.State == live.Starting:
		return Advice{Text: "Starting the sound…", Severity: Waiting}
	case status.State == live.Restarting:
		reason := cmp.Or(look.Sentence(status.Reason), "The engine is restarting. Your sound is kept.")
		return Advice{reason, Trouble, OpenSettings}
	case status.State == live.NoDevice:
		reason := cmp.Or(look.Sentence(status.Reason), "There is no output device. Connect one.")
		return Advice{reason, Trouble, OpenSettings | TryDemo}
	case status.Listening != live.NotListening:
		return Advice{Text: "The output is silent while the microphone is being listened to.", Severity: Waiting}
	case s.Master <= settings.MasterParam().Min || s.Master <= inaudible && !s.Sounding:
		return Advice{Text: "The master volume is down. Raise Master, at the top right.", Severity: Trouble}
	case status.Guard.Excess > 0:
		return Advice{Text: status.Guard.Advice(), Severity: Trouble}
	case s.Telemetry.DryMuted:
		return Advice{"Panic has muted the dry voice. Play a key to bring it back.", Waiting, Unmute}
	case status.Demo:
		return Advice{Text: "The demo sings and plays through this sound. Move sliders or change preset while it runs."}
	case s.Sounding:
		return Advice{Text: cmp.Or(status.Guard.Advice(), s.Preset.Description, "Playing.")}
	}
	if cause := s.mutedBy(); cause != "" {
		return Advice{Text: cause, Severity: Trouble}
	}
	return s.nextAction()
}

// mutedBy names a setting of the preset that lets nothing through.
func (s Situation) mutedBy() string {
	p := s.Preset
	blended, _ := presets.Lookup("exciter.voice")
	switch {
	case p.Get("output.gain") <= inaudible:
		return "This preset's output is turned down. Raise Gain in Output."
	case p.Get("env.level") <= inaudible:
		return "This preset's notes are turned down. Raise Level in Envelope, or play the control that is routed to it."
	case !NeedsVoice(p) || s.Status.NoMic != "":
		return ""
	case !micExcites(p):
		return "Nothing sets the notes ringing. Raise Mic or Keys in Exciter."
	case blended.AppliesTo(p.Model()) && p.Get("exciter.voice")+p.Get("exciter.breath")+p.Get("exciter.tone") == 0:
		return "The microphone has no way in. Raise Voice, Breath or Tone in Exciter."
	}
	return ""
}

// panicAdvice ends the advice for a silence that a MIDI volume of 0 could also explain.
const panicAdvice = "Panic resets a MIDI volume that is down."

// nextAction returns advice on what the player must do to make a sound.
func (s Situation) nextAction() Advice {
	p, t := s.Preset, s.Telemetry
	isHeld := func(n telemetry.Note) bool { return n.Held }
	held := slices.Contains(t.KeysDown[:], true) || slices.ContainsFunc(t.Notes[:t.NoteCount], isHeld)
	voiced := micExcites(p) && s.Status.NoMic == ""
	silent := voiced && s.Status.MicSilent && (!held || NeedsVoice(p))
	rubbed := p.Model() == "wall" || p.Model() == "rub" || p.Model() == "modal" && p.Get("modal.action") > 0
	switch {
	case !held && micExcites(p) && !voiced:
		return Advice{look.Sentence(s.Status.NoMic), Waiting, OpenSettings | TryDemo}
	case silent && s.InPlugin:
		return Advice{Text: "No signal comes from the Voice input. Check its track in your DAW.", Severity: Waiting}
	case silent:
		return Advice{"No signal comes from the microphone. Unmute it, or choose another in Settings.",
			Trouble, OpenSettings | TryDemo}
	case !held && voiced && Follows(p):
		return Advice{"Follow is on. Sing a note, or hold keys and sing into them.", Waiting, Calibrate}
	case voiced && remembers(p) && (!held || !t.GateOpen):
		return Advice{"Make a short noise first, then play it from the keys before it fades.", Waiting, TryDemo}
	case !held && voiced && NeedsVoice(p):
		return Advice{"No key is held. This preset needs a voice: hold a chord, then sing or speak.", Waiting, TryDemo}
	case !held && voiced:
		return Advice{"No key is held. Hold a chord, then sing or speak into it.", Waiting, TryDemo}
	case !held:
		return Advice{"No key is held. Play below, or on a MIDI or computer keyboard.", Waiting, TryDemo}
	case p.Get("env.sustain") == 0:
		return Advice{Text: "Sustain is 0, so each note ends after its decay. Play again, or raise Sustain.",
			Severity: Waiting}
	case t.NoteCount == 0 && p.Tuning != presets.Tuning{}:
		return Advice{Text: "This tuning leaves that key silent. Play another, or change the tuning in Keys.",
			Severity: Waiting}
	case voiced && !t.GateOpen && NeedsVoice(p):
		return Advice{"This preset needs a voice, and the gate is closed. Sing louder, or lower Gate.",
			Waiting, Calibrate}
	case voiced && t.GateOpen:
		return Advice{"The voice is too faint for these notes. Sing louder or raise Gain; " + panicAdvice,
			Waiting, Calibrate}
	case rubbed:
		return Advice{Text: "Nothing is moving. Keep dragging, or raise Speed; " + panicAdvice, Severity: Waiting}
	case voiced:
		return Advice{"The held notes have died away, and the gate is closed. Sing into them, or play them again.",
			Waiting, Calibrate}
	}
	return Advice{Text: "The held notes have died away. Play them again; " + panicAdvice, Severity: Waiting}
}
