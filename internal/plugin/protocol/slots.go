package protocol

import (
	_ "embed"
	"fmt"
	"slices"
	"strings"

	"stringphone/internal/settings"
	"stringphone/presets"
)

// Slot is a parameter as a host knows it. Its index in Slots is its CLAP and VST3 ID, which never changes.
type Slot struct {
	presets.Param
	Index int // in presets.Params, or NotInPreset
	// Travel is the range and taper that the parameter had when it got its slot. VST3 and CLAP hosts store automation
	// as a share of it, so it stays even if the parameter's range grows.
	Travel presets.Param
}

// NotInPreset is the Index of an option of the plug-in itself.
const NotInPreset = -1

// The slots of the plug-in's own options.
const (
	SlotBypass = iota
	SlotVoice
	SlotMPE
)

// The choices of SlotVoice.
const (
	VoiceAuto = iota
	VoiceRouted
	VoiceNone
)

func options() []presets.Param {
	option := func(id, label, help string, choices ...string) presets.Param {
		return presets.Param{
			ID: id, Label: label, Help: help, Choices: choices,
			Max: float64(len(choices) - 1), Taper: presets.Linear, Integer: true,
		}
	}
	return []presets.Param{
		SlotBypass: option("bypass", "Bypass", "Passes the input to both outputs in place of the instrument.", "off",
			"on"),
		SlotVoice: option("voice_input", "Voice input", "With none, the keys pluck the strings. "+
			"Auto is none until the input first carries a signal.", "auto", "routed", "none"),
		SlotMPE: option("mpe_zone", "MPE zone", "Auto waits for a controller or the host to set a zone up.",
			settings.ZoneNames...),
	}
}

// slotFile has a line for each slot that was ever given out: its ID, minimum, maximum and taper.
// `make generate` adds the new parameters. No line may change, move or go.
//
//go:embed slots.txt
var slotFile string

// Slots lists the plug-in's parameters. Do not change it.
var Slots = readSlots(slotFile)

// readSlots puts the parameters that a file lacks after those that it has.
func readSlots(file string) (slots []Slot) {
	for _, p := range options() {
		slots = append(slots, Slot{p, NotInPreset, p})
	}
	for i, p := range presets.Params() {
		slots = append(slots, Slot{p, i, p})
	}
	for at, line := range slices.Collect(strings.Lines(file)) {
		var travel presets.Param
		_, err := fmt.Sscan(line, &travel.ID, &travel.Min, &travel.Max, &travel.Taper)
		from := slices.IndexFunc(slots, func(s Slot) bool { return s.ID == travel.ID })
		if err != nil || from < at {
			panic("slots.txt names no parameter, or one twice: " + line)
		}
		slot := slots[from]
		slot.Travel = travel
		slots = slices.Insert(slices.Delete(slots, from, from+1), at, slot)
	}
	return slots
}
