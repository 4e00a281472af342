package child

import (
	"stringphone/internal/device/audio"
	"stringphone/internal/device/ports"
	"stringphone/internal/live/link"
	"stringphone/internal/settings"
)

// probeName keeps a look at the devices from taking the instrument's JACK name.
const probeName = audio.ClientName + "-probe"

func list() *link.Devices {
	var devices link.Devices
	if system, err := audio.Start(probeName); err != nil {
		devices.Notes = append(devices.Notes, err.Error())
	} else {
		devices.Audio = system.Devices()
		system.Close()
	}
	found, notes := ports.List()
	for _, port := range found {
		devices.MIDI = append(devices.MIDI, link.MIDIPort(port))
	}
	devices.Notes = append(devices.Notes, notes...)
	return &devices
}

// tryOutput finds out whether the chosen output would open.
func tryOutput(want settings.Audio) error {
	system, err := audio.Start(probeName)
	if err != nil {
		return err
	}
	defer system.Close()
	want.Input = settings.None
	_, err = system.Open(want)
	return err
}

// tryMic finds out whether the chosen microphone would open.
func tryMic(want settings.Audio) error {
	system, err := audio.Start(probeName)
	if err != nil {
		return err
	}
	defer system.Close()
	return system.TryInput(want)
}

func outcome(err error) string {
	if err != nil {
		return err.Error()
	}
	return link.Found
}
