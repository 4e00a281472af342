package child

import (
	"fmt"
	"sync/atomic"
	"unsafe"

	"golang.org/x/sys/unix"

	"stringphone/internal/plugin/protocol"
)

// This file is all that the engine's side knows of the system's shared memory and wake-ups. The skin's side is
// skin/shared_linux.cpp.

const (
	blockFile            = 3 // the descriptor that the skin passes
	futexWait, futexWake = 0, 1
)

func mapBlock() (*protocol.Block, error) {
	size := int(unsafe.Sizeof(protocol.Block{}))
	memory, err := unix.Mmap(blockFile, 0, size, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_SHARED|unix.MAP_POPULATE)
	if err != nil {
		return nil, fmt.Errorf("the plug-in's shared memory cannot be mapped: %w", err)
	}
	return (*protocol.Block)(unsafe.Pointer(&memory[0])), nil
}

// awaitChange sleeps until another process changes a shared word, and returns its new value.
func awaitChange(word *uint32, old uint32) uint32 {
	for {
		if now := atomic.LoadUint32(word); now != old {
			return now
		}
		_, _, _ = unix.Syscall6(unix.SYS_FUTEX, uintptr(unsafe.Pointer(word)), futexWait, uintptr(old), 0, 0, 0)
	}
}

// wake tells the process that awaits a shared word of its change.
func wake(word *uint32) {
	_, _, _ = unix.RawSyscall(unix.SYS_FUTEX, uintptr(unsafe.Pointer(word)), futexWake, 1)
}
