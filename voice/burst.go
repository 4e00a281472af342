package voice

import (
	"math"

	"stringphone/internal/dsp"
)

// pluckLevel is the RMS amplitude at which a full pluck sets a string ringing.
const pluckLevel = 0.1

// burst is a pluck: one period of excitation, shaped before it is played in.
type burst struct {
	buf, fold []float32
	rest      []float32 // what is still to be played
	age       int       // frames since the string was last fed
}

// pick says how a string is plucked.
type pick struct {
	level    float64 // RMS amplitude of the string afterwards
	saw      float64 // amplitude of a sawtooth, the force of an ideal pluck on the bridge
	noise    float64 // amplitude of noise
	position float64 // where the noise is picked, as a share of the string
	corner   float64 // Hz, of the low-pass that softens it all
	dynamic  float64 // Jaffe and Smith's dynamic level L: 1 leaves it alone
}

const (
	longestBurst = 0.05  // s: one period of the lowest pitch that is heard
	burstTail    = 0.006 // s: for the softest low-pass to die away
)

func newBurst(rate float64) burst {
	return burst{buf: make([]float32, int((2.5*longestBurst+burstTail)*rate)+4), fold: make([]float32, int(longestBurst*rate)+1)}
}

// pluck prepares a burst for the string, in place of any that is under way.
func (w *wire) pluck(p pick) {
	if p.level < dsp.Tiny {
		return
	}
	s := w.v.synth
	period := min(w.to.period, longestBurst*s.rate)
	buf := w.burst.buf[:int(2.5*period+burstTail*s.rate)]
	clear(buf)

	// Picking at a point is a comb, which also leaves the noise without DC.
	noise := s.exciter.hiss.somewhere(&w.v.noise)
	addPeriod(buf, noise, period, p.noise)
	addPeriod(buf[max(1, int(math.Round(p.position*period))):], noise, period, -p.noise)
	if p.saw > 0 {
		// Each frame takes its share of the ramp's area, which sums to nothing.
		area := func(frame int) float64 { t := min(float64(frame), period); return t * (t/period - 1) }
		for i := range int(period) + 1 {
			buf[i] += float32(p.saw * (area(i+1) - area(i)))
		}
	}

	soften, darken := float32(dsp.Lag(2*math.Pi/s.rate, 1/p.corner)), float32(dsp.Lag(2*math.Pi, period))
	direct, dark := float32(math.Pow(p.dynamic, 4.0/3)), float32(1-p.dynamic)
	var soft, low float32
	for i, x := range buf {
		soft += soften * (x + dsp.Tiny - soft)
		low += darken * (soft - low)
		buf[i] = direct*soft + dark*low
	}
	dsp.Scale(buf, buf, dsp.Flat(float32(p.level/w.burst.ringingLevel(buf, period)*math.Sqrt(w.to.period/period))))
	w.burst.rest = buf
	w.v.drive.struck(p.level * p.level)
}

// addPeriod adds period frames of src. The two at the ends count by the share of
// them that lies within it, so that the partials are the same at every rate.
func addPeriod(dst, src []float32, period, gain float64) {
	last, share := math.Modf(period + 0.5)
	dst[0] += float32(gain/2) * src[0]
	dsp.Accumulate(dst[1:int(last)], src[1:], dsp.Flat(float32(gain)))
	dst[int(last)] += float32(gain*share) * src[int(last)]
}

// ringingLevel returns the RMS amplitude of a burst wrapped round a string.
func (b *burst) ringingLevel(buf []float32, period float64) float64 {
	fold := b.fold[:int(period)]
	clear(fold)
	for lap := 0.0; int(lap*period+0.5) < len(buf); lap++ {
		part := buf[int(lap*period+0.5):]
		dsp.Accumulate(fold[:min(len(fold), len(part))], part, dsp.Flat(1))
	}
	return math.Sqrt(float64(dsp.Energy(fold))/float64(len(fold))) + dsp.Tiny
}

func (b *burst) add(dst []float32) {
	n := min(len(dst), len(b.rest))
	dsp.Accumulate(dst[:n], b.rest, dsp.Flat(1))
	b.rest, b.age = b.rest[n:], 0
}
