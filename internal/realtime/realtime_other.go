//go:build !linux

package realtime

// PromoteAudioThread leaves it to Core Audio and WASAPI, which raise their own threads.
func PromoteAudioThread() {}

// PromoteMIDIThread leaves it to CoreMIDI and WinMM likewise.
func PromoteMIDIThread() {}

// LockMemory does nothing on this system.
func LockMemory[T any](*T) {}

// Monitor leaves the Go runtime as it is on this system.
type Monitor struct{}

// Rest does nothing.
func (*Monitor) Rest(int) {}
