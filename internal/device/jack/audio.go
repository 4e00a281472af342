//go:build linux && !nojack

package jack

// #include "jack.h"
import "C"

import (
	"fmt"
	"runtime/cgo"
	"unsafe"
)

// Processor makes one period on the server's audio thread. rate is in Hz.
type Processor func(in, out [][]float32, rate int)

// RunAudio registers the ports in_0, in_1 and so on, and out_0 and out_1, and
// starts the client.
func (c *Client) RunAudio(inputs int, process Processor) error {
	c.process = process
	c.in, c.out = make([][]float32, inputs), make([][]float32, C.SP_OUTPUTS)
	for slot := range c.in {
		if _, err := c.register(false, slot, fmt.Sprint("in_", slot), Audio); err != nil {
			return err
		}
	}
	for slot := range c.out {
		if _, err := c.register(true, slot, fmt.Sprint("out_", slot), Audio); err != nil {
			return err
		}
	}
	if C.sp_run_audio(c.c) != 0 {
		return errRefused
	}
	return nil
}

// AudioPorts returns the full names of the client's own ports. PipeWire changes
// the client's part of a name if another client has the same.
func (c *Client) AudioPorts() (inputs, outputs []string) {
	for slot := range c.in {
		inputs = append(inputs, c.ownName(false, slot))
	}
	for slot := range c.out {
		outputs = append(outputs, c.ownName(true, slot))
	}
	return inputs, outputs
}

//export jackProcess
func jackProcess(handle C.uintptr_t, in, out **C.float, frames, rate C.int) {
	c := cgo.Handle(handle).Value().(*Client)
	view(c.in, in, int(frames))
	view(c.out, out, int(frames))
	c.process(c.in, c.out, int(rate))
}

// view points each channel at one of the server's buffers.
func view(channels [][]float32, buffers **C.float, frames int) {
	for i, buffer := range unsafe.Slice(buffers, len(channels)) {
		channels[i] = unsafe.Slice((*float32)(buffer), frames)
	}
}
