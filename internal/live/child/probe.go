package child

import (
	"stringphone/internal/device/audio"
	"stringphone/internal/device/ports"
	"stringphone/internal/live/link"
)

// probe answers a request about the devices, without playing on any.
func probe(r link.Request) (report link.Report) {
	system := audio.NewSystem(audio.Options{Want: r.Settings.Audio, Probe: true})
	defer system.Close()
	var err error
	switch r.Op {
	case link.List:
		devices, audioNotes := system.Devices()
		midi, midiNotes := ports.List()
		return link.Report{Devices: &link.Devices{Audio: devices, MIDI: midi, Notes: append(audioNotes, midiNotes...)}}
	case link.FindOutput:
		err = system.TryOutput()
	default:
		err = system.TryInput()
	}
	if err != nil {
		return link.Report{Exit: err.Error()}
	}
	return link.Report{Exit: link.Found}
}
