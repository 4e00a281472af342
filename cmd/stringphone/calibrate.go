package main

import (
	"errors"
	"fmt"
	"io/fs"

	"github.com/spf13/cobra"

	"stringphone/internal/file/atomicfile"
	"stringphone/internal/live"
	"stringphone/internal/settings"
)

func newCalibrateCommand() *cobra.Command {
	var flags audioFlags
	var reset bool
	cmd := &cobra.Command{
		Use:   "calibrate",
		Short: "Fit the microphone's level and the gate to your voice and room",
		Long: `Listen to the room and then to you, and save a trim and a gate offset in the
settings. They apply to every preset in live play, and never to render.`,
		Example: "  stringphone calibrate\n" +
			"  stringphone calibrate --audio-in Scarlett --mic-channel 2\n" +
			"  stringphone calibrate --reset",
		Args: noArgs(flagsOnly),
		RunE: func(cmd *cobra.Command, _ []string) (err error) {
			path := settings.Path()
			if path == "" {
				return errors.New("there is no folder for the settings; set HOME")
			}
			s, warnings := settings.Load(path)
			warn(cmd, warnings...)
			if err := atomicfile.Check(path); err != nil && !errors.Is(err, fs.ErrNotExist) { // Save makes the folder.
				return err
			}
			s.Calibration = settings.Calibration{}
			if !reset {
				if s.Calibration, err = measureMicrophone(cmd, &flags, s); err != nil {
					return err
				}
			}
			if err := s.Save(path); err != nil {
				return err
			}
			return output(cmd,
				fmt.Sprintf("trim %+.1f dB, gate offset %+.1f dB\n", s.Calibration.Trim, s.Calibration.GateOffset))
		},
	}
	flags.register(cmd)
	cmd.Flags().BoolVar(&reset, "reset", false, "remove the calibration")
	return cmd
}

func measureMicrophone(cmd *cobra.Command, flags *audioFlags, s settings.Settings) (settings.Calibration, error) {
	if _, err := flags.apply(cmd, &s.Audio); err != nil {
		return settings.Calibration{}, err
	}
	client, err := live.Listen(cmd.Context(), s)
	if err != nil {
		return settings.Calibration{}, err
	}
	defer client.Close()
	result, err := client.Measure(cmd.Context(), func(step live.Listening) {
		if step == live.ToRoom {
			report(cmd, fmt.Sprintf("keep quiet for %v", live.RoomTime))
		} else {
			report(cmd, fmt.Sprintf("now sing as you will in performance, for %v", live.PlayerTime))
		}
	})
	if cmd.Context().Err() != nil {
		err = errors.New("interrupted; the calibration is unchanged")
	}
	return result, err
}
