package child

import "math"

const bypassFade = 0.01 // s

// bypass fades between the instrument and its input, which it delays by the engine's latency.
type bypass struct {
	line      []float32
	at        int
	dry, step float32 // the input's share, and its change in a frame
}

func newBypass(rate float64, latency int, on bool) bypass {
	b := bypass{line: make([]float32, latency), step: float32(1 / (bypassFade * rate))}
	if on {
		b.dry = 1
	}
	return b
}

func (b *bypass) process(on bool, in, left, right []float32) {
	step := -b.step
	if on {
		step = b.step
	}
	for i, x := range in {
		if finite := math.Abs(float64(x)) <= math.MaxFloat32; !finite {
			x = 0
		}
		delayed := b.line[b.at]
		b.line[b.at] = x
		b.at++
		if b.at == len(b.line) {
			b.at = 0
		}
		if on || b.dry > 0 {
			b.dry = min(max(b.dry+step, 0), 1)
			left[i] = (1-b.dry)*left[i] + b.dry*delayed
			right[i] = (1-b.dry)*right[i] + b.dry*delayed
		}
	}
}
