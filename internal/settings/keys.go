package settings

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"stringphone/internal/file/tomldoc"
)

// key is one line of the file, tied to the field that it reads and writes.
type key struct {
	name, comment string
	read          func(*tomldoc.Value) error
	text          string // the field's present value, as TOML
}

type section struct {
	name string // empty at the top level
	keys []key
}

// sections declares the file, in the order in which it is written.
func (s *Settings) sections() []section {
	return []section{
		{"", []key{
			decimal("master", "dB", &s.Master, minMaster, maxMaster),
			toggle("howl_guard", &s.HowlGuard),
		}},
		{"audio", []key{
			text("api", &s.Audio.API),
			text("input", &s.Audio.Input),
			text("output", &s.Audio.Output),
			integerOr("auto", "rate", "Hz", &s.Audio.Rate, MinRate, MaxRate),
			integer("buffer", "frames", &s.Audio.Buffer, MinBuffer, MaxBuffer),
			integerOr("auto", "mic_channel", "", &s.Audio.MicChannel, 1, MaxMicChannel),
		}},
		{"calibration", []key{
			decimal("trim", "dB", &s.Calibration.Trim, -MaxTrim, MaxTrim),
			decimal("gate_offset", "dB", &s.Calibration.GateOffset, -MaxGateOffset, MaxGateOffset),
		}},
		{"midi", []key{
			texts("inputs", &s.MIDI.Inputs, maxInputs),
			integerOr(All, "channel", "", &s.MIDI.Channel, 1, MaxChannel),
			toggle("program_change", &s.MIDI.ProgramChange),
			texts("programs", &s.MIDI.Programs, MaxPrograms),
			bindings("bindings", &s.MIDI.Bindings),
		}},
	}
}

const maxInputs, maxBindings = 64, 512

func decimal(name, unit string, field *float64, low, high float64) key {
	return key{name, unit, func(v *tomldoc.Value) (err error) {
		*field, err = v.Float(low, high)
		return err
	}, tomldoc.Float(*field)}
}

func integer(name, unit string, field *int, low, high int) key {
	return key{name, unit, func(v *tomldoc.Value) error {
		x, err := v.Float(float64(low), float64(high))
		if err == nil && x != math.Trunc(x) {
			err = v.Wrap(fmt.Errorf("%s = %s must be a whole number", name, v.Text))
		}
		*field = int(x)
		return err
	}, strconv.Itoa(*field)}
}

// integerOr declares a key that holds a whole number, or a word that stands for 0.
func integerOr(word, name, unit string, field *int, low, high int) key {
	k := integer(name, unit, field, low, high)
	number := k.read
	k.read = func(v *tomldoc.Value) error {
		switch {
		case v.Want(tomldoc.Number) == nil:
			return number(v)
		case v.Kind == tomldoc.String && strings.EqualFold(strings.TrimSpace(v.Text), word):
			*field = 0
			return nil
		}
		return v.Wrap(fmt.Errorf("%s must be %q or a number from %d to %d", name, word, low, high))
	}
	if *field == 0 {
		k.text = tomldoc.Quote(word)
	}
	return k
}

func toggle(name string, field *bool) key {
	return key{name, "", func(v *tomldoc.Value) error {
		switch strings.ToLower(v.Text) {
		case "true", "on":
			*field = true
		case "false", "off":
			*field = false
		default:
			return v.Wrap(fmt.Errorf("%s must be true or false", name))
		}
		return nil
	}, strconv.FormatBool(*field)}
}

func text(name string, field *string) key {
	return key{name, "", func(v *tomldoc.Value) error {
		*field = v.Text
		return v.Want(tomldoc.String)
	}, tomldoc.Quote(*field)}
}

func texts(name string, field *[]string, limit int) key {
	return list(name, field, limit, tomldoc.Quote, func(v *tomldoc.Value) (string, error) {
		return v.Text, v.Want(tomldoc.String)
	})
}

func list[T any](name string, field *[]T, limit int, write func(T) string, read func(*tomldoc.Value) (T, error)) key {
	var lines strings.Builder
	for _, item := range *field {
		lines.WriteString("\n  " + write(item) + ",")
	}
	if lines.Len() > 0 {
		lines.WriteString("\n")
	}
	return key{name, "", func(v *tomldoc.Value) error {
		if err := v.Want(tomldoc.Array); err != nil {
			return err
		}
		if len(v.Items) > limit {
			return v.Wrap(fmt.Errorf("%s has %d entries: the limit is %d", name, len(v.Items), limit))
		}
		*field = nil
		for _, entry := range v.Items {
			item, err := read(entry)
			if err != nil {
				return err
			}
			*field = append(*field, item)
		}
		return nil
	}, "[" + lines.String() + "]"}
}

func (b *Binding) keys() []key {
	return []key{
		text("target", &b.Target),
		integer("controller", "", &b.Controller, 0, MaxController),
		integerOr(All, "channel", "", &b.Channel, 1, MaxChannel),
	}
}

func bindings(name string, field *[]Binding) key {
	write := func(b Binding) string {
		var pairs []string
		for _, k := range b.keys() {
			pairs = append(pairs, k.name+" = "+k.text)
		}
		return "{" + strings.Join(pairs, ", ") + b.unknown + "}"
	}
	return list(name, field, maxBindings, write, func(v *tomldoc.Value) (b Binding, err error) {
		if v.Get("target") == nil || v.Get("controller") == nil {
			return b, v.Wrap(fmt.Errorf("write a binding as {target = %q, controller = 7}", Master))
		}
		unknown, err := readKeys(v.Items, b.keys())
		for _, item := range unknown {
			b.unknown += ", " + item.Pair()
		}
		b.Target = strings.ToLower(b.Target)
		return b, err
	})
}
