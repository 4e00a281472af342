package realtime

import (
	"fmt"
	"os"
	"strings"
	"unsafe"

	"golang.org/x/sys/unix"
)

const (
	audioPriority = 20 // below the usual sound servers and interrupt threads
	midiPriority  = 4  // below a JACK client's audio thread, which has 5 by default
)

// PromoteAudioThread gives the calling thread real-time priority, unless its
// sound server has already done so.
func PromoteAudioThread() { promote(audioPriority) }

// PromoteMIDIThread does the same for a thread that reads MIDI, whose every
// delay would move a note.
func PromoteMIDIThread() { promote(midiPriority) }

// promote settles for less if the user's limit is lower.
func promote(priority uint32) {
	var now unix.SchedAttr
	_, _, errno := unix.RawSyscall6(unix.SYS_SCHED_GETATTR, 0, uintptr(unsafe.Pointer(&now)), unsafe.Sizeof(now), 0, 0, 0)
	if errno == 0 && now.Policy != unix.SCHED_NORMAL {
		return
	}
	for ; priority > 0; priority /= 2 {
		attr := unix.SchedAttr{Size: unix.SizeofSchedAttr, Policy: unix.SCHED_FIFO, Priority: priority, Flags: unix.SCHED_FLAG_RESET_ON_FORK}
		if _, _, errno := unix.RawSyscall(unix.SYS_SCHED_SETATTR, 0, uintptr(unsafe.Pointer(&attr)), 0); errno == 0 {
			return
		}
	}
}

// LockMemory keeps what is mapped now from being paged out, and faults in the
// part of the heap around p. Later mappings, such as songs, stay unlocked, so
// that reaching the limit can never fail an allocation.
func LockMemory[T any](p *T) {
	_ = unix.Mlockall(unix.MCL_CURRENT | unix.MCL_ONFAULT)
	maps, _ := os.ReadFile("/proc/self/maps")
	address := uintptr(unsafe.Pointer(p))
	for line := range strings.Lines(string(maps)) {
		var from, to uintptr
		if n, _ := fmt.Sscanf(line, "%x-%x", &from, &to); n == 2 && from <= address && address < to {
			_, _, _ = unix.Syscall(unix.SYS_MLOCK, from, to-from, 0)
		}
	}
}
