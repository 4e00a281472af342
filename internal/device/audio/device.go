package audio

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// Device is a microphone, an output or both. API and Name go into settings.Audio.
type Device struct {
	API           string `json:"api"`
	Name          string `json:"name"`
	Inputs        int    `json:"inputs"` // channels; 0 or a lower bound while the device is busy
	Outputs       int    `json:"outputs"`
	Rate          int    `json:"rate"` // its own, in Hz
	DefaultInput  bool   `json:"default_input"`
	DefaultOutput bool   `json:"default_output"`
	Busy          bool   `json:"busy"`  // another program holds it
	Extra         bool   `json:"extra"` // it is no piece of equipment: a plug-in, a monitor or a program
}

// device is one direction of a Device, as its back end knows it.
type device struct {
	name    string   // what a musician would call it
	id      string   // unique among the back end's devices of this direction
	aliases []string // other names that choose it, such as those of earlier releases
	place   string   // tells it from a twin

	input          bool
	channels, rate int
	isDefault      bool
	busy, extra    bool
	monitor        bool     // it repeats what an output plays
	desktop        bool     // it is an ALSA plug-in that leads to the desktop's sound server
	ports          []string // under JACK and PipeWire
}

// tellTwinsApart adds the place to the names that occur twice. Every device also
// answers to its name with its place, so that a saved choice outlives the twin.
func tellTwinsApart(devices []device) []device {
	type key struct {
		name  string
		input bool
	}
	count := map[key]int{}
	for _, d := range devices {
		count[key{d.name, d.input}]++
	}
	for i := range devices {
		d := &devices[i]
		if d.place == "" {
			continue
		}
		placed := fmt.Sprintf("%s (%s)", d.name, d.place)
		d.aliases = append(slices.Clip(d.aliases), d.name, placed)
		if count[key{d.name, d.input}] > 1 {
			d.name = placed
		}
	}
	return devices
}

// describe joins the input and the output of one name into a Device.
func describe(api string, devices []device) (list []Device) {
	for _, d := range devices {
		i := slices.IndexFunc(list, func(known Device) bool { return known.Name == d.name && known.Extra == d.extra })
		if i < 0 {
			i = len(list)
			list = append(list, Device{API: api, Name: d.name, Rate: d.rate, Extra: d.extra})
		}
		entry := &list[i]
		entry.Busy = entry.Busy || d.busy
		if d.input {
			entry.Inputs, entry.DefaultInput = d.channels, d.isDefault && !d.monitor
		} else {
			entry.Outputs, entry.DefaultOutput = d.channels, d.isDefault
		}
	}
	return list
}

// portAudioName matches what PortAudio calls a device of an ALSA card, which
// earlier releases saved: "Card: Device (hw:1,0)". The first number is the card's,
// and changes from one plugging to the next.
var portAudioName = regexp.MustCompile(`^(.*?): .*\((?:plug)?hw:(\d+),(\d+)\)$`)

// find returns the device that a name chooses, or nil. A busy device is found
// like any other, so that its twin never stands in for it.
func find(devices []device, input bool, name string) *device {
	tests := namedBy(name)
	if name == "" {
		tests = []func(*device) bool{
			func(d *device) bool { return d.isDefault && !d.monitor },
			func(d *device) bool { return !d.extra && !d.busy },
			func(d *device) bool { return !d.extra },
		}
	}
	for _, test := range tests {
		for i := range devices {
			if d := &devices[i]; d.input == input && test(d) {
				return d
			}
		}
	}
	return nil
}

// namedBy returns the tests of whether a name chooses a device, strictest first.
func namedBy(name string) []func(*device) bool {
	name = strings.ToLower(name)
	contains := func(text string) bool { return strings.Contains(strings.ToLower(text), name) }
	equals := func(text string) bool { return strings.EqualFold(text, name) }
	// A part of the loudspeakers' name must not turn them into the microphone.
	allowed := func(d *device) bool { return !d.monitor || strings.Contains(name, "monitor") }
	// sameCard compares names in PortAudio's form, but for their middle.
	sameCard := func(withNumber bool) func(*device) bool {
		want := portAudioName.FindStringSubmatch(name)
		return func(d *device) bool {
			got := portAudioName.FindStringSubmatch(strings.ToLower(d.id))
			return want != nil && got != nil && got[1] == want[1] && got[3] == want[3] &&
				(!withNumber || got[2] == want[2])
		}
	}
	return []func(*device) bool{
		func(d *device) bool { return equals(d.name) || equals(d.id) },
		func(d *device) bool { return slices.ContainsFunc(d.aliases, equals) },
		sameCard(true),
		sameCard(false),
		func(d *device) bool { return !d.extra && contains(d.name) },
		func(d *device) bool { return allowed(d) && (contains(d.name) || contains(d.id)) },
	}
}
