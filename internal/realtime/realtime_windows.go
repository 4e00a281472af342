package realtime

import (
	"runtime"
	"unsafe"

	"golang.org/x/sys/windows"
)

// prepareSystem makes the clock tick each millisecond. It otherwise ticks 64 times a second, and the
// stamps on MIDI would be as coarse. It also keeps Windows 11 from slowing a process without a window.
func prepareSystem() {
	_ = windows.TimeBeginPeriod(1)
	const powerThrottling, executionSpeed, ignoreTimerResolution = 4, 1, 4
	state := struct{ version, controlled, enabled uint32 }{1, executionSpeed | ignoreTimerResolution, 0}
	set := kernel32("SetProcessInformation")
	if set.Find() == nil {
		_, _, _ = set.Call(uintptr(windows.CurrentProcess()), powerThrottling,
			uintptr(unsafe.Pointer(&state)), unsafe.Sizeof(state))
	}
}

// DedicateMIDIThread ties the calling goroutine to its thread for good, and raises the thread's priority.
func DedicateMIDIThread() {
	const timeCritical = 15
	runtime.LockOSThread()
	_, _, _ = kernel32("SetThreadPriority").Call(uintptr(windows.CurrentThread()), timeCritical)
}

func kernel32(function string) *windows.LazyProc {
	return windows.NewLazySystemDLL("kernel32.dll").NewProc(function)
}
