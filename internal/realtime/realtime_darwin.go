package realtime

import "runtime"

// DedicateMIDIThread ties the calling goroutine to its thread for good.
func DedicateMIDIThread() { runtime.LockOSThread() }
