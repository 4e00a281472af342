// Package ports listens to live MIDI: the system's ports, JACK's ports, raw
// devices and FIFOs, as they come and go. It needs cgo.
package ports

import (
	"errors"
	"time"

	"stringphone/midiin"
)

// clientName is how other programs see this one.
const clientName = "StringPhone"

// Port is a source of MIDI. Name goes into settings.MIDI.Inputs.
type Port struct {
	API   string `json:"api"` // alsa, coremidi, winmm, jack or raw
	Name  string `json:"name"`
	Extra bool   `json:"extra"` // it repeats another port, or only passes messages on
}

// Event is a message from a source, or the end of that source's messages.
type Event struct {
	Source int       // differs from port to port
	Time   time.Time // when it was played; from JACK, up to a period ahead
	midiin.Message
	SysEx []byte // the body of a system exclusive message; valid until the handler returns
	// Gone means that the source was unplugged, has lost messages or has stopped its
	// active sensing: release whatever it holds. Message is then empty.
	Gone bool
	Lost bool // with Gone: messages came faster than they could be read
}

// A driver is one of the system's ways to MIDI. Its methods are called from one thread.
type driver interface {
	api() string
	// scan connects if need be, and returns the ports.
	scan() ([]port, error)
	open(port) (connection, error)
	close()
}

type connection interface {
	alive() bool
	// close also has the port's notes released.
	close()
}

var errBusy = errors.New("in use by another program")

// List returns the ports that are there now, and says why any kind is absent.
func List() (list []Port, notes []string) {
	all := drivers(nil)
	found, problems := scanAll(all)
	for _, d := range all {
		d.close()
	}
	for _, p := range found {
		repeated := p.bridge && p.repeatsAny(found)
		list = append(list, Port{p.driver.api(), p.name, repeated || p.through})
	}
	haveSystem := problems[0] == nil
	for _, path := range rawDevices() {
		list = append(list, Port{"raw", path, haveSystem})
	}
	for _, problem := range problems {
		if problem != nil {
			notes = append(notes, problem.Error())
		}
	}
	return list, notes
}

// drivers returns the system's own driver first. With a nil hub they only list ports.
func drivers(h *hub) []driver { return append([]driver{systemDriver(h)}, jackDrivers(h)...) }

// scanAll returns the ports of every driver, and each driver's error.
func scanAll(drivers []driver) (all []port, problems []error) {
	for _, d := range drivers {
		found, err := d.scan()
		for i := range found {
			found[i].driver = d
		}
		all, problems = append(all, tellTwinsApart(found)...), append(problems, err)
	}
	return all, problems
}
