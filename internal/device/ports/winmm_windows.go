package ports

// #cgo CFLAGS: -Wall -Werror
// #cgo LDFLAGS: -lwinmm
// #include "winmm_windows.h"
import "C"

import (
	"fmt"
	"slices"
	"time"

	"golang.org/x/sys/windows"

	"stringphone/internal/realtime"
)

// winmmCloseLimit is how long a scan waits for a port to close. The driver of an unplugged one can hang.
const winmmCloseLimit = 500 * time.Millisecond

// winmm is Windows' MIDI service. It has no virtual ports, and gives a port to one program at a time.
type winmm struct {
	hub    *hub
	listed []port // by WinMM's index, which shifts as devices come and go
}

func systemDriver(h *hub) driver { return &winmm{hub: h} }

func (*winmm) api() string { return "winmm" }

func (w *winmm) scan() ([]port, error) {
	found := make([]listing, C.midiInGetNumDevs())
	for i := range found {
		var name [C.MAXPNAMELEN]uint16
		var path [C.WINMM_PATH]uint16
		C.winmm_describe(C.UINT(i), (*C.WCHAR)(&name[0]), (*C.WCHAR)(&path[0]))
		found[i] = listing{windows.UTF16ToString(name[:]), windows.UTF16ToString(path[:])}
	}
	w.listed = identify(found)
	for i := range w.listed {
		w.listed[i].exclusive = true
	}
	return named(w.listed), nil
}

func (w *winmm) open(p port) (connection, error) {
	index := slices.IndexFunc(w.listed, func(listed port) bool { return listed.id == p.id })
	in := &winmmInput{to: w.hub.newSource(), ended: make(chan struct{})}
	opened := make(chan C.MMRESULT)
	go in.read(index, opened)
	switch result := <-opened; result {
	case C.MMSYSERR_NOERROR:
		return in, nil
	case C.MMSYSERR_ALLOCATED, C.MMSYSERR_NOMEM: // The system's own USB driver gives the second for a port in use.
		return nil, errBusy
	default:
		return nil, fmt.Errorf("WinMM gives the error %d", result)
	}
}

// close leaves open ports to the end of the process.
func (*winmm) close() {}

// winmmInput is an open port, and the thread that reads it.
type winmmInput struct {
	input  *C.winmm_input
	thread C.DWORD
	to     *source
	ended  chan struct{}
}

func (in *winmmInput) read(index int, opened chan<- C.MMRESULT) {
	realtime.DedicateMIDIThread()
	defer close(in.ended)
	var input *C.winmm_input
	result := C.winmm_open(C.UINT(index), &input)
	in.input, in.thread = input, C.GetCurrentThreadId()
	opened <- result
	if result != C.MMSYSERR_NOERROR {
		return
	}
	var data [C.WINMM_MESSAGE]byte
	for {
		switch length := C.winmm_read(input, (*C.BYTE)(&data[0])); length {
		case C.WINMM_STOPPED:
			in.to.gone()
			C.winmm_close(input)
			return
		case C.WINMM_LOST:
			in.to.lost()
		default:
			in.to.receive(time.Now(), data[:length])
		}
	}
}

func (in *winmmInput) alive() bool { return C.winmm_alive(in.input) != 0 }

// close lets go of the port, so that another program can have it.
func (in *winmmInput) close() {
	for C.PostThreadMessageW(in.thread, C.WM_QUIT, 0, 0) == 0 && !in.to.closed() {
		time.Sleep(time.Millisecond) // The thread's queue is full.
	}
	select {
	case <-in.ended:
	case <-time.After(winmmCloseLimit):
	}
}
