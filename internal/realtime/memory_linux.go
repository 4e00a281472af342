package realtime

import (
	"fmt"
	"os"
	"strings"
	"unsafe"

	"golang.org/x/sys/unix"
)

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
