//go:build linux

package main

import (
	"runtime"
	"testing"
)

// BenchmarkChain is the engine's side of the comparison, for profiling.
func BenchmarkChain(b *testing.B) {
	runtime.LockOSThread() // the clock is the thread's
	defer runtime.UnlockOSThread()
	r, err := newChain()
	if err != nil {
		b.Fatal(err)
	}
	var times []float64
	for b.Loop() {
		times = append(times, r.run(second))
	}
	b.ReportMetric(quantile(times, 0.5), "ns/frame")
	b.ReportMetric(quantile(times, 0.02), "ns/frame-at-best")
}
