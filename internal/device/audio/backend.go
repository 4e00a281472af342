package audio

import (
	"time"

	"stringphone/internal/settings"
)

// The names of the audio systems that have back ends of their own, and of ALSA.
const (
	JACK       = "jack"
	PipeWire   = "pipewire"
	PulseAudio = "pulseaudio"
	ALSA       = "alsa"
)

const wasapi = "wasapi"

// APIs returns the names of the audio systems, best first.
func APIs() []string {
	return []string{
		JACK, PipeWire, PulseAudio, "coreaudio", wasapi, "asio", ALSA, "directsound", "mme", "wdm-ks", "oss",
	}
}

// A backend is one audio system.
type backend interface {
	api() string
	// devices lists the devices. The error means that the system has gone.
	devices() ([]device, error)
	// hotplug reports whether that list is always fresh, and a running stream can
	// move from one device to another.
	hotplug() bool
	// duplex reports whether one stream can serve both devices, because they share a clock.
	duplex(in, out *device) bool
	// open prepares a stream. The callback is not called before start.
	open(spec streamSpec) (stream, error)
}

// callback handles one block on the audio thread. A stream that only plays
// passes no input channels, and one that only records no output channels.
type callback func(in, out [][]float32)

// streamSpec describes a stream. With hotplug, a stream that records may begin without its device.
type streamSpec struct {
	records  bool
	in, out  *device
	want     settings.Audio
	callback callback
}

// A stream plays, records or does both. Its methods belong to one goroutine at a time.
type stream interface {
	rate() int // Hz
	start() error
	// update is called several times a second with the devices that are now
	// chosen, or nil for one that is missing. The error means that the stream is lost.
	update(in, out *device) (streamStatus, error)
	close()
}

type streamStatus struct {
	latency  time.Duration
	dropouts int
	// wiredInput and wiredOutput name what the player has connected by hand, if anything.
	wiredInput, wiredOutput string
	advice                  string // what would make the stream quicker
}

// serverLatency is the least that a desktop sound server keeps up with, other than through JACK's API.
const serverLatency = 20 * time.Millisecond

func duration(frames, rate int) time.Duration {
	return time.Duration(frames) * time.Second / time.Duration(rate)
}

// plausible replaces a latency that a driver cannot mean with a fallback. An
// unsigned subtraction that went below zero reads as days.
func plausible(latency, fallback time.Duration) time.Duration {
	const longest = 5 * time.Second
	if latency < 0 || latency > longest {
		return fallback
	}
	return latency
}
