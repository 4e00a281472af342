package session

import (
	"slices"
	"strings"
	"testing"

	"stringphone/internal/howl"
	"stringphone/internal/live"
	"stringphone/internal/telemetry"
	"stringphone/presets"
)

func TestEachSilenceHasItsOwnExplanation(t *testing.T) {
	hold := func(s *Situation) { s.Telemetry.KeysDown[60], s.Telemetry.NoteCount = true, 1 }
	set := func(id string, value float64) func(*Situation) {
		return func(s *Situation) {
			if err := s.Preset.Set(id, value); err != nil {
				t.Fatal(err)
			}
		}
	}
	guard := func(state howl.State, excess uint8) func(*Situation) {
		return func(s *Situation) { s.Status.Guard, s.Sounding = howl.Status{State: state, Excess: excess}, true }
	}
	noDevice := func(s *Situation) { s.Status.State, s.Sounding = live.NoDevice, true }
	model, _ := presets.Lookup("model")
	type changes = []func(*Situation)
	for want, changes := range map[string]changes{
		"No key is held. This preset needs a voice": {},
		"No key is held. Play":                      {set("exciter.mic", 0), set("exciter.pluck", 1)},
		"Follow is on":                              {set("keys.follow", 1)},
		"Make a short noise first":                  {set("exciter.memory", 1)},
		"restarting":                                {hold, func(s *Situation) { s.Status.State = live.Restarting }},
		"no output device":                          {noDevice},
		"master volume":                             {hold, func(s *Situation) { s.Master = -60 }},
		"until you sing. Turn down by 10 dB":        {guard(howl.Holding, 10)},
		"howl guard is cancelling":                  {guard(howl.Cancelling, 0)},
		"muted the dry voice":                       {func(s *Situation) { s.Telemetry.DryMuted = true }},
		"being listened to":                         {func(s *Situation) { s.Status.Listening = live.ToRoom }},
		"Plug one in.":                              {func(s *Situation) { s.Status.NoMic = "plug one in" }},
		"No signal comes from the microphone":       {hold, func(s *Situation) { s.Status.MicSilent = true }},
		"needs a voice, and the gate is closed":     {hold},
		"too faint":                                 {hold, func(s *Situation) { s.Telemetry.GateOpen = true }},
		"Raise Mic or Keys":                         {hold, set("exciter.mic", 0)},
		"Raise Voice, Breath or Tone":               {hold, set("exciter.voice", 0)},
		"Raise Gain in Output":                      {hold, set("output.gain", -60)},
		"Raise Level in Envelope":                   {hold, set("env.level", -48)},
		"Sustain is 0":                              {hold, set("env.sustain", 0)},
		"Keep dragging": {hold, set("model", float64(slices.Index(model.Choices, "wall"))),
			set("exciter.pluck", 1)},
		"died away": {hold, set("exciter.pluck", 1)},
		"leaves that key silent": {hold, func(s *Situation) {
			s.Telemetry.NoteCount, s.Preset.Tuning.Keymap = 0, "a map"
		}},
		"Hum softly.": {func(s *Situation) { s.Sounding, s.Preset.Description = true, "Hum softly." }},
	} {
		s := Situation{Telemetry: &telemetry.Telemetry{}, Preset: &presets.Preset{}}
		s.Status.State = live.Running
		for _, change := range changes {
			change(&s)
		}
		if got := s.Advise().Text; !strings.Contains(got, want) {
			t.Errorf("want %q, got %q", want, got)
		}
	}
}
