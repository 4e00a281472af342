package soundfile

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// ReadMono is Read followed by a mix of the channels into mono, which must hold as many frames as interleaved.
// The mix is their average, unless that would lose level because a channel is empty or out of phase.
// It is the same throughout the file, so the first call measures the channels before it reads.
func (r *Reader) ReadMono(interleaved, mono []float32) (frames int, err error) {
	if !r.measured && r.channels > 1 {
		position := r.position
		r.weights, r.measured = r.measureChannels().weights(), true
		if err := r.SeekFrame(min(position, r.frames)); err != nil {
			return 0, err
		}
	}
	frames, err = r.Read(interleaved)
	if r.weights == nil {
		Average(mono[:frames], interleaved, r.channels)
		return frames, err
	}
	for i := range frames {
		var sum float64
		for c, weight := range r.weights {
			sum += weight * float64(interleaved[i*r.channels+c])
		}
		mono[i] = float32(sum)
	}
	return frames, err
}

// Average fills mono with the mean of each frame of interleaved.
func Average(mono, interleaved []float32, channels int) {
	for i := range mono {
		var sum float32
		for _, x := range interleaved[i*channels:][:channels] {
			sum += x
		}
		mono[i] = sum / float32(channels)
	}
}

// measureChannels reads a short file whole. Of a long one it reads evenly spaced excerpts, unless they are so
// quiet that they may have missed the sound. Read reports any failure later.
func (r *Reader) measureChannels() *covariance {
	const (
		shortFile  = 60 // s
		excerpts   = 40
		quietPower = 1e-4 // This is −40 dBFS.
	)
	block := make([]float32, chunkFrames*r.channels)
	c := newCovariance(r.channels)
	add := func(from, frames int64) {
		for ok := r.SeekFrame(from) == nil; ok && r.position < from+frames; {
			n, err := r.Read(block)
			c.add(block[:n*r.channels])
			ok = err == nil
		}
	}
	if r.frames > shortFile*int64(r.rate) {
		for i := range int64(excerpts) {
			add(r.frames/excerpts*i, 2*chunkFrames)
		}
		if floats.Max(c.powers()) > quietPower {
			return c
		}
	}
	add(0, r.frames)
	return c
}

// covariance gathers the covariance of each pair of channels. Unlike a plain product, it ignores DC offsets.
type covariance struct {
	frames   float64
	sums     []float64
	products []float64 // The channels i and j, where j ≤ i, are at i*len(sums) + j.
}

func newCovariance(channels int) *covariance {
	return &covariance{sums: make([]float64, channels), products: make([]float64, channels*channels)}
}

// add takes every frame of stereo. With many channels it skips frames, so that each costs about the same.
func (c *covariance) add(interleaved []float32) {
	channels := len(c.sums)
	stride := channels*channels/16 | 1
	for at := 0; at < len(interleaved); at += stride * channels {
		frame := interleaved[at:][:channels]
		MuteDamage(frame)
		for i, x := range frame {
			c.sums[i] += float64(x)
			for j, y := range frame[:i+1] {
				c.products[i*channels+j] += float64(x) * float64(y)
			}
		}
		c.frames++
	}
}

func (c *covariance) at(i, j int) float64 {
	n := max(c.frames, 1)
	return c.products[max(i, j)*len(c.sums)+min(i, j)]/n - c.sums[i]/n*c.sums[j]/n
}

func (c *covariance) powers() []float64 {
	powers := make([]float64, len(c.sums))
	for i := range powers {
		powers[i] = max(c.at(i, i), 0)
	}
	return powers
}

// weights gives each channel its share of the power, as live input does, and inverts those that oppose the loudest.
// It returns nil for ordinary stereo, whose channels hold different sounds and whose average loses little.
func (c *covariance) weights() []float64 {
	const (
		silentPower = 1e-14 // This is −140 dBFS.
		oneSound    = 0.8   // A mix with this share of the loudest channel's power (−1 dB) holds one sound.
		opposed     = -0.3  // Channels with a correlation under this are out of phase.
	)
	powers := c.powers()
	total, loudest := floats.Sum(powers), floats.MaxIdx(powers)
	if total < silentPower {
		return nil
	}
	weights := make([]float64, len(powers))
	for i, power := range powers {
		weights[i] = power / total
		if c.at(i, loudest) < opposed*math.Sqrt(power*powers[loudest]) {
			weights[i] = -weights[i]
		}
	}
	var weighted, averaged float64
	for i := range weights {
		for j := range weights {
			weighted += weights[i] * weights[j] * c.at(i, j)
			averaged += c.at(i, j) / float64(len(c.products))
		}
	}
	leastGain := 2.0 // This ratio of powers is 3 dB.
	if weighted > oneSound*powers[loudest] {
		leastGain = 1.12 // This is 0.5 dB.
	}
	if weighted < leastGain*averaged {
		return nil
	}
	return weights
}
