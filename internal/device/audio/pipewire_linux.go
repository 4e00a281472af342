//go:build !nojack

package audio

import (
	"cmp"
	"fmt"
	"os"
	"slices"

	"stringphone/internal/device/jack"
	"stringphone/internal/device/pipewire"
	"stringphone/internal/settings"
)

const installAdvice = "PipeWire answers in a few milliseconds only through its JACK library; " +
	"install the package pipewire-jack (on Ubuntu 22.04, pipewire-audio-client-libraries)"

// connectPipeWire gives no back end if PipeWire is not the desktop's sound
// server. Some desktops run it for video alone.
func connectPipeWire(s *System) []backend {
	watcher := pipewire.Watch()
	if watcher == nil {
		return nil
	}
	s.closers = append(s.closers, watcher.Close)
	graph := watcher.Graph()
	if !slices.ContainsFunc(graph.Nodes, func(n pipewire.Node) bool { return n.Sink }) {
		return nil
	}
	if jack.PipeWire() == nil {
		s.advice = installAdvice
		return nil
	}
	asked := askForPeriod(s.Want, graph.Rate)
	b := newJACKBackend(s, jack.PipeWire())
	if b == nil {
		return nil
	}
	b.asked = asked
	b.list = func() []device { return pipeWireDevices(watcher.Graph(), b.client.PortByID) }
	return []backend{b}
}

// askForPeriod sets the variables through which a JACK client asks PipeWire for a
// period and a rate. It returns the period, or 0 if it leaves that to pw-jack.
func askForPeriod(want settings.Audio, serverRate int) int {
	if want.Rate != 0 {
		_ = os.Setenv("PIPEWIRE_RATE", fmt.Sprintf("1/%d", want.Rate)) // only a malformed name fails
	}
	if os.Getenv("PIPEWIRE_QUANTUM")+os.Getenv("PIPEWIRE_LATENCY") != "" {
		if want.Buffer == settings.Default().Audio.Buffer {
			return 0
		}
		_ = os.Unsetenv("PIPEWIRE_QUANTUM")
	}
	_ = os.Setenv("PIPEWIRE_LATENCY", fmt.Sprintf("%d/%d", want.Buffer, cmp.Or(want.Rate, serverRate, 48000)))
	return want.Buffer
}

// pipeWireDevices lists the graph's nodes. portName gives JACK's name for a port's serial number.
func pipeWireDevices(graph pipewire.Graph, portName func(serial uint32) string) (devices []device) {
	add := func(d device, ports []pipewire.Port) {
		for _, port := range ports {
			d.ports = append(d.ports, portName(port.Serial))
		}
		d.channels, d.rate = len(ports), graph.Rate
		if len(ports) > 0 && !slices.Contains(d.ports, "") { // otherwise JACK has yet to hear of it
			devices = append(devices, d)
		}
	}
	for _, n := range graph.Nodes {
		if ours(n.Name) {
			continue
		}
		base := device{name: n.Description, id: n.Name, place: n.Name}
		out := base
		out.extra, out.isDefault = !n.Sink, n.Name == graph.DefaultSink
		add(out, frontPairFirst(n.Inputs))

		in := base
		in.input, in.extra, in.isDefault = true, !n.Source, n.Name == graph.DefaultSource
		if n.Sink && !n.Source {
			in.name, in.id, in.monitor = "Monitor of "+n.Description, n.Name+".monitor", true
			in.aliases = []string{n.Description + " Monitor"}
			if !n.OnCard { // a card's microphone often has the same name as its loudspeakers
				in.aliases = append(in.aliases, n.Description)
			}
		}
		add(in, n.Outputs)
	}
	return tellTwinsApart(devices)
}

// frontPairFirst orders a surround output's ports so that the first two are left and right.
func frontPairFirst(ports []pipewire.Port) []pipewire.Port {
	rank := map[string]int{"FL": -2, "FR": -1}
	return slices.SortedStableFunc(slices.Values(ports), func(a, b pipewire.Port) int {
		return rank[a.Channel] - rank[b.Channel]
	})
}
