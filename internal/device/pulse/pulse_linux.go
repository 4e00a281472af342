package pulse

// #cgo pkg-config: libpulse
// #cgo CFLAGS: -Wall -Werror
// #include <stdlib.h>
// #include "pulse_linux.h"
import "C"

import (
	"errors"
	"runtime/cgo"
	"time"
	"unsafe"
)

// MaxChannels is the most that a device can have.
const MaxChannels = C.PA_CHANNELS_MAX

// Device is a sink or a source.
type Device struct {
	Name, Description string
	Sink              bool
	Monitor           bool // a source that repeats what a sink plays
	OnCard            bool // a sink that is hardware
	Default           bool
	Channels, Rate    int

	layout C.pa_channel_map
}

// Stream says how to open a device.
type Stream struct {
	Rate  int // Hz
	Block int // frames
	Queue int // frames of latency that are asked of the server, for a sink
	// Movable lets the desktop's mixer move the stream. The server then also
	// moves it by itself if the device leaves.
	Movable bool
}

// Processor fills a block of output, or takes one of input, on the connection's
// thread. The samples are interleaved.
type Processor func(samples []float32, channels int)

// Connection is a connection to the server, with at most one stream. Call its
// methods from one goroutine at a time.
type Connection struct {
	c       *C.sp_pulse
	handle  cgo.Handle
	process Processor
	server  *C.sp_server // reused by Devices
}

// Connect returns nil if no server is running. process may be nil if no stream will be started.
func Connect(process Processor) *Connection {
	name := C.CString("StringPhone")
	defer C.free(unsafe.Pointer(name))
	c := &Connection{process: process}
	c.handle = cgo.NewHandle(c)
	c.c = C.sp_connect(name, C.uintptr_t(c.handle))
	if c.c == nil {
		c.handle.Delete()
		return nil
	}
	return c
}

// Close ends any stream, and leaves the server.
func (c *Connection) Close() {
	C.sp_disconnect(c.c)
	c.handle.Delete()
}

// Devices returns the sinks and the sources.
func (c *Connection) Devices() ([]Device, error) {
	if c.server == nil {
		c.server = new(C.sp_server)
	}
	if C.sp_describe(c.c, c.server) != 0 {
		return nil, errors.New("the sound server does not answer")
	}
	defaultSink, defaultSource := C.GoString(&c.server.default_sink[0]), C.GoString(&c.server.default_source[0])
	devices := make([]Device, c.server.count)
	for i := range devices {
		raw := &c.server.devices[i]
		d := Device{
			Name: C.GoString(&raw.name[0]), Description: C.GoString(&raw.description[0]),
			Sink: raw.sink != 0, Monitor: raw.monitor != 0, OnCard: raw.on_card != 0,
			Channels: int(raw._map.channels), Rate: int(raw.rate), layout: raw._map,
		}
		d.Default = d.Sink && d.Name == defaultSink || !d.Sink && d.Name == defaultSource
		devices[i] = d
	}
	return devices, nil
}

// Start opens a stream in place of any other: stereo to a sink, or every channel
// of a source.
func (c *Connection) Start(d Device, s Stream) error {
	stream := C.sp_stream{
		device: C.CString(d.Name), _map: d.layout,
		rate: C.uint32_t(s.Rate), block: C.uint32_t(s.Block), queue: C.uint32_t(s.Queue),
	}
	defer C.free(unsafe.Pointer(stream.device))
	if d.Sink {
		stream.sink = 1
	}
	if s.Movable {
		stream.movable = 1
	}
	if code := C.sp_start(c.c, stream); code != C.PA_OK {
		return errors.New(C.GoString(C.pa_strerror(code)))
	}
	return nil
}

// Stop ends the stream, if there is one.
func (c *Connection) Stop() { C.sp_stop(c.c) }

// Running is false if there is no stream, or the server has ended it.
func (c *Connection) Running() bool { return C.sp_running(c.c) != 0 }

// Underruns counts the times that the server ran out of sound to play.
func (c *Connection) Underruns() int { return int(C.sp_underruns(c.c)) }

// Latency is the server's latest figure for the time between the stream and its device.
func (c *Connection) Latency() time.Duration {
	return time.Duration(C.sp_latency_us(c.c)) * time.Microsecond
}

//export pulseProcess
func pulseProcess(handle C.uintptr_t, samples *C.float, frames, channels C.int) {
	c := cgo.Handle(handle).Value().(*Connection)
	c.process(unsafe.Slice((*float32)(samples), frames*channels), int(channels))
}
