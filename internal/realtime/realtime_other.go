//go:build !linux

package realtime

// Thread identifies a thread of this process.
type Thread int32

// CurrentThread returns a placeholder on this system.
func CurrentThread() Thread { return 1 }

// PromoteAudio leaves it to Core Audio and WASAPI, which raise their own threads.
func (Thread) PromoteAudio() bool { return true }

// LockMemory does nothing on this system.
func LockMemory[T any](*T) {}

// Monitor leaves the Go runtime as it is on this system.
type Monitor struct{}

// Rest does nothing.
func (*Monitor) Rest(int) {}
