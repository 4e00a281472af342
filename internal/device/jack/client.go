//go:build linux && !nojack

package jack

// #include <stdlib.h>
// #include "jack.h"
import "C"

import (
	"errors"
	"runtime/cgo"
	"sync"
	"unsafe"

	"stringphone/internal/realtime"
)

// MaxPorts is the most input ports that a client can have.
const MaxPorts = C.SP_MAX_PORTS

// Client is a connection to a server. Call its methods from one goroutine at a time.
type Client struct {
	c      *C.sp_client
	handle cgo.Handle

	process Processor
	in, out [][]float32        // the audio thread's views of the ports
	pipe    *realtime.MIDIPipe // nil for an audio client

	mu       sync.Mutex
	appeared []uint32 // the IDs of ports that were registered since NewPorts
}

var errRefused = errors.New("the server refused the client")

// Open connects to the library's server, and returns nil if none is running.
// A nil library has no server.
func (l *Library) Open(name string) *Client {
	if l == nil {
		return nil
	}
	text := C.CString(name)
	defer C.free(unsafe.Pointer(text))
	c := &Client{}
	c.handle = cgo.NewHandle(c)
	c.c = C.sp_open(l.functions, text, C.uintptr_t(c.handle))
	if c.c == nil {
		c.handle.Delete()
		return nil
	}
	return c
}

// Close leaves the server.
func (c *Client) Close() {
	C.sp_close(c.c)
	c.handle.Delete()
	if c.pipe != nil {
		c.pipe.CloseWriter()
	}
}

// Alive is false once the server has gone, or has thrown the client out.
func (c *Client) Alive() bool { return C.sp_alive(c.c) != 0 }

// Rate is the server's sample rate in Hz.
func (c *Client) Rate() int { return int(C.sp_rate(c.c)) }

// Xruns counts the periods for which some client of the server was late.
func (c *Client) Xruns() int { return int(C.sp_xruns(c.c)) }

// register adds a port in a slot, and returns its full name.
func (c *Client) register(output bool, slot int, name string, kind Kind) (string, error) {
	text, kindText := C.CString(name), C.CString(string(kind))
	defer C.free(unsafe.Pointer(text))
	defer C.free(unsafe.Pointer(kindText))
	if C.sp_register(c.c, cBool(output), C.int(slot), text, kindText) != 0 {
		return "", errors.New("the server has no room for another port")
	}
	return c.ownName(output, slot), nil
}

// ownName is the full name of the port in a slot, or empty if there is none.
func (c *Client) ownName(output bool, slot int) string {
	return C.GoString(C.sp_own_name(c.c, cBool(output), C.int(slot)))
}

func cBool(b bool) C.int {
	if b {
		return 1
	}
	return 0
}
