//go:build linux && !nojack

package jack

// #include "jack.h"
import "C"

import (
	"time"
	"unsafe"

	"golang.org/x/sys/unix"

	"stringphone/internal/realtime"
)

// Receiver takes bytes from the MIDI port in a slot, with the time at which they
// were played. No data means that some bytes were lost.
type Receiver func(slot int, at time.Time, data []byte)

// RunMIDI starts the client. It calls receive on a thread that does nothing else.
func (c *Client) RunMIDI(receive Receiver) error {
	pipe, err := realtime.NewMIDIPipe()
	if err != nil {
		return err
	}
	c.pipe = pipe
	_ = unix.SetNonblock(pipe.Writer, true) // the server's thread must never wait
	var r C.sp_record
	go pipe.Read(unsafe.Slice((*byte)(unsafe.Pointer(&r)), unsafe.Sizeof(r)), func() {
		receive(int(r.slot), realtime.Monotonic(int64(r.time)), unsafe.Slice((*byte)(&r.data[0]), r.size))
	})
	if C.sp_run_midi(c.c, C.int(pipe.Writer)) != 0 {
		return errRefused
	}
	return nil
}

// MIDIPort returns the full name of the input port in a slot, which it registers
// under the given name on first use.
func (c *Client) MIDIPort(slot int, name string) (string, error) {
	if full := c.ownName(false, slot); full != "" {
		return full, nil
	}
	return c.register(false, slot, name, MIDI)
}
