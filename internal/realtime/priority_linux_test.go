package realtime

import (
	"bufio"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/godbus/dbus/v5"
	"github.com/godbus/dbus/v5/prop"
	"golang.org/x/sys/unix"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// startSystemBus starts a private bus that stands for the system's.
func startSystemBus(t *testing.T) {
	address := "unix:path=" + filepath.Join(t.TempDir(), "bus")
	t.Setenv("DBUS_SYSTEM_BUS_ADDRESS", address)
	daemon := exec.Command("dbus-daemon", "--session", "--nofork", "--print-address", "--address="+address)
	output, err := daemon.StdoutPipe()
	must(t, err)
	must(t, daemon.Start())
	t.Cleanup(func() { _ = daemon.Process.Kill(); _ = daemon.Wait() })
	_, err = bufio.NewReader(output).ReadString('\n')
	must(t, err)
}

// becomeOrdinary takes from the test's thread the right to raise its own priority.
func becomeOrdinary(t *testing.T) {
	runtime.LockOSThread() // for good, so that the thread ends with the test
	var limit unix.Rlimit
	must(t, unix.Getrlimit(unix.RLIMIT_RTPRIO, &limit))
	must(t, unix.Setrlimit(unix.RLIMIT_RTPRIO, &unix.Rlimit{Max: limit.Max}))
	t.Cleanup(func() { _ = unix.Setrlimit(unix.RLIMIT_RTPRIO, &limit) })
	var none [2]unix.CapUserData
	must(t, unix.Capset(&unix.CapUserHeader{Version: unix.LINUX_CAPABILITY_VERSION_3}, &none[0]))
}

func TestRTKitIsAskedWhenTheLimitsRefuse(t *testing.T) {
	startSystemBus(t)
	bus, err := dbus.ConnectSystemBus()
	must(t, err)
	defer func() { _ = bus.Close() }()
	becomeOrdinary(t)
	thread := CurrentThread()
	if thread.PromoteAudio() {
		t.Fatal("promoted with no rtkit on the bus")
	}

	type request struct {
		thread    uint64
		priority  uint32
		hardLimit uint64
	}
	const highest, longest = 10, 200_000
	requests := make(chan request, 1)
	grant := func(thread uint64, priority uint32) *dbus.Error {
		var limit unix.Rlimit
		_ = unix.Getrlimit(unix.RLIMIT_RTTIME, &limit)
		requests <- request{thread, priority, limit.Max}
		return nil
	}
	must(t, bus.ExportMethodTable(map[string]any{"MakeThreadRealtime": grant}, rtkitPath, rtkitService))
	_, err = prop.Export(bus, rtkitPath, prop.Map{rtkitService: {
		"MaxRealtimePriority": {Value: int32(highest)}, "RTTimeUSecMax": {Value: int64(longest)},
	}})
	must(t, err)
	_, err = bus.RequestName(rtkitService, 0)
	must(t, err)

	if !thread.PromoteAudio() {
		t.Fatal("not promoted")
	}
	// The real rtkit refuses a higher priority, and a process with a higher limit.
	if got := <-requests; got.thread != uint64(thread) || got.priority != highest || got.hardLimit > longest {
		t.Errorf("asked %+v", got)
	}
}
