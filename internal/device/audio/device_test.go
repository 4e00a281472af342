package audio

import (
	"errors"
	"slices"
	"testing"

	"stringphone/internal/device/card"
)

// desk has a built-in card and two USB microphones of one make, the first of which is busy.
func desk() []device {
	free, busy := &card.Use{}, &card.Use{Busy: true, Channels: 1, Rate: 44100}
	pcms := []card.PCM{
		{Card: 90, Device: 0, CardName: "HDA Intel", Name: "Analog", Playback: free, Capture: free},
		{Card: 90, Device: 3, CardName: "HDA Intel", Name: "HDMI 0", Playback: free},
		{Card: 91, CardName: "Snowball", Name: "USB Audio", Capture: busy},
		{Card: 92, CardName: "Snowball", Name: "USB Audio", Capture: free},
	}
	var listed []device
	for input, names := range map[bool][]string{
		false: {"HDA Intel: Analog (hw:90,0)", "HDA Intel: HDMI 0 (hw:90,3)", "sysdefault", "surround51", "pulse",
			"default"},
		true: {"HDA Intel: Analog (hw:90,0)", "Snowball: Audio (hw:92,0)", "sysdefault", "pulse", "default"},
	} {
		for _, name := range names {
			listed = append(listed,
				device{name: name, id: name, input: input, channels: 2, isDefault: name == "default"})
		}
	}
	return alsaDevices(listed, pcms, func(bool) int { return 90 })
}

func TestOnlyEquipmentIsListed(t *testing.T) {
	var got []string
	for _, d := range Equipment(append(describe(ALSA, desk()), Device{API: "oss", Name: "/dev/dsp"})) {
		got = append(got, d.Name)
	}
	want := []string{
		"HDA Intel: Analog", "HDA Intel: HDMI 0", "Snowball (card 91)", "Snowball (card 92)",
		"HDA Intel: Analog, shared",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestNewAndOldNamesChooseTheMicrophone(t *testing.T) {
	for name, want := range map[string]string{
		"": "default", "default": "default", "pulse": "pulse", "hw:92,0": "Snowball: Audio (hw:92,0)",
		"Snowball (card 92)":         "Snowball: Audio (hw:92,0)",
		"Snowball: Audio (hw:92,0)":  "Snowball: Audio (hw:92,0)",
		"HDA Intel: Analog (hw:1,0)": "HDA Intel: Analog (hw:90,0)", // the card's number has changed
		"intel":                      "HDA Intel: Analog (hw:90,0)",
	} {
		if got := find(desk(), true, name); got == nil || got.id != want {
			t.Errorf("%q: got %+v", name, got)
		}
	}
}

func TestABusyMicrophoneIsNotReplacedByItsTwin(t *testing.T) {
	for name, want := range map[string]error{
		"Snowball: Audio (hw:91,0)": errBusy, "Snowball (card 91)": errBusy, "snow": errBusy, "firewire": errAbsent,
	} {
		e := endpoint{input: true, wanted: name}
		e.resolve(desk())
		if e.device != nil || !errors.Is(e.err, want) {
			t.Errorf("%q: got %+v, %v", name, e.device, e.err)
		}
	}
}

func TestAnUnpluggedDeviceIsNotReplacedByItsTwin(t *testing.T) {
	twins := func() []device {
		return []device{{name: "USB", id: "a", place: "a", channels: 2},
			{name: "USB", id: "b", place: "b", channels: 2}}
	}
	e := endpoint{wanted: "usb"}
	e.resolve(tellTwinsApart(twins()))
	e.resolve(tellTwinsApart(twins()[1:]))
	if e.device != nil {
		t.Errorf("the sound went to %+v", e.device)
	}
	if d := find(tellTwinsApart(twins()[1:]), false, "USB (b)"); d == nil {
		t.Error("a twin's saved name is lost once it is alone")
	}
}

func TestAMonitorMustBeNamedAsOne(t *testing.T) {
	monitor := device{name: "Monitor of Speakers", id: "speakers.monitor", input: true, monitor: true, extra: true}
	monitor.isDefault = true
	for name, want := range map[string]bool{"": false, "speakers": false, "speakers.monitor": true, "monitor": true} {
		if got := find([]device{monitor}, true, name) != nil; got != want {
			t.Errorf("%q: chosen is %v", name, got)
		}
	}
}
