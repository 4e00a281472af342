package howl

import "stringphone/internal/dsp"

// Sizes, in samples at the working rate.
const (
	hop        = 256 // 11 ms
	bins       = hop
	partitions = 32 // of one hop each: 340 ms of round trip and room
	speakers   = 2
	// framesKept covers the partitions while the canceller is behind by a long block.
	framesKept = partitions + 4
	// leastLag is the shortest round trip, 4 ms. Below it the output would predict
	// the voice that made it.
	leastLag = 96
)

// hopSeconds is about the length of a hop, at any rate of the device.
const hopSeconds = float64(hop) / workRate

// perBin is a number for each frequency.
type perBin [bins]float32

// partition is one hop's length of the path from one loudspeaker.
type partition struct {
	weights  dsp.Complex
	variance perBin // the expected squared error of each weight
}

// frame is the spectrum of two hops of one loudspeaker.
type frame struct {
	spectrum, conjugate dsp.Complex
	power               perBin
}

// canceller is an adaptive filter that models the paths from the loudspeakers to
// the microphone, in partitions, by overlap-save in the frequency domain.
type canceller struct {
	fft    *dsp.FFT
	played [speakers]*history
	paths  [speakers][partitions]partition
	frames [speakers][framesKept]frame // by the index of their second hop
	done   int64                       // hops measured, and so frames made
	turn   int                         // the partition that was last constrained in turn
	lag    int                         // the shortest round trip that the device's blocks allow
	kalman

	// The latest prediction, which is one hop long.
	predicted     [hop]float32
	ahead         int64       // its index
	known         int64       // how much output there was when it was made
	settled       dsp.Complex // the part that comes from whole frames
	settledBefore int64       // the first frame that it lacks

	time      [2 * hop]float32
	sum, part dsp.Complex
}

func newCanceller(left, right *history) *canceller {
	c := &canceller{
		fft: dsp.NewFFT(2 * hop), played: [speakers]*history{left, right}, ahead: -1, lag: leastLag,
		settled: dsp.NewComplex(bins), sum: dsp.NewComplex(bins), part: dsp.NewComplex(bins), kalman: newKalman(),
	}
	for s := range speakers {
		for p := range c.paths[s] {
			path := &c.paths[s][p]
			path.weights = dsp.NewComplex(bins)
			for k := range path.variance {
				path.variance[k] = c.prior[p]
			}
		}
		for i := range c.frames[s] {
			f := &c.frames[s][i]
			f.spectrum = dsp.NewComplex(bins)
			f.conjugate = dsp.Complex{Re: f.spectrum.Re, Im: make([]float32, bins)}
		}
	}
	return c
}

func (c *canceller) frame(speaker int, index int64) *frame {
	return &c.frames[speaker][(index+framesKept)%framesKept]
}

func (c *canceller) transform(out dsp.Complex, speaker int, index int64) {
	c.played[speaker].read(c.time[:], (index+1)*hop)
	c.fft.Forward(out, c.time[:])
}

// addFrames takes in the loudspeakers' next hop.
func (c *canceller) addFrames() {
	for s := range speakers {
		f := c.frame(s, c.done)
		c.transform(f.spectrum, s, c.done)
		for k, im := range f.spectrum.Im {
			f.conjugate.Im[k], f.power[k] = -im, f.spectrum.Power(k)+tinyPower
		}
	}
	c.done++
}

// echo predicts one sample of the microphone. Calls come in order of index.
func (c *canceller) echo(index int64) float32 {
	known := c.played[0].count
	if index/hop != c.ahead || known != c.known && index >= c.known+leastLag {
		c.predict(index / hop)
		c.known = known
	}
	return c.predicted[index%hop]
}

// predict adds no latency: it takes output that is still to come as silence,
// since that cannot reach the microphone within this block.
func (c *canceller) predict(index int64) {
	if index != c.ahead {
		c.ahead, c.settledBefore = index, c.done
		c.gather(c.settled, index, c.done)
	}
	c.sum.Set(c.settled)
	for f := max(c.settledBefore, index-partitions+1); f <= index && (f-1)*hop < c.played[0].count; f++ {
		for s := range speakers {
			c.transform(c.part, s, f)
			c.sum.AddProduct(c.paths[s][index-f].weights, c.part)
		}
	}
	c.lastHop(c.predicted[:], c.sum)
}

// gather sums the echo in a hop of all frames before a limit.
func (c *canceller) gather(sum dsp.Complex, index, limit int64) {
	sum.Clear()
	for p := max(index-limit+1, 0); p < partitions; p++ {
		for s := range speakers {
			sum.AddProduct(c.paths[s][p].weights, c.frame(s, index-p).spectrum)
		}
	}
}

func (c *canceller) lastHop(out []float32, spectrum dsp.Complex) {
	c.fft.Inverse(c.time[:], spectrum)
	copy(out, c.time[hop:])
}

// earlyPartitions counts those that meet output still to come, and so must be
// constrained after every update. The others take turns.
func (c *canceller) earlyPartitions() int { return min(max(c.lag/hop+1, 2), partitions-1) }

func (c *canceller) constrainInTurn() {
	const count = 3
	first := c.earlyPartitions()
	for range count {
		c.turn = (c.turn + 1) % (partitions - first)
		c.constrain(first + c.turn)
	}
}

// constrain cuts a partition back to one hop's length and to possible lags, and
// bounds its variance, which would grow for ever where nothing is played.
func (c *canceller) constrain(p int) {
	for s := range speakers {
		path := &c.paths[s][p]
		c.fft.Inverse(c.time[:], path.weights)
		clear(c.time[:max(0, min(c.lag-p*hop, hop))])
		clear(c.time[hop:])
		c.fft.Forward(path.weights, c.time[:])
		for k, variance := range &path.variance {
			path.variance[k] = min(variance, c.mostGain*c.prior[p])
			if path.weights.Power(k) < negligible*negligible {
				path.weights.Re[k], path.weights.Im[k] = 0, 0
			}
		}
	}
}
