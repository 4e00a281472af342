//go:build linux

// Command bench times the engine beside the same chain in Faust and in STK, and
// prints the engine's budgets. Run it through make bench or make budgets.
package main

import (
	"fmt"
	"log"
	"os"
	"runtime"
	"slices"

	"golang.org/x/sys/unix"
)

const (
	rate      = 48000
	block     = 128
	lowestKey = 40
)

func main() {
	log.SetFlags(0)
	run := compare
	if len(os.Args) == 3 && os.Args[1] == "budgets" {
		run = func() error { return budgets(os.Args[2]) }
	}
	if err := pin(); err != nil {
		log.Fatal(err)
	}
	if err := run(); err != nil {
		log.Fatal(err)
	}
}

// pin keeps this thread, and every program that it starts, on one core.
func pin() error {
	runtime.LockOSThread()
	var allowed, one unix.CPUSet
	if err := unix.SchedGetaffinity(0, &allowed); err != nil {
		return fmt.Errorf("cannot choose a core: %w", err)
	}
	for core := 0; one.Count() == 0; core++ {
		if allowed.IsSet(core) {
			one.Set(core)
		}
	}
	return unix.SchedSetaffinity(0, &one)
}

// cpuTime returns the nanoseconds for which this thread has run. Unlike the
// clock on the wall, it stands still while another program has the core.
func cpuTime() float64 {
	var t unix.Timespec
	_ = unix.ClockGettime(unix.CLOCK_THREAD_CPUTIME_ID, &t) // every Linux has this clock
	return float64(t.Nano())
}

// quantile returns the value below which a share of the values lie.
func quantile(values []float64, share float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return sorted[int(share*float64(len(sorted)-1)+0.5)]
}
