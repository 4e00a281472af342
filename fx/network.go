package fx

import (
	"math"

	"stringphone/internal/dsp"
)

const (
	lineCount = 12
	ports     = lineCount + 2 // the lines, then left and right

	smallestRoom, largestRoom = 0.2, 2
)

// lineDelay returns a line's length in frames.
func lineDelay(line int, size, rate float64) int {
	const statedAt = 44100 // Hz
	lengths := [lineCount]float64{2023, 2153, 2291, 2438, 2595, 2761, 2939, 3127, 3328, 3542, 3769, 4011}
	return int(math.Round(lengths[line] * size * rate / statedAt))
}

// network is the reverb's delay lengths, damping filters and feedback matrix at one setting.
type network struct {
	settings ReverbSettings
	delays   [lineCount]int
	shelves  [lineCount]dsp.Shelf
	matrix   [ports][ports]float32 // to each port, from each port
}

func (r *network) design(s ReverbSettings, rate float64) {
	if s.Diffusion != r.settings.Diffusion || r.delays[0] == 0 {
		for i, row := range scattering(s.Diffusion) {
			for j, weight := range row {
				r.matrix[i][j] = float32(weight)
			}
		}
	}
	r.settings = s
	// Four orthogonal patterns of signs keep left and right uncorrelated.
	const inLeft, inRight, outLeft, outRight = "+-+++---+--+", "++-+++---+--", "+-+-+++---+-", "+--+-+++---+"
	for i := range r.delays {
		r.delays[i] = lineDelay(i, s.Size, rate)
		seconds := float64(r.delays[i]) / rate
		low := dsp.Decay(seconds, s.LowDecay)
		r.shelves[i].Set(low, dsp.Decay(seconds, s.HighDecay), s.Crossover, rate)

		// A line returns low²/(1-low²) of the energy put in. The input gain
		// makes up for that, so that the mix sets the level whatever the decay.
		const minLoopGain = 0.2 // gain per pass, below which it is only partly made up for
		in := math.Sqrt(1-low*low) / max(low, minLoopGain) * math.Sqrt(0.5)
		r.matrix[i][lineCount], r.matrix[i][lineCount+1] = signed(inLeft[i], in), signed(inRight[i], in)
		out := 1 / math.Sqrt(lineCount)
		r.matrix[lineCount][i], r.matrix[lineCount+1][i] = signed(outLeft[i], out), signed(outRight[i], out)
	}
}

func signed(sign byte, x float64) float32 {
	if sign == '-' {
		return float32(-x)
	}
	return float32(x)
}

// weights returns a port's row of the matrix. The outputs get no direct input.
func (r *network) weights(port int) []float32 {
	if port < lineCount {
		return r.matrix[port][:]
	}
	return r.matrix[port][:lineCount]
}

// absorb reads n frames from the end of each line, through its shelf, into rows.
func (r *network) absorb(rows []float32, stride int, lines *[lineCount]dsp.Ring, n int) {
	for i := range lines {
		r.shelves[i].Process(rows[i*stride:][:n], lines[i].Past(r.delays[i]+dsp.ShelfPast, n+dsp.ShelfPast))
	}
}

type square [lineCount][lineCount]float64

// scattering returns the exponential of a fixed random skew-symmetric matrix,
// scaled by diffusion. It is orthogonal, and the identity at 0.
func scattering(diffusion float64) square {
	const (
		seed     = 2015
		maxScale = 0.7 * 1.732 // 0.7 of a unit deviation, for noise spread over ±1
		halvings = 4
		terms    = 9
	)
	var skew, sum square
	noise := dsp.Noise(seed)
	for i := range skew {
		for j := range i {
			skew[i][j] = float64(noise.Next()) * diffusion * maxScale / (1 << halvings)
			skew[j][i] = -skew[i][j]
		}
	}
	for term := terms; term > 0; term-- { // the Taylor series, by Horner's rule
		sum = product(&skew, &sum, 1/float64(term))
		for i := range sum {
			sum[i][i]++
		}
	}
	for range halvings {
		sum = product(&sum, &sum, 1)
	}
	return sum
}

func product(a, b *square, scale float64) (p square) {
	for i := range a {
		for k, x := range a[i] {
			for j := range b[k] {
				p[i][j] += scale * x * b[k][j]
			}
		}
	}
	return p
}
