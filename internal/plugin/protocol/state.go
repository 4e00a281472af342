package protocol

import (
	"bytes"
	"fmt"
	"math"
	"strings"

	"stringphone/presets"
)

// firstPreset is the factory preset of a new instance.
const firstPreset = "stringphone"

// optionMark begins a line of a saved state that holds one of the plug-in's own options. To the desktop app it is a
// comment, so the state is a preset file too.
const optionMark = "# plug-in: "

// stateName stands for the file's name in errors.
const stateName = "the project's StringPhone sound"

// Hold copies a preset's values into their slots.
func (s *Sound) Hold(p *presets.Preset) {
	for i, slot := range Slots {
		if slot.Index != NotInPreset {
			s.Values[i] = p.Get(slot.ID)
		}
	}
}

// Preset returns the preset of a file, with these values in place of the file's.
func (s *Sound) Preset(file []byte) (*presets.Preset, error) {
	p, _, err := presets.Parse(stateName, file)
	for i := 0; i < len(Slots) && err == nil; i++ {
		if Slots[i].Index != NotInPreset {
			err = p.Set(Slots[i].ID, Slots[i].Clamp(s.Values[i]))
		}
	}
	return p, err
}

// Clamp returns the nearest value that the parameter takes, or its default for NaN.
func (s *Slot) Clamp(value float64) float64 {
	if math.IsNaN(value) {
		return s.Default
	}
	if s.Integer {
		value = math.Round(value)
	}
	return min(max(value, s.Min), s.Max)
}

// State returns what a project saves for these values and the rest of a preset file.
func (s *Sound) State(file []byte) ([]byte, error) {
	p, err := s.Preset(file)
	if err != nil {
		return nil, err
	}
	state := p.Marshal()
	for i, slot := range Slots {
		if value := slot.Clamp(s.Values[i]); slot.Index == NotInPreset && value != slot.Default {
			state = fmt.Appendf(state, "%s%s = %s\n", optionMark, slot.ID, slot.Format(value))
		}
	}
	return state, nil
}

// ReadState undoes State. It takes any preset file, and for none it gives a new instance's sound.
func ReadState(state []byte) (s Sound, file []byte, err error) {
	if len(state) == 0 {
		entry, err := presets.Library{}.Open(firstPreset)
		if err != nil {
			return s, nil, err
		}
		state = entry.Preset.Marshal()
	}
	for line := range bytes.Lines(state) {
		option, isOption := strings.CutPrefix(string(line), optionMark)
		if isOption {
			s.readOption(option)
		} else {
			file = append(file, line...)
		}
	}
	p, _, err := presets.Parse(stateName, file)
	if err == nil {
		s.Hold(p)
	}
	return s, file, err
}

// readOption passes over an option or a choice of a later release, so that the sound still opens.
func (s *Sound) readOption(line string) {
	id, text, _ := strings.Cut(line, " = ")
	for i, slot := range Slots {
		if slot.Index != NotInPreset || slot.ID != id {
			continue
		}
		if value, err := slot.Parse(text); err == nil {
			s.Values[i] = value
		}
	}
}

// Convert answers one KindState or KindSound.
func Convert(conn *Conn) error {
	kind, payload, err := conn.Receive()
	if err != nil {
		return err
	}
	var sound Sound
	var text []byte
	if kind == KindState {
		sound, text, err = ReadState(payload)
	} else {
		text, err = sound.State(Take(payload, &sound))
	}
	if err != nil {
		return err
	}
	return conn.Send(KindSound, Bytes(&sound), text)
}
