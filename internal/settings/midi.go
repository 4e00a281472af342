package settings

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"stringphone/midiin"
)

// MIDI chooses what is listened to, and what controllers and program changes do.
type MIDI struct {
	Inputs        []string // ports, raw devices or FIFOs; empty is every port
	Channels      Channels
	MPE           MPE
	Bindings      []Binding
	ProgramChange bool
	Programs      []string // names for presets.Library.Open; the first is MIDI program 0, shown as 1
}

// Ports reports whether every MIDI port is to be opened, and returns the inputs that are named
// besides.
func (m MIDI) Ports() (all bool, names []string) {
	all = len(m.Inputs) == 0
	for _, name := range m.Inputs {
		switch Name(name) {
		case All:
			all = true
		case None:
		default:
			names = append(names, name)
		}
	}
	return all, names
}

// Channels is a set of MIDI channels, with a bit for each and channel 1 lowest. 0 stands for all of them.
type Channels uint16

// DrumChannel is where General MIDI has its drums, and NoDrums is every other channel.
const (
	DrumChannel          = 10
	NoDrums     Channels = 1<<MaxChannel - 1 - 1<<(DrumChannel-1)
)

// ParseChannels reads "all", or a list of channels and ranges such as "1-9,11-16".
func ParseChannels(text string) (set Channels, err error) {
	if strings.EqualFold(strings.TrimSpace(text), All) {
		return 0, nil
	}
	for part := range strings.SplitSeq(strings.ReplaceAll(text, "–", "-"), ",") {
		from, to, isRange := strings.Cut(part, "-")
		if !isRange {
			to = from
		}
		first, firstErr := strconv.Atoi(strings.TrimSpace(from))
		last, lastErr := strconv.Atoi(strings.TrimSpace(to))
		if firstErr != nil || lastErr != nil || first < 1 || first > last || last > MaxChannel {
			return 0, fmt.Errorf("use a channel from 1 to %d, a list such as %v, or %s", MaxChannel, NoDrums, All)
		}
		for channel := first; channel <= last; channel++ {
			set |= 1 << (channel - 1)
		}
	}
	return set, nil
}

// Has reports whether a channel from 1 to 16 is in the set.
func (c Channels) Has(channel int) bool { return c == 0 || c>>(channel-1)&1 != 0 }

// Passes reports whether a message is on one of the channels, or is a system message, which has none.
func (c Channels) Passes(m midiin.Message) bool {
	return m.Kind() == midiin.System || c.Has(m.Channel()+1)
}

// String is what ParseChannels reads.
func (c Channels) String() string {
	if c == 0 {
		return All
	}
	var parts []string
	for last := 1; last <= MaxChannel; last++ {
		if !c.Has(last) {
			continue
		}
		first := last
		for c.Has(last + 1) {
			last++
		}
		part := strconv.Itoa(first)
		if last > first {
			part += "-" + strconv.Itoa(last)
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, ",")
}

// MPE is the zone of a controller that does not announce its own, or did so before the program started.
type MPE struct {
	Zone Zone
	Bend int // the member channels' bend range, in semitones
}

// The bend range of MPE's member channels, in semitones.
const (
	DefaultMPEBend = 48
	MaxMPEBend     = 96
)

// Zone is an MPE zone that takes all 16 channels.
type Zone int

// The zones.
const (
	AutoZone  Zone = iota // none, until a controller sets one up
	LowerZone             // the master is channel 1
	UpperZone             // the master is channel 16
)

// ZoneNames names each Zone.
var ZoneNames = []string{"auto", "lower", "upper"}

// Messages returns what a controller would send to set the zone up: nothing, for AutoZone.
func (m MPE) Messages() []midiin.Message {
	const bendRange = 0 // its registered parameter
	if m.Zone == AutoZone {
		return nil
	}
	const member = 1 // in either zone
	return append(m.resize(MaxChannel-1), registered(member, bendRange, byte(m.Bend))...)
}

// End returns the messages that undo Messages.
func (m MPE) End() []midiin.Message {
	if m.Zone == AutoZone {
		return nil
	}
	return m.resize(0)
}

func (m MPE) resize(members byte) []midiin.Message {
	const zone = 6 // its registered parameter
	if m.Zone == UpperZone {
		return registered(MaxChannel-1, zone, members)
	}
	return registered(0, zone, members)
}

// registered returns the messages that set a registered parameter, and then select none.
func registered(channel int, parameter, value byte) []midiin.Message {
	const high, low, dataEntry, none = 101, 100, 6, 127
	cc := func(number, value byte) midiin.Message { return midiin.ControlChange.On(channel, number, value) }
	return []midiin.Message{cc(high, 0), cc(low, parameter), cc(dataEntry, value), cc(high, none), cc(low, none)}
}

// Binding makes a MIDI controller move a parameter, or a pedal, pad or key perform an action.
type Binding struct {
	Target  string // a parameter's ID, Master, or a name in command.Actions
	Channel int    // 1 to 16; 0 is any
	Sender  Sender
	Number  int  // of the controller, key or program, from 0
	Mode    Mode // for a Controller

	unknown string // further ", key = value" pairs
}

// Sender is the kind of message that a binding listens for. Only a Controller can move a parameter.
type Sender int

// The senders.
const (
	Controller Sender = iota
	Key
	Program
)

var senderNames = []string{"controller", "key", "program"}

// Mode says what a controller's values mean.
type Mode int

// The modes. Latching is for actions, and those between for parameters.
const (
	Absolute       Mode = iota // a position from 0 to 127, or a pedal that is down from 64
	FourteenBit                // the controller 32 higher gives seven more bits
	TwosComplement             // steps: 1 is up, and 127 down
	BinaryOffset               // steps: 65 is up, and 63 down
	SignedBit                  // steps: 1 is up, and 65 down
	Latching                   // a switch that sends on at one press, and off at the next
)

// ModeNames names each Mode.
var ModeNames = []string{"absolute", "14-bit", "twos-complement", "binary-offset", "signed-bit", "latching"}

// FineOffset is how far a 14-bit pair's second controller lies above its first, which is below this number.
const FineOffset = 32

// Binding returns the binding of a target.
func (m MIDI) Binding(target string) (Binding, bool) {
	i := slices.IndexFunc(m.Bindings, func(b Binding) bool { return b.Target == target })
	if i < 0 {
		return Binding{}, false
	}
	return m.Bindings[i], true
}

// Bind adds a binding in place of any with the same target or the same knob, pedal or key.
func (m *MIDI) Bind(b Binding) {
	m.Bindings = append(slices.DeleteFunc(slices.Clone(m.Bindings), func(old Binding) bool {
		return old.Target == b.Target || old.Channel == b.Channel && old.Sender == b.Sender && old.Number == b.Number
	}), b)
}

// SetMode changes the mode of a binding, which keeps its place in the list.
func (m *MIDI) SetMode(b Binding, mode Mode) {
	m.Bindings = slices.Clone(m.Bindings)
	if i := slices.Index(m.Bindings, b); i >= 0 {
		m.Bindings[i].Mode = mode
	}
}

// Unbind removes a target's bindings.
func (m *MIDI) Unbind(target string) {
	m.Bindings = slices.DeleteFunc(slices.Clone(m.Bindings), func(b Binding) bool { return b.Target == target })
}
