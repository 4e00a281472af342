package main

import (
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"stringphone/internal/live"
)

func newDevicesCommand() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "devices",
		Short: "List the audio devices and MIDI inputs",
		Long: `List the audio devices and MIDI inputs that are there now. Any part of a name
will do for play's --audio-in, --audio-out and --midi-in.`,
		Example: "  stringphone devices\n  stringphone devices --json",
		Args:    noArgs(flagsOnly),
		RunE: func(cmd *cobra.Command, _ []string) error {
			devices, err := live.ListDevices(cmd.Context())
			if err != nil {
				return err
			}
			if asJSON {
				return outputJSON(cmd, live.Devices{Audio: orEmpty(devices.Audio), MIDI: orEmpty(devices.MIDI), Notes: orEmpty(devices.Notes)})
			}
			for _, note := range devices.Notes {
				report(cmd, note)
			}
			return outputTable(cmd, deviceRows(devices))
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	return cmd
}

func deviceRows(devices *live.Devices) [][]string {
	rows := [][]string{{"No audio devices. Plug one in, or start the sound server."}}
	if len(devices.Audio) > 0 {
		rows[0] = []string{"AUDIO DEVICE", "API", "IN", "OUT", "RATE", "DEFAULT"}
	}
	for _, d := range devices.Audio {
		var roles []string
		if d.DefaultInput {
			roles = append(roles, "in")
		}
		if d.DefaultOutput {
			roles = append(roles, "out")
		}
		rows = append(rows, []string{d.Name, d.API, strconv.Itoa(d.Inputs), strconv.Itoa(d.Outputs), strconv.Itoa(d.Rate), strings.Join(roles, ", ")})
	}
	if len(devices.MIDI) == 0 {
		return append(rows, nil, []string{"No MIDI inputs."})
	}
	rows = append(rows, nil, []string{"MIDI INPUT", "API"})
	for _, port := range devices.MIDI {
		rows = append(rows, []string{port.Name, port.API})
	}
	return rows
}
