package voice

import (
	"math"
	"math/bits"
)

// bore is the delay line of a pipe. It is read through a moving average, which is the
// wall's loss. That filter delays every frequency alike, so it cannot pull the pitch.
//
// The line holds the running sum of the wave. An average of any width, at any
// fractional delay, is then the difference of two points of it.
type bore struct {
	sums []float64 // a ring whose length is a power of two
	now  int       // frames written since the last clear
}

// newBore returns a line that can look back longest frames.
func newBore(longest float64) bore {
	return bore{sums: make([]float64, 1<<bits.Len(uint(longest)+2))}
}

func (b *bore) clear() {
	clear(b.sums)
	b.now = 0
}

// write adds the next frame.
func (b *bore) write(x float64) {
	mask := len(b.sums) - 1
	b.sums[(b.now+1)&mask] = b.sums[b.now&mask] + x
	b.now++
}

// mean returns the wave some frames before the next one to be written, averaged
// over a width in frames. delay must be at least half of width+1.
func (b *bore) mean(delay, width float64) float64 {
	newest := delay - 0.5 - width/2 // a sum lies half a frame after the last frame that it includes
	return (b.sumAt(newest) - b.sumAt(newest+width)) / width
}

// sumAt returns the running sum some frames ago.
func (b *bore) sumAt(ago float64) float64 {
	whole := math.Floor(ago)
	at, mask := b.now-int(whole), len(b.sums)-1
	newer, older := b.sums[at&mask], b.sums[(at-1)&mask]
	return newer + (older-newer)*(ago-whole)
}
