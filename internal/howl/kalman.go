package howl

import (
	"math"

	"stringphone/internal/dsp"
)

// lesson is what the latest hop has to teach, at each frequency.
type lesson struct {
	miss dsp.Complex // the microphone, less the predicted echo
	// Running means of power: before and after cancelling, and of what is not echo.
	heard, left, noise perBin
	blame              perBin // the share of the miss that is laid to the model
	kept               perBin // the share of the model that stays
}

// energies are the mean squares of one hop.
type energies struct {
	heard, left float64 // the microphone, before and after cancelling
	shared      float64 // the mean product of the microphone and the predicted echo
}

// measure takes in the next hop, for correct to learn from.
func (c *canceller) measure(mic *history) energies {
	const (
		share      = 0.2        // of a hop in the running means: 50 ms
		silence    = 1e-9 * hop // power in a bin: -90 dBFS
		modelError = 2e-3       // of the microphone's power
		retreat    = 0.9        // what stays of a model that doubles the microphone's power
	)
	c.addFrames()
	e := c.compare(mic)
	for k := range bins {
		heard, left := c.part.Power(k)+silence, c.miss.Power(k)+silence
		c.heard[k] += share * (heard - c.heard[k])
		c.left[k] += share * (left - c.left[k])
		noise := left + modelError*heard
		c.noise[k] = max(noise, c.noise[k]+share*(noise-c.noise[k])) // quick to rise
		c.blame[k], c.kept[k] = 1, 1
		if c.left[k] > 2*c.heard[k] {
			c.kept[k] = retreat
		}
	}
	return e
}

// compare finds what the model misses in the latest hop, and leaves the
// microphone's spectrum in c.part.
func (c *canceller) compare(mic *history) energies {
	var echo [hop]float32
	c.gather(c.sum, c.done-1, c.done)
	c.lastHop(echo[:], c.sum)
	mean := func(x, y []float32) float64 { return float64(dsp.Dot(x, y)) / hop }

	clear(c.time[:hop])
	x := c.time[hop:]
	mic.read(x, c.done*hop)
	c.fft.Forward(c.part, c.time[:])
	e := energies{heard: mean(x, x) + tinyPower, shared: mean(x, echo[:]) + tinyPower}

	dsp.Accumulate(x, echo[:], dsp.Flat(-1))
	c.fft.Forward(c.miss, c.time[:])
	e.left = mean(x, x) + tinyPower
	return e
}

// correct is the Kalman update. It takes every weight as independent of the
// others and every hop as independent of the last. Music is neither, so it trusts
// each hop less, and loses its doubt more slowly, than the theory would have it.
func (c *canceller) correct() {
	const (
		caution   = 1.2  // times the noise
		doubtShed = 0.25 // of what the theory would shed
		drift     = 2e-6 // of a weight's power, a hop
	)
	var expected, shed, gained, work perBin
	dsp.Scale(expected[:], c.noise[:], dsp.Flat(caution))
	for s := range speakers {
		for p := range partitions {
			dsp.MultiplyAdd(expected[:], c.paths[s][p].doubt[:], c.frame(s, c.done-1-int64(p)).power[:])
		}
	}
	for k := range bins {
		gain := c.blame[k] / expected[k]
		c.miss.Re[k] *= gain
		c.miss.Im[k] *= gain
		shed[k], gained[k] = -doubtShed*gain, drift+1-c.kept[k]
	}
	for s := range speakers {
		for p := range partitions {
			played, w, doubt := c.frame(s, c.done-1-int64(p)), c.paths[s][p].weights, c.paths[s][p].doubt[:]
			dsp.Multiply(c.part.Re, doubt, c.miss.Re)
			dsp.Multiply(c.part.Im, doubt, c.miss.Im)
			w.AddProduct(played.conjugate, c.part)

			dsp.Multiply(work[:], shed[:], played.power[:])
			dsp.Multiply(work[:], work[:], doubt)
			dsp.MultiplyAdd(doubt, doubt, work[:])

			dsp.Multiply(work[:], w.Re, w.Re)
			dsp.MultiplyAdd(work[:], w.Im, w.Im)
			dsp.MultiplyAdd(doubt, gained[:], work[:])
			dsp.Multiply(w.Re, w.Re, c.kept[:])
			dsp.Multiply(w.Im, w.Im, c.kept[:])
		}
	}
	for p := range c.earlyPartitions() {
		c.trim(p)
	}
}

// prior is the share of an unknown path's power that lies in a partition: mostly
// early, with a tail for a long round trip.
func prior(p int) float32 {
	const early, late, tail = 0.65, 0.9, 0.3 // ratios from one partition to the next; the tail's weight
	falling := func(ratio float64) float64 { return (1 - ratio) * math.Pow(ratio, float64(p)) }
	return float32((falling(early) + tail*falling(late)) / speakers)
}

// reconsider raises the doubt to that of an unknown room with this power gain.
func (c *canceller) reconsider(gain float64) {
	for p := range partitions {
		least := float32(gain) * prior(p)
		for s := range speakers {
			doubt := &c.paths[s][p].doubt
			for k := range doubt {
				if doubt[k] < least {
					doubt[k] = least
				}
			}
		}
	}
}

// disown drops what was learned at the frequencies where the microphone is loud.
func (c *canceller) disown() {
	const loud = 1e-3 // of the loudest bin
	loudest, _ := dsp.Measure(c.heard[:])
	for k, heard := range &c.heard {
		if heard > loud*loudest {
			c.kept[k], c.blame[k] = 0, 0
		}
	}
}
