package realtime

/*
#cgo CFLAGS: -D_GNU_SOURCE -Wall -Werror
#include <errno.h>
#include <sched.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>

static rlim_t spin_limit_us;

// The kernel sends SIGXCPU to a real-time thread that passes its limit without
// sleeping, and raises the limit by a second.
static void demote(int signal) {
	int saved = errno;
	struct sched_param normal = {0};
	syscall(SYS_sched_setscheduler, 0, SCHED_OTHER | SCHED_RESET_ON_FORK, &normal);
	struct rlimit limit;
	if (getrlimit(RLIMIT_RTTIME, &limit) == 0 && spin_limit_us <= limit.rlim_max) {
		limit.rlim_cur = spin_limit_us;
		setrlimit(RLIMIT_RTTIME, &limit);
	}
	errno = saved;
}

static void demote_after(rlim_t us) {
	struct sigaction action = {.sa_handler = demote, .sa_flags = SA_ONSTACK | SA_RESTART};
	spin_limit_us = us;
	sigaction(SIGXCPU, &action, 0);
}

// Some sound libraries block every signal on their threads.
static void accept_demotion(void) {
	sigset_t signals;
	sigemptyset(&signals);
	sigaddset(&signals, SIGXCPU);
	pthread_sigmask(SIG_UNBLOCK, &signals, 0);
}
*/
import "C"

import (
	"runtime"
	"time"

	"golang.org/x/sys/unix"
)

const (
	audioPriority = 20 // below the usual sound servers and interrupt threads
	midiPriority  = 4  // below a JACK client's audio thread, which has 5 by default

	// spinLimit is how long a real-time thread may run without sleeping before it
	// loses its priority. A driver's thread spins when its device is unplugged,
	// and would otherwise stall a machine with one core.
	spinLimit = 100 * time.Millisecond
)

// Thread identifies a thread of this process.
type Thread int32

// CurrentThread returns the calling thread, and prepares it for PromoteAudio. It
// does not block, so the audio thread may call it.
func CurrentThread() Thread {
	C.accept_demotion()
	return Thread(unix.Gettid())
}

// PromoteAudio gives a thread real-time priority unless it has it, and reports
// whether it has it now. It may wait for rtkit, so call it from another thread.
func (t Thread) PromoteAudio() bool { return t.promote(audioPriority) }

// SetPriority gives a thread a real-time priority, or the nearest that is allowed, or for 0 takes it away. It may wait
// as PromoteAudio does.
func (t Thread) SetPriority(priority uint32) {
	_ = unix.SchedSetAttr(int(t), &unix.SchedAttr{Policy: unix.SCHED_NORMAL, Flags: unix.SCHED_FLAG_RESET_ON_FORK}, 0)
	if priority > 0 {
		t.promote(priority)
	}
}

// DedicateMIDIThread ties the calling goroutine to its thread for good, and asks
// for real-time priority, since every delay in reading MIDI would move a note.
func DedicateMIDIThread() {
	runtime.LockOSThread()
	go CurrentThread().promote(midiPriority)
}

// promote settles for less if the user's limit is lower, and then turns to rtkit.
func (t Thread) promote(priority uint32) bool {
	limitSpinning(0)
	if t.realTime() {
		return true
	}
	for lower := priority; lower > 0; lower /= 2 {
		attr := unix.SchedAttr{Policy: unix.SCHED_FIFO, Priority: lower, Flags: unix.SCHED_FLAG_RESET_ON_FORK}
		if unix.SchedSetAttr(int(t), &attr, 0) == nil {
			return true
		}
	}
	return askRTKit(t, priority) == nil
}

func (t Thread) realTime() bool {
	attr, err := unix.SchedGetAttr(int(t), 0)
	return err == nil && (attr.Policy == unix.SCHED_FIFO || attr.Policy == unix.SCHED_RR)
}

// limitSpinning applies spinLimit. Unless ceiling is 0 it also lowers the hard
// limit, in µs, at which the kernel ends the process.
func limitSpinning(ceiling uint64) {
	var limit unix.Rlimit
	if unix.Getrlimit(unix.RLIMIT_RTTIME, &limit) != nil {
		return
	}
	if ceiling > 0 {
		limit.Max = min(limit.Max, ceiling)
	}
	limit.Cur = min(uint64(spinLimit.Microseconds()), limit.Max/2)
	C.demote_after(C.rlim_t(limit.Cur))
	_ = unix.Setrlimit(unix.RLIMIT_RTTIME, &limit) // lowering a limit is never refused
}
