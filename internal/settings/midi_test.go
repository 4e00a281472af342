package settings

import (
	"reflect"
	"strings"
	"testing"
)

func TestListsOfChannels(t *testing.T) {
	for text, want := range map[string]string{
		"1-9,11-16": "1-9,11-16", " 3 ": "3", "ALL": "all", "16, 2 – 3,1": "1-3,16", "1-16": "1-16",
		"": "", "0": "", "17": "", "5-2": "", "1,": "", "1-2-3": "", "-1": "", "drums": "",
	} {
		if got, err := ParseChannels(text); (err != nil) != (want == "") || err == nil && got.String() != want {
			t.Errorf("%q gives %v: %v", text, got, err)
		}
	}
}

func TestOSCIsOnTheLoopbackAddressUnlessAHostIsNamed(t *testing.T) {
	for text, want := range map[string]string{
		"9000": "127.0.0.1:9000", ":9000": "127.0.0.1:9000", "0.0.0.0:9000": "0.0.0.0:9000", "[::1]:1": "[::1]:1",
		"": "", "Off": "",
	} {
		if got, err := OSCAddress(text); got != want || err != nil {
			t.Errorf("%q gives %q: %v", text, got, err)
		}
	}
	for _, text := range []string{"0", "65536", "on", "127.0.0.1", "a:b", "-1"} {
		if got, err := OSCAddress(text); err == nil {
			t.Errorf("%q gives %q", text, got)
		}
	}
}

func TestActionsModesAndOSCAreStored(t *testing.T) {
	s, warnings, err := Parse("s", []byte(`[osc]
listen = 9000
[midi]
channel = "1-9,11-16"
mpe = "Lower"
bindings = [
  {target = "Panic", key = 127, channel = 10},
  {target = "next-preset", program = 0},
  {target = "master", controller = 7, mode = "14-bit"},
]`))
	want := MIDI{Channels: NoDrums, MPE: MPE{LowerZone, DefaultMPEBend}, Bindings: []Binding{
		{Target: "panic", Sender: Key, Number: 127, Channel: 10},
		{Target: "next-preset", Sender: Program},
		{Target: Master, Number: 7, Mode: FourteenBit},
	}}
	for range 2 {
		if err != nil || warnings != nil || s.OSC != "9000" || !reflect.DeepEqual(s.MIDI, want) {
			t.Fatalf("got %+v, %q, %v", s, warnings, err)
		}
		s, warnings, err = Parse("s", s.Marshal())
	}
	_, warnings, _ = Parse("s", []byte(`midi.bindings = [{target = "master", key = 1}, {target = "pannic", key = 2}]`))
	all := strings.Join(warnings, "\n")
	if !strings.Contains(all, "only a controller") || !strings.Contains(all, "panic?") {
		t.Errorf("the warnings are %q", warnings)
	}
}
