//go:build !nojack

package ports

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"stringphone/internal/device/jack"
	"stringphone/internal/device/pipewire"
)

const (
	publicSlot = 0           // the port that the player connects things to
	jackRetry  = time.Second // between attempts to reach a server
)

// jackDriver gives each source an input port of its own, so that unplugging one
// releases only its notes. It uses a JACK server if one runs, and otherwise PipeWire.
type jackDriver struct {
	hub     *hub
	client  *jack.Client
	tried   time.Time
	senders []string // those connected to the public port at the last scan
	slots   [jack.MaxPorts]atomic.Pointer[source]
}

func jackDrivers(h *hub) []driver { return []driver{&jackDriver{hub: h}} }

func (*jackDriver) api() string { return "jack" }

func (j *jackDriver) connect() {
	if time.Since(j.tried) < jackRetry {
		return
	}
	j.tried = time.Now()
	open := func(library *jack.Library) *jack.Client {
		if j.hub == nil {
			return library.Open(library.MIDIClient() + "-probe")
		}
		return library.Open(library.MIDIClient())
	}
	if !jack.System().IsPipeWire() {
		j.client = open(jack.System())
	}
	if j.client == nil && pipewire.Running() {
		j.client = open(jack.PipeWire())
	}
	if j.client == nil || j.hub == nil {
		return
	}
	j.slots[publicSlot].Store(j.hub.newSource())
	if j.client.RunMIDI(j.receive) != nil {
		j.close()
	}
}

func (j *jackDriver) receive(slot int, at time.Time, data []byte) {
	switch to := j.slots[slot].Load(); {
	case to == nil:
	case len(data) == 0:
		to.lost()
	default:
		to.receive(at, data)
	}
}

// scan finds no ports while there is no server, which on most desks is no fault.
func (j *jackDriver) scan() (ports []port, err error) {
	if j.client != nil && !j.client.Alive() {
		j.close()
	}
	if j.client == nil {
		j.connect()
	}
	if j.client == nil {
		return nil, nil
	}
	j.watchSenders()
	for _, name := range j.client.Sources(jack.MIDI) {
		p := port{id: name, name: name, bridge: j.bridge(name), patched: slices.Contains(j.senders, name)}
		if p.bridge {
			p.aliases = j.client.Aliases(name)
		}
		for _, destination := range j.client.Connections(name) {
			if j.bridge(destination) {
				p.feeds = append(append(p.feeds, destination), j.client.Aliases(destination)...)
			}
		}
		ports = append(ports, p)
	}
	return ports, nil
}

// bridge reports a port that may stand for one of ALSA's: those of a2jmidid, of
// PipeWire and of jackd's own -X drivers.
func (j *jackDriver) bridge(name string) bool {
	return strings.HasPrefix(name, "a2j:") || strings.HasPrefix(name, "Midi-Bridge:") || j.client.Physical(name)
}

// watchSenders releases the public port's notes when a sender leaves it.
func (j *jackDriver) watchSenders() {
	if j.hub == nil {
		return
	}
	public, err := j.client.MIDIPort(publicSlot, "in")
	if err != nil {
		return
	}
	now := j.client.Connections(public)
	if slices.ContainsFunc(j.senders, func(name string) bool { return !slices.Contains(now, name) }) {
		j.slots[publicSlot].Load().gone()
	}
	j.senders = now
}

func (j *jackDriver) open(p port) (connection, error) {
	for slot := range j.slots {
		if j.slots[slot].Load() != nil {
			continue
		}
		own, err := j.client.MIDIPort(slot, fmt.Sprint("keyboard_", slot))
		if err != nil {
			return nil, err
		}
		c := jackConnection{j, j.client, slot, j.hub.newSource(), p.id, own}
		j.slots[slot].Store(c.source)
		if !j.client.Plug(c.from, c.to, true) {
			c.close()
			break
		}
		return c, nil
	}
	return nil, errors.New("JACK refused the connection")
}

func (j *jackDriver) close() {
	if j.client == nil {
		return
	}
	j.client.Close()
	j.client, j.senders = nil, nil
	for slot := range j.slots {
		if source := j.slots[slot].Swap(nil); source != nil {
			source.gone()
		}
	}
}

type jackConnection struct {
	driver   *jackDriver
	client   *jack.Client // closed unless it is still the driver's
	slot     int
	source   *source
	from, to string
}

func (c jackConnection) alive() bool {
	return c.client == c.driver.client && slices.Contains(c.client.Connections(c.to), c.from)
}

func (c jackConnection) close() {
	if c.driver.slots[c.slot].CompareAndSwap(c.source, nil) {
		c.client.Plug(c.from, c.to, false)
		c.source.gone()
	}
}
