package audio

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"stringphone/internal/device/card"
)

// cardNumber returns the ALSA card that one of PortAudio's names belongs to, or -1.
func cardNumber(name string) int {
	parts := portAudioName.FindStringSubmatch(name)
	if parts == nil {
		return -1
	}
	number, _ := strconv.Atoi(parts[2]) // the pattern allows only digits
	return number
}

// alsaDevices improves on PortAudio's list. It gives the cards their own names,
// adds those that PortAudio left out because they are busy, and marks the plug-ins.
// defaultCard says which card the plug-in "default" leads to, or -1.
func alsaDevices(listed []device, pcms []card.PCM, defaultCard func(input bool) int) (devices []device) {
	for _, pcm := range pcms {
		for _, input := range []bool{false, true} {
			if d, ok := cardDevice(listed, pcms, pcm, input); ok {
				devices = append(devices, d)
			}
		}
	}
	devices = tellTwinsApart(devices)
	for _, d := range listed {
		if cardNumber(d.id) >= 0 && len(pcms) > 0 {
			continue
		}
		d.extra, d.desktop = cardNumber(d.id) < 0, slices.Contains(plugInNames, d.id)
		if d.id == "default" {
			number := defaultCard(d.input)
			onCard := func(c device) bool { return c.input == d.input && cardNumber(c.id) == number }
			if i := slices.IndexFunc(devices, onCard); number >= 0 && i >= 0 {
				d.name, d.desktop = devices[i].name+", shared", false
			}
			d.extra = d.desktop
		}
		devices = append(devices, d)
	}
	return devices
}

// cardDevice describes one direction of a PCM, unless it is neither usable nor busy.
func cardDevice(listed []device, all []card.PCM, pcm card.PCM, input bool) (d device, ok bool) {
	use := pcm.Playback
	if input {
		use = pcm.Capture
	}
	address := fmt.Sprintf("hw:%d,%d)", pcm.Card, pcm.Device)
	i := slices.IndexFunc(listed, func(d device) bool { return d.input == input && strings.HasSuffix(d.id, address) })
	switch {
	case i >= 0:
		d = listed[i]
	case use != nil && use.Busy:
		d = device{input: input, busy: true, channels: cmp.Or(use.Channels, 1), rate: use.Rate}
		d.id = fmt.Sprintf("%s: %s (%s", pcm.CardName, pcm.Name, address)
	default:
		return d, false
	}
	d.name, d.place = pcm.CardName, card.Place(pcm.Card)
	siblings := slices.DeleteFunc(slices.Clone(all), func(p card.PCM) bool { return p.Card != pcm.Card || p == pcm })
	if slices.ContainsFunc(siblings, func(p card.PCM) bool { return p.Name == pcm.Name }) {
		d.name += fmt.Sprintf(": %s %d", pcm.Name, pcm.Device+1)
	} else if len(siblings) > 0 {
		d.name += ": " + pcm.Name
	}
	return d, true
}
