// Package card describes Linux's sound cards from /proc and /sys. It opens no
// device, so it also sees those that another program is using. On other systems
// it finds nothing.
package card

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
)

// PCM is one audio device of a card: hw:Card,Device.
type PCM struct {
	Card, Device   int
	CardName, Name string
	// Playback and Capture are nil for a direction that the device does not have.
	Playback, Capture *Use
}

// Use is how some program is using one direction of a device. It is zero while that is free.
type Use struct {
	Busy           bool
	Channels, Rate int
}

var (
	cardLine = regexp.MustCompile(`(?m)^ *(\d+) \[.*?\]: .*? - (.*)$`)
	usbPort  = regexp.MustCompile(`/(\d+-[\d.]+):\d+\.\d+$`)
)

// PCMs lists the audio devices of every card.
func PCMs() (list []PCM) {
	for _, line := range cardLine.FindAllStringSubmatch(read("/proc/asound/cards"), -1) {
		number, _ := strconv.Atoi(line[1]) // the pattern allows only digits
		folders, _ := filepath.Glob(fmt.Sprintf("/proc/asound/card%d/pcm*[pc]", number))
		for _, folder := range folders {
			info := read(folder + "/info")
			device, _ := strconv.Atoi(field(info, "device"))
			if n := len(list); n == 0 || list[n-1].Card != number || list[n-1].Device != device {
				list = append(list, PCM{Card: number, Device: device, CardName: line[2], Name: field(info, "name")})
			}
			use := &Use{}
			if field(info, "subdevices_avail") == "0" {
				settings := read(folder + "/sub0/hw_params")
				use.Busy = true
				use.Channels, _ = strconv.Atoi(field(settings, "channels"))
				_, _ = fmt.Sscan(field(settings, "rate"), &use.Rate)
			}
			if pcm := &list[len(list)-1]; strings.HasSuffix(folder, "p") {
				pcm.Playback = use
			} else {
				pcm.Capture = use
			}
		}
	}
	return list
}

// Present reports whether a card is still plugged in.
func Present(card int) bool {
	_, err := os.Stat(fmt.Sprintf("/dev/snd/controlC%d", card))
	return err == nil
}

// Place tells a card from its twin. For a USB device it is the socket, which
// stays the same from one plugging to the next, unlike the card's number.
func Place(card int) string {
	path, _ := filepath.EvalSymlinks(fmt.Sprintf("/sys/class/sound/card%d/device", card))
	if port := usbPort.FindStringSubmatch(path); port != nil {
		return "USB port " + port[1]
	}
	return fmt.Sprint("card ", card)
}

// read returns "" for a file that is not there.
func read(path string) string {
	data, _ := os.ReadFile(path)
	return string(data)
}

// field returns the value on the line "key: value".
func field(text, key string) string {
	for line := range strings.Lines(text) {
		if value, ok := strings.CutPrefix(line, key+": "); ok {
			return strings.TrimSpace(value)
		}
	}
	return ""
}
