package howl

import (
	"math"

	"stringphone/internal/dsp"
)

// kalman is the state with which the canceller adapts: a frequency-domain Kalman
// filter that takes every weight as independent of the others.
type kalman struct {
	prior      [partitions]float32 // the share of an unknown path's power in each partition
	mostGain   float32             // the highest power gain that the room may have, which scales the variances
	estimate   [hop]float32        // of the echo in the latest hop
	innovation dsp.Complex         // the spectrum of the microphone less that
	// Running means of power: before and after cancelling, and of the observation noise.
	before, after, noise perBin
}

func newKalman() kalman {
	// A path is mostly early, with a tail for a long round trip.
	const early, late, tail = 0.65, 0.9, 0.3 // ratios from one partition to the next; the tail's weight
	f := kalman{innovation: dsp.NewComplex(bins)}
	for p := range f.prior {
		falling := func(ratio float64) float64 { return (1 - ratio) * math.Pow(ratio, float64(p)) }
		f.prior[p] = float32((falling(early) + tail*falling(late)) / speakers)
	}
	return f
}

// measure takes in the next hop, and finds the error of the model in it.
func (c *canceller) measure(mic *history) {
	const (
		share      = 0.2        // of a hop in the running means: 50 ms
		silence    = 1e-9 * hop // power in a bin: -90 dBFS
		modelError = 2e-3       // of the microphone's power
	)
	c.addFrames()
	c.gather(c.sum, c.done-1, c.done)
	c.lastHop(c.estimate[:], c.sum)

	clear(c.time[:hop])
	mic.read(c.time[hop:], c.done*hop)
	c.fft.Forward(c.part, c.time[:])
	dsp.Accumulate(c.time[hop:], c.estimate[:], dsp.Flat(-1))
	c.fft.Forward(c.innovation, c.time[:])
	for k := range bins {
		before, after := c.part.Power(k)+silence, c.innovation.Power(k)+silence
		c.before[k] = dsp.Lerp(c.before[k], before, share)
		c.after[k] = dsp.Lerp(c.after[k], after, share)
		noise := after + modelError*before
		c.noise[k] = max(noise, dsp.Lerp(c.noise[k], noise, share)) // quick to rise, as a voice is
	}
}

// update corrects the weights by the latest hop. voice is the activity of the player, from 0 to 1.
// Until an echo is found nothing is subtracted, so the filter may as well adapt fast.
func (c *canceller) update(voice float32, echoFound bool) {
	const (
		// One hop of music is much like the last, so it tells less than the theory would have it.
		noiseMargin = 1.2
		confidence  = 0.25 // of the fall in variance that the theory gives

		// Process noise, for each hop. Movement turns a weight's phase in proportion to its frequency.
		movement           = 1e-4 // of a weight's power, for each bin of frequency
		mostMovement       = 4e-3
		newPath, firstPath = 5e-5, 1e-2 // of mostGain: after an echo is found, and before

		// The output is made from the voice, so a filter that adapted freely under it would learn to cancel it.
		doubleTalk = 13 // times slower

		leak = 0.1 // of the weights, in a bin whose power they double
	)
	caution := 1 + doubleTalk*voice
	var expected, fall, drift, change, kept, work perBin
	dsp.Scale(expected[:], c.noise[:], dsp.Flat(noiseMargin*caution))
	for s := range speakers {
		for p := range partitions {
			dsp.MultiplyAdd(expected[:], c.paths[s][p].variance[:], c.frame(s, c.done-1-int64(p)).power[:])
		}
	}
	unknown := firstPath * c.mostGain
	if echoFound {
		unknown = newPath * c.mostGain / caution
	}
	for k := range bins {
		c.innovation.Re[k] /= expected[k]
		c.innovation.Im[k] /= expected[k]
		fall[k], change[k] = -confidence/expected[k], unknown
		drift[k], kept[k] = min(movement*float32(k), mostMovement)/caution, 1
		if c.after[k] > 2*c.before[k] {
			drift[k], kept[k] = drift[k]+leak, 1-leak
		}
	}
	for s := range speakers {
		for p := range partitions {
			played, w, variance := c.frame(s, c.done-1-int64(p)), c.paths[s][p].weights, c.paths[s][p].variance[:]
			dsp.Multiply(c.part.Re, variance, c.innovation.Re)
			dsp.Multiply(c.part.Im, variance, c.innovation.Im)
			w.AddProduct(played.conjugate, c.part)

			dsp.Multiply(work[:], fall[:], played.power[:])
			dsp.Multiply(work[:], work[:], variance)
			dsp.MultiplyAdd(variance, variance, work[:])

			dsp.Multiply(work[:], w.Re, w.Re)
			dsp.MultiplyAdd(work[:], w.Im, w.Im)
			dsp.MultiplyAdd(variance, drift[:], work[:])
			dsp.Accumulate(variance, change[:], dsp.Flat(c.prior[p]))
			dsp.Multiply(w.Re, w.Re, kept[:])
			dsp.Multiply(w.Im, w.Im, kept[:])
		}
	}
	for p := range c.earlyPartitions() {
		c.constrain(p)
	}
}
