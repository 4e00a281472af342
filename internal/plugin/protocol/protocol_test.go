package protocol

import (
	"bytes"
	"flag"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"stringphone/internal/file/atomicfile"
	"stringphone/presets"
)

var update = flag.Bool("update", false, "give the new parameters their slots")

func TestEveryParameterHasItsSlotOnFile(t *testing.T) {
	var file strings.Builder
	for _, s := range Slots {
		fmt.Fprintln(&file, s.ID, s.Travel.Min, s.Travel.Max, s.Travel.Taper)
	}
	if *update {
		if err := atomicfile.Write("slots.txt", []byte(file.String())); err != nil {
			t.Fatal(err)
		}
	} else if file.String() != slotFile {
		t.Error("a parameter has no line in slots.txt: run make generate")
	}
	if len(Slots) > MaxSlots {
		t.Errorf("%d slots do not fit in a block", len(Slots))
	}
}

func TestANewParameterMovesNoSlot(t *testing.T) {
	// In this earlier release the chain had one parameter, with a smaller range.
	slots := readSlots("bypass 0 1 linear\nvoice_input 0 2 linear\nmpe_zone 0 2 linear\nreverb.mix 0 0.5 linear\n")
	if old := slots[3]; old.ID != "reverb.mix" || old.Travel.Max != 0.5 || old.Max != 1 || len(slots) != len(Slots) {
		t.Errorf("slot 3 of %d is %+v", len(slots), old)
	}
}

func TestEachSlotMakesItsOwnLV2Symbol(t *testing.T) {
	symbols := strings.Fields("voice left right events notices latency freewheel enabled")
	for _, s := range Slots {
		symbol := strings.ReplaceAll(s.ID, ".", "_")
		if slices.Contains(symbols, symbol) || !regexp.MustCompile(`^[a-z]\w*$`).MatchString(symbol) {
			t.Errorf("%s cannot be a port's symbol", symbol)
		}
		symbols = append(symbols, symbol)
	}
}

func TestAStateOfFormat1OpensWhole(t *testing.T) {
	state, err := os.ReadFile("../../../testdata/plugin/format1.toml")
	if err != nil {
		t.Fatal(err)
	}
	for range 2 { // and again after it is saved
		sound, file, err := ReadState(state)
		if err != nil {
			t.Fatal(err)
		}
		p, err := sound.Preset(file)
		if err != nil || p.Name != "Glass in a project" || p.Model() != "modal" || p.Get("reverb.mix") != 0.125 ||
			len(p.Routes) != 2 || len(p.Object.Modes) != 2 || !strings.Contains(p.Tuning.Scale, "3/2") ||
			sound.Values[SlotBypass] != 0 || sound.Values[SlotVoice] != VoiceRouted || sound.Values[SlotMPE] != 2 {
			t.Fatalf("%v: options %v in\n%s", err, sound.Values[:3], state)
		}
		if desktop, warnings, err := presets.Parse("state", state); err != nil || warnings != nil || !desktop.Equal(p) {
			t.Errorf("the desktop app reads another preset: %v %v", warnings, err)
		}
		state, err = sound.State(file)
		if err != nil || bytes.Count(state, []byte(optionMark)) != 2 {
			t.Fatalf("%v:\n%s", err, state)
		}
	}
}

func TestAnOptionOfALaterReleaseIsPassedOver(t *testing.T) {
	sound, _, err := ReadState(
		[]byte("format = 1\n# plug-in: colour = red\n# plug-in: bypass = on\n# plug-in: mpe_zone = both"))
	if err != nil || sound.Values[SlotBypass] != 1 || sound.Values[SlotMPE] != 0 {
		t.Error(err, sound.Values[:3])
	}
}
