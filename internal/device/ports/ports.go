// Package ports listens to live MIDI: the system's ports, JACK's ports, raw
// devices and FIFOs, as they come and go. Its JACK client also serves to keep
// the player's patch. It needs cgo.
package ports

import (
	"regexp"
	"strings"
	"time"

	"stringphone/internal/device/patch"
	"stringphone/midiin"
)

// clientName is how other programs see this one.
const clientName = "StringPhone"

// Port is a source of MIDI.
type Port struct {
	API  string // alsa, coremidi, winmm, jack or raw
	Name string // without the numbers that change from one plugging to the next
}

// Event is a message from a source, or the end of that source's messages.
type Event struct {
	Source int       // differs from port to port
	Time   time.Time // when it was played; from JACK, up to a period ahead
	midiin.Message
	// Gone means that the source was unplugged or has lost messages: release
	// whatever it holds. Message is then empty.
	Gone bool
}

// A driver is one of the system's ways to MIDI. Its methods are called from one
// thread.
type driver interface {
	api() string
	// scan connects if need be, and returns the full names of the ports.
	scan() ([]string, error)
	open(name string, to *source) (connection, error)
	close()
}

// wired is a driver whose server lets the player rewire the instrument.
type wired interface {
	graph() patch.Graph // nil if there is none now
}

type connection interface {
	alive() bool
	close() // only once its port has gone
}

// List returns the ports that are there now, and says why any kind is absent.
func List() (ports []Port, notes []string) {
	for _, d := range drivers(nil) {
		names, err := d.scan()
		if err != nil {
			notes = append(notes, err.Error())
		}
		for _, name := range names {
			ports = append(ports, Port{d.api(), stable(name)})
		}
		d.close()
	}
	for _, path := range rawDevices() {
		ports = append(ports, Port{"raw", path})
	}
	return ports, notes
}

// drivers offer a port for other programs to send to, unless virtual is nil.
func drivers(virtual func() *source) []driver {
	return append([]driver{&system{virtual: virtual}}, jackDrivers(virtual)...)
}

var alsaAddress = regexp.MustCompile(` \d+:\d+$`)

func stable(name string) string { return alsaAddress.ReplaceAllString(name, "") }

// matches reports whether the user's words pick a port.
func matches(wanted, name string) bool {
	return strings.Contains(strings.ToLower(name), strings.ToLower(stable(wanted)))
}

// bridged reports a JACK port that repeats one of the system's.
func bridged(name string) bool {
	return strings.HasPrefix(name, "a2j:") || strings.HasPrefix(name, "Midi-Bridge:")
}
