//go:build linux && !nojack

package jack

// #cgo CFLAGS: -Wall -Werror
// #cgo LDFLAGS: -ldl
// #include <stdlib.h>
// #include "jack.h"
import "C"

import (
	"os"
	"path/filepath"
	"sync"
	"unsafe"
)

// Library is one implementation of the JACK API.
type Library struct{ functions *C.sp_library }

// System returns the system's JACK library, or nil if there is none. Under
// pw-jack, and on some distributions always, that is PipeWire's.
var System = sync.OnceValue(func() *Library { return load("libjack.so.0") })

// PipeWire returns PipeWire's JACK library, or nil if it is not installed.
// STRINGPHONE_PIPEWIRE_JACK names its file on a system that keeps it in an unusual place.
var PipeWire = sync.OnceValue(func() *Library {
	if System().IsPipeWire() {
		return System()
	}
	if path := os.Getenv("STRINGPHONE_PIPEWIRE_JACK"); path != "" {
		return load(path)
	}
	for _, folder := range []string{"/usr/local/lib*/*", "/usr/local/lib*", "/usr/lib/*", "/usr/lib*"} {
		paths, _ := filepath.Glob(folder + "/pipewire-0.3/jack/libjack.so.0") // the pattern is well formed
		for _, path := range paths {
			if library := load(path); library != nil { // one for another processor fails
				return library
			}
		}
	}
	return nil
})

func load(path string) *Library {
	text := C.CString(path)
	defer C.free(unsafe.Pointer(text))
	functions := C.sp_load(text)
	if functions == nil {
		return nil
	}
	library := &Library{functions}
	if library.IsPipeWire() && os.Getenv("PIPEWIRE_PROPS") == "" {
		// A JACK client would otherwise forbid every other program to change the period.
		_ = os.Setenv("PIPEWIRE_PROPS", "{ node.lock-quantum=false application.name=StringPhone }")
	}
	return library
}

// IsPipeWire reports whether the library speaks to PipeWire. It is false for nil.
func (l *Library) IsPipeWire() bool { return l != nil && C.sp_is_pipewire(l.functions) != 0 }

// AudioClient is the name of the instrument's audio client.
func (l *Library) AudioClient() string {
	if l.IsPipeWire() {
		return "StringPhone" // the desktop shows this name
	}
	return "stringphone"
}

// MIDIClient is the name of the instrument's MIDI client.
func (l *Library) MIDIClient() string { return l.AudioClient() + "-midi" }
