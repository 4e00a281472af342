//go:build !nojack

package audio

import (
	"errors"
	"slices"
	"strings"

	"stringphone/internal/device/jack"
	"stringphone/internal/device/patch"
)

// jackDrivers returns the drivers of a JACK server and of PipeWire, which share an API.
func jackDrivers() []*driver {
	var pipeWire []backend
	tried := false
	connectOnce := func(s *System) []backend {
		if !tried {
			tried, pipeWire = true, connectPipeWire(s)
		}
		return pipeWire
	}
	connectJACK := func(s *System) []backend {
		if jack.System().IsPipeWire() {
			return connectOnce(s)
		}
		b := newJACKBackend(s, jack.System())
		if b == nil {
			return nil
		}
		b.list = b.clients
		return []backend{b}
	}
	return []*driver{{apis: []string{JACK}, connect: connectJACK}, {apis: []string{PipeWire}, connect: connectOnce}}
}

// jackBackend is a JACK server or PipeWire. It has one client, and so one stream.
type jackBackend struct {
	library *jack.Library
	client  *jack.Client
	keeper  *patch.Keeper
	list    func() []device
	asked   int // frames in a period; 0 if the server alone decides
}

// newJACKBackend returns nil if the library's server is not running.
func newJACKBackend(s *System, library *jack.Library) *jackBackend {
	name := library.AudioClient()
	if s.Probe {
		name += "-probe"
	}
	b := &jackBackend{library: library, client: library.Open(name), keeper: s.Keeper}
	if b.client == nil {
		return nil
	}
	if b.keeper == nil {
		b.keeper = patch.NewKeeper(patch.Patch{})
	}
	s.closers = append(s.closers, b.client.Close)
	return b
}

func (b *jackBackend) api() string {
	if b.library.IsPipeWire() {
		return PipeWire
	}
	return JACK
}

func (*jackBackend) hotplug() bool { return true }

func (*jackBackend) duplex(_, _ *device) bool { return true }

func (b *jackBackend) devices() ([]device, error) {
	if !b.client.Alive() {
		return nil, errors.New("its server has gone")
	}
	return b.list(), nil
}

// clients lists each client of a JACK server as a device. Only hardware can be the default.
func (b *jackBackend) clients() (devices []device) {
	rate := b.client.Rate()
	add := func(port string, input bool) {
		client, short, _ := strings.Cut(port, ":")
		if ours(client) {
			return
		}
		d := device{name: client, input: input, rate: rate, extra: !b.client.Physical(port)}
		if input && strings.HasPrefix(short, "monitor_") {
			d.name, d.monitor, d.extra = "Monitor of "+client, true, true
		}
		d.id = d.name
		i := slices.IndexFunc(devices, func(known device) bool { return known.id == d.id && known.input == input })
		if i < 0 {
			i = len(devices)
			devices = append(devices, d)
		}
		devices[i].ports = append(devices[i].ports, port)
		devices[i].channels++
	}
	for _, port := range b.client.Destinations(jack.Audio) {
		add(port, false)
	}
	for _, port := range b.client.Sources(jack.Audio) {
		add(port, true)
	}
	for _, input := range []bool{false, true} {
		if d := find(devices, input, ""); d != nil {
			d.isDefault = true
		}
	}
	return devices
}

// ours reports a running StringPhone, which the server shows like any other client.
func ours(client string) bool { return strings.HasPrefix(strings.ToLower(client), "stringphone") }
