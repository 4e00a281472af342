//go:build daw

package daw

import (
	"runtime"
	"sync/atomic"
	"syscall"
	"testing"
	"time"
)

// BenchmarkCrossing plays 128-frame blocks in real time, and times each from the host's side. To time the crossing
// alone it plays blocks of one frame at the same pace, in which the instrument has next to nothing to do.
// Waking an idle core is slow, above all in a virtual machine, so it is timed with the cores idle and with them busy.
func BenchmarkCrossing(b *testing.B) {
	b.Run("idle cores", timeBlocks)
	b.Run("busy cores", func(b *testing.B) {
		var done atomic.Bool
		defer done.Store(true)
		for range runtime.NumCPU() {
			go func() {
				for !done.Load() {
					continue
				}
			}()
		}
		timeBlocks(b)
	})
}

func timeBlocks(b *testing.B) {
	const seconds, block = 20, 128
	h := newHost(b, "clap")
	h.load(dryString())
	h.activate()
	b.Log("real-time priority:", h.ask("priority 70"))
	h.run("live", 1, noVoice, block)
	empty, idle := h.run("empty", seconds, noVoice, block), h.run("live", seconds, noVoice, block)
	crossing := h.run("sparse", float64(seconds)/block, noVoice, 1)
	h.load(preset("stringphone"))
	for _, key := range []byte{45, 52, 57, 61, 64, 69} {
		h.midi(0, 0x90, key, 100)
	}
	sung := h.run("live", seconds, ah(rate, seconds), block)
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(seconds*rate/block, "blocks")
	b.ReportMetric(crossing.median, "µs-median-crossing")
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
