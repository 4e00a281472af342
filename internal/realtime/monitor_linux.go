package realtime

/*
#include <errno.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <unistd.h>

static volatile unsigned long slack_ns;

static void take_slack(int signal) {
	int saved = errno;
	prctl(PR_SET_TIMERSLACK, slack_ns);
	errno = saved;
}

// Without privilege a thread can set only its own slack, hence the signal.
static void set_slack(int thread, unsigned long ns) {
	struct sigaction action = {.sa_handler = take_slack, .sa_flags = SA_ONSTACK | SA_RESTART};
	slack_ns = ns;
	if (sigaction(SIGRTMAX - 1, &action, 0) == 0) {
		syscall(SYS_tgkill, getpid(), thread, SIGRTMAX - 1);
	}
}
*/
import "C"

import (
	"fmt"
	"math"
	"os"
	"strings"
	"time"

	"golang.org/x/sys/unix"
)

// restSlack is how long the monitor may oversleep, in ns, as far as a C long holds it.
const restSlack = min(uint64(time.Hour), math.MaxUint)

// Monitor controls the Go runtime's monitor thread, sysmon.
//
// That thread takes a C callback for a goroutine that never yields, and preempts
// it every 10 ms. The real-time thread must then wait for an ordinary one to
// hand it back, which on a busy machine takes longer than a block. The monitor
// also polls thousands of times a second while callbacks come and go. With a
// scheduler slot for every thread, nothing here needs it, so it is given a long
// timer slack.
type Monitor struct {
	thread  int
	resting bool
}

// Rest puts the monitor to sleep, or wakes it. Without it a goroutine that
// blocks in a system call keeps its slot, so pass the number of those that may.
// Call it regularly while the audio runs: finding the thread can take some tries.
func (m *Monitor) Rest(blocking int) {
	rest := blocking <= spareProcs/2
	if m.thread == 0 {
		m.thread = findMonitor()
	}
	if m.thread == 0 || rest == m.resting {
		return
	}
	var slack uint64 // 0 is the default
	m.resting = rest
	if rest {
		slack = restSlack
	}
	C.set_slack(C.int(m.thread), C.ulong(slack))
}

// findMonitor returns the first thread that the runtime started, provided that
// it is in nanosleep as only the monitor lastingly is, or else 0.
func findMonitor() (thread int) {
	tasks, err := os.Open("/proc/self/task")
	if err != nil {
		return 0
	}
	defer func() { _ = tasks.Close() }()
	names, _ := tasks.Readdirnames(2) // in order of creation
	if len(names) < 2 {
		return 0
	}
	call, _ := os.ReadFile("/proc/self/task/" + names[1] + "/syscall")
	if strings.HasPrefix(string(call), fmt.Sprint(unix.SYS_NANOSLEEP, " ")) {
		_, _ = fmt.Sscan(names[1], &thread)
	}
	return thread
}
