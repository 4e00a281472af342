package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"stringphone/internal/device/audio"
	"stringphone/internal/settings"
)

// audioFlags choose the sound devices, over those in the settings.
type audioFlags struct{ settings.Audio }

func (f *audioFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.API, "audio-api", "",
		"audio system `NAME`: pipewire, jack, pulseaudio, alsa, coreaudio, wasapi…")
	flags.StringVar(&f.Input, "audio-in", "", "microphone: a part of its `NAME`, or none")
	flags.StringVar(&f.Output, "audio-out", "", "output: a part of its `NAME`")
	flags.IntVar(&f.Rate, "rate", 0, "sample rate in `HZ` (default: the device's own)")
	flags.IntVar(&f.Buffer, "buffer", 0, "block size in `FRAMES` (default 128)")
	flags.IntVar(&f.MicChannel, "mic-channel", 0,
		"the microphone's input channel `N`, from 1 (default: the louder of the first two)")
}

// apply puts the flags that were given into a, and reports whether they chose the output.
func (f *audioFlags) apply(cmd *cobra.Command, a *settings.Audio) (chosen bool, err error) {
	given := cmd.Flags().Changed
	if api := strings.ToLower(f.API); given("audio-api") && api != a.API {
		if !slices.Contains(audio.APIs(), api) {
			return false,
				usageError{fmt.Errorf("--audio-api %s: use one of %s", f.API, strings.Join(audio.APIs(), ", "))}
		}
		if a.API != "" {
			*a = a.Defaults() // the saved names belong to another API
		}
		a.API = api
	} else if given("audio-out") && !given("audio-api") {
		a.API = "" // look for the name on every API
	}
	if given("audio-in") {
		a.Input, a.MicChannel = settings.Name(f.Input), 0
	}
	if given("audio-out") {
		a.Output = f.Output
	}
	for _, n := range []struct {
		flag             string
		value, low, high int
		field            *int
	}{
		{"rate", f.Rate, settings.MinRate, settings.MaxRate, &a.Rate},
		{"buffer", f.Buffer, settings.MinBuffer, settings.MaxBuffer, &a.Buffer},
		{"mic-channel", f.MicChannel, 1, settings.MaxMicChannel, &a.MicChannel},
	} {
		if !given(n.flag) {
			continue
		}
		if err := checkRange(n.flag, n.value, n.low, n.high, ""); err != nil {
			return false, err
		}
		*n.field = n.value
	}
	return given("audio-api") || given("audio-out"), nil
}
