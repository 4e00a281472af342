//go:build daw

package daw

import (
	"syscall"
	"testing"
	"time"
)

// BenchmarkCrossing plays 128-frame blocks in real time, and times each from the host's side. The idle instrument's
// own work is part of the figure, so the crossing alone costs less.
func BenchmarkCrossing(b *testing.B) {
	const seconds, block = 20, 128
	h := newHost(b, "clap")
	h.load(dryString())
	h.activate()
	b.Log("real-time priority:", h.ask("priority 70"))
	h.run("live", 1, noVoice, block)
	empty, idle := h.run("empty", seconds, noVoice, block), h.run("live", seconds, noVoice, block)
	h.load(preset("stringphone"))
	for _, key := range []byte{45, 52, 57, 61, 64, 69} {
		h.midi(0, 0x90, key, 100)
	}
	sung := h.run("live", seconds, ah(rate, seconds), block)
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(seconds*rate/block, "blocks")
	b.ReportMetric(idle.median, "µs-median-idle")
	b.ReportMetric(sung.median, "µs-median-chord")
	b.ReportMetric(float64(empty.late), "late-empty")
	b.ReportMetric(float64(idle.late), "late-idle")
	b.ReportMetric(float64(sung.late), "late-chord")
}

// BenchmarkRecovery times the silence after an engine has died or hung, under a held key.
func BenchmarkRecovery(b *testing.B) {
	h := newHost(b, "clap")
	h.activate()
	h.ask("priority 70")
	h.midi(0, 0x90, 57, 100)
	b.ReportMetric(0, "ns/op")
	for name, signal := range map[string]syscall.Signal{"killed": syscall.SIGKILL, "hung": syscall.SIGSTOP} {
		h.run("live", 0.5, noVoice, 128)
		h.signal("engine", signal)
		time.Sleep(10 * time.Millisecond)
		r := h.run("live", 3, ah(rate, 3), 128)
		b.ReportMetric(1000*r.left.Onset(), "ms-silent-"+name)
		b.ReportMetric(r.longest/1000, "ms-longest-wait-"+name)
	}
}
