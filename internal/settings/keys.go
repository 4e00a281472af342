package settings

import (
	"fmt"
	"math"
	"math/bits"
	"slices"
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
			channels("channel", &s.MIDI.Channels),
			choice("mpe", &s.MIDI.MPE.Zone, ZoneNames),
			integer("mpe_bend", "semitones", &s.MIDI.MPE.Bend, 1, MaxMPEBend),
			toggle("program_change", &s.MIDI.ProgramChange),
			texts("programs", &s.MIDI.Programs, MaxPrograms),
			bindings("bindings", &s.MIDI.Bindings),
		}},
		{"osc", []key{oscAddress("listen", &s.OSC)}},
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

// choice declares a key that holds one of some names. The field is its index.
func choice[T ~int](name string, field *T, names []string) key {
	return key{name, "", func(v *tomldoc.Value) error {
		i := slices.Index(names, strings.ToLower(strings.TrimSpace(v.Text)))
		if i < 0 {
			return v.Wrap(fmt.Errorf("%s must be one of %s", name, strings.Join(names, ", ")))
		}
		*field = T(i)
		return nil
	}, tomldoc.Quote(names[*field])}
}

// channels declares a key that holds one channel as a number, or a list of them as a string.
func channels(name string, field *Channels) key {
	var one int
	k := integer(name, "", &one, 1, MaxChannel)
	readNumber := k.read
	k.read = func(v *tomldoc.Value) (err error) {
		if v.Kind == tomldoc.Number {
			err = readNumber(v)
			*field = 1 << max(one-1, 0)
			return err
		}
		*field, err = ParseChannels(v.Text)
		if err != nil {
			return v.Wrap(fmt.Errorf("%s: %w", name, err))
		}
		return nil
	}
	k.text = field.String()
	if bits.OnesCount16(uint16(*field)) != 1 {
		k.text = tomldoc.Quote(k.text)
	}
	return k
}

func oscAddress(name string, field *string) key {
	return key{name, "a port, or HOST:PORT", func(v *tomldoc.Value) error {
		*field = v.Text
		_, err := OSCAddress(v.Text)
		if err != nil {
			return v.Wrap(fmt.Errorf("%s: %w", name, err))
		}
		if v.Kind == tomldoc.Number {
			return nil
		}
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
	const highestNumber = 127
	highest := highestNumber
	if b.Sender == Controller {
		highest = MaxController
	}
	return []key{
		text("target", &b.Target),
		integer(senderNames[b.Sender], "", &b.Number, 0, highest),
		integerOr(All, "channel", "", &b.Channel, 1, MaxChannel),
		choice("mode", &b.Mode, ModeNames),
	}
}

func bindings(name string, field *[]Binding) key {
	write := func(b Binding) string {
		var pairs []string
		for _, k := range b.keys() {
			if k.name != "mode" || b.Mode != Absolute {
				pairs = append(pairs, k.name+" = "+k.text)
			}
		}
		return "{" + strings.Join(pairs, ", ") + b.unknown + "}"
	}
	return list(name, field, maxBindings, write, func(v *tomldoc.Value) (b Binding, err error) {
		sender := slices.IndexFunc(senderNames, func(name string) bool { return v.Get(name) != nil })
		if v.Get("target") == nil || sender < 0 {
			return b, v.Wrap(fmt.Errorf("write a binding as {target = %q, controller = 7}", Master))
		}
		b.Sender = Sender(sender)
		unknown, err := readKeys(v.Items, b.keys())
		for _, item := range unknown {
			b.unknown += ", " + item.Pair()
		}
		b.Target = strings.ToLower(b.Target)
		return b, err
	})
}
