package voice

import (
	"math"

	"stringphone/internal/dsp"
)

// pluckLevel is the RMS amplitude at which a full pluck sets a string ringing.
const pluckLevel = 0.1

// burst is the excitation of a pluck: one period of a waveform, which is filtered
// beforehand and then played into a string.
type burst struct {
	rest        []float32 // what is still to be played
	in          *inputs
	buf, folded []float32
}

// pluck says how a string is plucked.
type pluck struct {
	level        float64 // RMS amplitude of the string afterwards
	saw          float64 // amplitude of a sawtooth, the force of an ideal pluck on the bridge
	noise        float64 // amplitude of noise
	position     float64 // where the noise is picked, as a share of the string
	corner       float64 // Hz, of the low-pass filter that softens both
	dynamicLevel float64 // Jaffe and Smith's L: 1 changes nothing, and less is darker
}

const (
	longestBurst = 0.05  // s: one period of the lowest pitch that is heard
	burstPeriods = 2.5   // room for the pick's comb filter and the dynamic-level filter to ring out
	burstTail    = 0.006 // s: for the softest low-pass filter to die away
)

func newBurst(in *inputs) *burst {
	return &burst{
		in: in, buf: make([]float32, int((burstPeriods*longestBurst+burstTail)*in.time.rate)+4),
		folded: make([]float32, int(longestBurst*in.time.rate)+1),
	}
}

func (b *burst) stop() { b.rest = nil }

// pluck prepares a burst for a string with a period in frames. It replaces any that is under way.
func (b *burst) pluck(stringPeriod float64, p pluck) {
	if p.level < dsp.Tiny {
		return
	}
	rate := b.in.time.rate
	period := min(stringPeriod, longestBurst*rate)
	buf := b.buf[:int(burstPeriods*period+burstTail*rate)]
	clear(buf)

	// Picking at a point is a comb filter, which also leaves the noise without DC.
	noise := b.in.exciter.noise.stretch(&b.in.random)
	addPeriod(buf, noise, period, p.noise)
	addPeriod(buf[max(1, int(math.Round(p.position*period))):], noise, period, -p.noise)
	if p.saw > 0 {
		// Each frame takes the integral of the ramp across it, so that the frames sum to 0.
		integral := func(frame int) float64 {
			t := min(float64(frame), period)
			return t * (t/period - 1)
		}
		for i := range int(period) + 1 {
			buf[i] += float32(p.saw * (integral(i+1) - integral(i)))
		}
	}

	// Two one-pole filters: the first has the pluck's corner, and the second the string's pitch.
	softLag, darkLag := float32(dsp.Lag(2*math.Pi/rate, 1/p.corner)), float32(dsp.Lag(2*math.Pi, period))
	softGain, darkGain := float32(math.Pow(p.dynamicLevel, 4.0/3)), float32(1-p.dynamicLevel)
	var soft, dark float32
	for i, x := range buf {
		soft += softLag * (x + dsp.Tiny - soft)
		dark += darkLag * (soft - dark)
		buf[i] = softGain*soft + darkGain*dark
	}
	dsp.Scale(buf, buf, dsp.Flat(float32(p.level/b.ringingLevel(buf, period)*math.Sqrt(stringPeriod/period))))
	b.rest = buf
}

// addPeriod adds period frames of src. The two at the ends count by the share of
// them that lies within it, so that the partials are the same at every rate.
func addPeriod(dst, src []float32, period, gain float64) {
	last, share := math.Modf(period + 0.5)
	dst[0] += float32(gain/2) * src[0]
	dsp.Accumulate(dst[1:int(last)], src[1:], dsp.Flat(float32(gain)))
	dst[int(last)] += float32(gain*share) * src[int(last)]
}

// ringingLevel returns the RMS amplitude that a burst leaves on a lossless string: that of the sum of its periods.
func (b *burst) ringingLevel(buf []float32, period float64) float64 {
	folded := b.folded[:int(period)]
	clear(folded)
	for i := 0.0; int(i*period+0.5) < len(buf); i++ {
		part := buf[int(i*period+0.5):]
		dsp.Accumulate(folded[:min(len(folded), len(part))], part, dsp.Flat(1))
	}
	return math.Sqrt(float64(dsp.Energy(folded))/float64(len(folded))) + dsp.Tiny
}

// play adds the burst's next n frames, if any are left, to the exciter's tone
// source. It takes the gains of the sources, and returns them as they are afterwards.
func (b *burst) play(n int, g sourceGains) sourceGains {
	if len(b.rest) > 0 {
		b.addToTone(n, g.tone)
		g.tone = 1
	}
	return g
}

func (b *burst) addToTone(n int, toneGain float32) {
	tone := b.in.exciter.sources[toneSource][:n]
	dsp.Scale(tone, tone, dsp.Flat(toneGain))
	n = min(n, len(b.rest))
	dsp.Accumulate(tone[:n], b.rest, dsp.Flat(1))
	b.rest = b.rest[n:]
}
