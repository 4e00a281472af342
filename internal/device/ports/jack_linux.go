//go:build !nojack

package ports

// #cgo pkg-config: jack
// #include <stdlib.h>
// #include "jack_linux.h"
import "C"

import (
	"errors"
	"io"
	"os"
	"runtime"
	"slices"
	"sync/atomic"
	"time"
	"unsafe"

	"golang.org/x/sys/unix"
)

const (
	jackClientName = "stringphone-midi"
	virtualSlot    = 0
	jackRetry      = time.Second // between attempts to reach a server
)

var errNoServer = errors.New("no JACK MIDI ports: no JACK server is running")

// jack gives each source an input port of its own, so that unplugging one
// releases only its notes.
type jack struct {
	virtual func() *source
	client  *C.sp_jack
	pipe    int // the end that the client writes
	tried   time.Time
	links   int // to the virtual port, at the last scan
	slots   [C.SP_SLOTS]atomic.Pointer[source]
}

func jackDrivers(virtual func() *source) []driver { return []driver{&jack{virtual: virtual}} }

func (*jack) api() string { return "jack" }

func (j *jack) connect() bool {
	if time.Since(j.tried) < jackRetry {
		return false
	}
	j.tried = time.Now()
	name := C.CString(jackClientName)
	defer C.free(unsafe.Pointer(name))
	if j.virtual == nil {
		j.client, j.pipe = C.sp_open(name, -1), -1
		return j.client != nil
	}
	var ends [2]int
	if unix.Pipe2(ends[:], unix.O_CLOEXEC) != nil {
		return false
	}
	_ = unix.SetNonblock(ends[1], true) // the other end blocks, which wakes its thread directly
	if j.client, j.pipe = C.sp_open(name, C.int(ends[1])), ends[1]; j.client == nil {
		_, _ = unix.Close(ends[0]), unix.Close(ends[1])
		return false
	}
	go j.read(os.NewFile(uintptr(ends[0]), "jack"))
	j.slots[virtualSlot].Store(j.virtual())
	return true
}

func (j *jack) read(pipe *os.File) {
	runtime.LockOSThread()
	defer func() { _ = pipe.Close() }()
	var record C.sp_record
	raw := unsafe.Slice((*byte)(unsafe.Pointer(&record)), unsafe.Sizeof(record))
	for {
		if _, err := io.ReadFull(pipe, raw); err != nil {
			return
		}
		switch to := j.slots[record.slot].Load(); {
		case to == nil:
		case record.size == 0:
			to.gone()
		default:
			to.receive(monotonic(int64(record.time)), unsafe.Slice((*byte)(&record.data[0]), record.size))
		}
	}
}

// monotonic converts a reading of CLOCK_MONOTONIC, in ns.
func monotonic(reading int64) time.Time {
	var clock unix.Timespec
	now := time.Now()
	_ = unix.ClockGettime(unix.CLOCK_MONOTONIC, &clock) // every kernel has it
	return now.Add(time.Duration(reading - clock.Nano()))
}

func (j *jack) scan() ([]string, error) {
	if j.client != nil && C.sp_alive(j.client) == 0 {
		j.close()
		return nil, errNoServer
	}
	if j.client == nil && !j.connect() {
		return nil, errNoServer
	}
	virtual := j.scanVirtual()
	names := takeNames(C.sp_sources(j.client))
	if virtual == nil {
		return names, nil
	}
	// What the user has patched by hand would be heard twice.
	patched := takeNames(C.jack_port_get_connections(virtual))
	return slices.DeleteFunc(names, func(name string) bool { return slices.Contains(patched, name) }), nil
}

func (j *jack) scanVirtual() *C.jack_port_t {
	if j.virtual == nil {
		return nil
	}
	port := C.sp_port(j.client, virtualSlot)
	if port != nil {
		links := int(C.jack_port_connected(port))
		if links < j.links {
			j.slots[virtualSlot].Load().gone()
		}
		j.links = links
	}
	return port
}

func (j *jack) open(name string, to *source) (connection, error) {
	for slot := range j.slots {
		if j.slots[slot].Load() != nil {
			continue
		}
		from := C.CString(name)
		defer C.free(unsafe.Pointer(from))
		p := jackPort{j, slot, C.sp_port(j.client, C.int(slot))}
		j.slots[slot].Store(to)
		if p.port == nil || C.jack_connect(C.sp_client(j.client), from, C.jack_port_name(p.port)) != 0 {
			p.close()
			break
		}
		return p, nil
	}
	return nil, errors.New("JACK refused the connection")
}

func (j *jack) close() {
	if j.client == nil {
		return
	}
	C.sp_close(j.client)
	_ = unix.Close(j.pipe)
	j.client, j.links = nil, 0
	if virtual := j.slots[virtualSlot].Swap(nil); virtual != nil {
		virtual.gone()
	}
}

type jackPort struct {
	jack *jack
	slot int
	port *C.jack_port_t
}

// alive catches a source that left and came back between two scans.
func (p jackPort) alive() bool { return p.jack.client != nil && C.jack_port_connected(p.port) > 0 }

func (p jackPort) close() {
	p.jack.slots[p.slot].Store(nil)
	if p.jack.client != nil && p.port != nil {
		C.jack_port_disconnect(C.sp_client(p.jack.client), p.port)
	}
}
