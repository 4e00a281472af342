//go:build linux && !nojack

package jack

// #include <stdlib.h>
// #include "jack.h"
import "C"

import (
	"runtime/cgo"
	"slices"
	"unsafe"
)

// Kind is what a port carries.
type Kind string

// The kinds of port.
const (
	Audio Kind = C.JACK_DEFAULT_AUDIO_TYPE
	MIDI  Kind = C.JACK_DEFAULT_MIDI_TYPE
)

// Sources returns the full names of every client's output ports of one kind.
func (c *Client) Sources(kind Kind) []string { return c.ports(kind, C.JackPortIsOutput) }

// Destinations does the same for input ports.
func (c *Client) Destinations(kind Kind) []string { return c.ports(kind, C.JackPortIsInput) }

func (c *Client) ports(kind Kind, flags C.ulong) []string {
	text := C.CString(string(kind))
	defer C.free(unsafe.Pointer(text))
	return c.takeNames(C.sp_ports(c.c, text, flags))
}

// Connections returns the ports that are connected to one.
func (c *Client) Connections(port string) []string {
	text := C.CString(port)
	defer C.free(unsafe.Pointer(text))
	return c.takeNames(C.sp_connections(c.c, text))
}

// Exists reports whether there is a port of this name.
func (c *Client) Exists(port string) bool { return c.flags(port) >= 0 }

// Physical reports whether a port belongs to hardware.
func (c *Client) Physical(port string) bool { return max(c.flags(port), 0)&C.JackPortIsPhysical != 0 }

func (c *Client) flags(port string) C.int {
	text := C.CString(port)
	defer C.free(unsafe.Pointer(text))
	return C.sp_flags(c.c, text)
}

// Aliases returns a port's other names.
func (c *Client) Aliases(port string) []string {
	text := C.CString(port)
	defer C.free(unsafe.Pointer(text))
	size := int(C.sp_name_size(c.c)) + 1
	first, second := make([]C.char, size), make([]C.char, size)
	count := C.sp_aliases(c.c, text, &first[0], &second[0])
	return []string{C.GoString(&first[0]), C.GoString(&second[0])}[:max(count, 0)]
}

// Latency returns the frames between a port and the outside world: since the
// sound was captured, or else until it is played.
func (c *Client) Latency(port string, capture bool) int {
	text := C.CString(port)
	defer C.free(unsafe.Pointer(text))
	return int(C.sp_latency(c.c, text, cBool(capture)))
}

// PortByID returns the full name of a port, or "" if there is none. Under
// PipeWire the ID is the port's serial number.
func (c *Client) PortByID(id uint32) string { return C.GoString(C.sp_name_by_id(c.c, C.uint32_t(id))) }

// Plug connects or disconnects two ports, and reports whether they are now so.
func (c *Client) Plug(from, to string, connected bool) bool {
	if slices.Contains(c.Connections(from), to) == connected {
		return true
	}
	fromText, toText := C.CString(from), C.CString(to)
	defer C.free(unsafe.Pointer(fromText))
	defer C.free(unsafe.Pointer(toText))
	return C.sp_plug(c.c, fromText, toText, cBool(connected)) == 0
}

// NewPorts returns the ports that were registered since its last call. It works after RunAudio.
func (c *Client) NewPorts() (names []string) {
	c.mu.Lock()
	ids := c.appeared
	c.appeared = nil
	c.mu.Unlock()
	for _, id := range ids {
		names = append(names, c.PortByID(id))
	}
	return names
}

// jackPortAppeared runs on the server's thread for notifications, not on its audio thread.
//
//export jackPortAppeared
func jackPortAppeared(handle C.uintptr_t, id C.uint32_t) {
	c := cgo.Handle(handle).Value().(*Client)
	c.mu.Lock()
	defer c.mu.Unlock()
	c.appeared = append(c.appeared, uint32(id))
}

// takeNames copies one of JACK's lists, which ends in NULL, and frees it.
func (c *Client) takeNames(list **C.char) (names []string) {
	if list == nil {
		return nil
	}
	defer C.sp_free(c.c, list)
	for entry := list; *entry != nil; entry = (**C.char)(unsafe.Add(unsafe.Pointer(entry), unsafe.Sizeof(*entry))) {
		names = append(names, C.GoString(*entry))
	}
	return names
}
