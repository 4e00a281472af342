package main

import (
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"stringphone/internal/device/audio"
	"stringphone/internal/live"
)

func newDevicesCommand() *cobra.Command {
	var asJSON, all bool
	cmd := &cobra.Command{
		Use:   "devices",
		Short: "List the audio devices and MIDI inputs",
		Long: `List the audio devices and MIDI inputs that are there now, each once. Any part
of a name will do for play's --audio-in, --audio-out and --midi-in.`,
		Example: "  stringphone devices\n  stringphone devices --all --json",
		Args:    noArgs(flagsOnly),
		RunE: func(cmd *cobra.Command, _ []string) error {
			devices, err := live.ListDevices(cmd.Context())
			if err != nil {
				return err
			}
			if !all {
				devices.Audio = audio.Equipment(devices.Audio)
				devices.MIDI = slices.DeleteFunc(devices.MIDI, func(p live.MIDIPort) bool { return p.Extra })
			}
			if asJSON {
				return outputJSON(cmd, live.Devices{
					Audio: orEmpty(devices.Audio), MIDI: orEmpty(devices.MIDI), Notes: orEmpty(devices.Notes),
				})
			}
			for _, note := range devices.Notes {
				report(cmd, note)
			}
			return outputTable(cmd, slices.Concat(audioRows(devices.Audio), [][]string{nil}, midiRows(devices.MIDI)))
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	cmd.Flags().BoolVar(&all, "all", false, "also list plug-ins, monitors, programs and every other way to a device")
	return cmd
}

func audioRows(devices []live.AudioDevice) [][]string {
	if len(devices) == 0 {
		return [][]string{{"No audio devices. Plug one in, or start the sound server."}}
	}
	rows := [][]string{{"AUDIO DEVICE", "API", "IN", "OUT", "RATE", "DEFAULT"}}
	for _, d := range devices {
		var roles []string
		if d.DefaultInput {
			roles = append(roles, "in")
		}
		if d.DefaultOutput {
			roles = append(roles, "out")
		}
		last := strings.Join(roles, ", ")
		if d.Busy {
			last = strings.TrimSpace(last + " (in use)")
		}
		rows = append(rows, []string{
			d.Name, d.API, strconv.Itoa(d.Inputs), strconv.Itoa(d.Outputs), strconv.Itoa(d.Rate), last,
		})
	}
	return rows
}

func midiRows(ports []live.MIDIPort) [][]string {
	if len(ports) == 0 {
		return [][]string{{"No MIDI inputs."}}
	}
	rows := [][]string{{"MIDI INPUT", "API"}}
	for _, port := range ports {
		rows = append(rows, []string{port.Name, port.API})
	}
	return rows
}
