package pcm

import "math"

// A jump lands between the output's frames unless the rates are equal, and a
// streaming resampler would round that away and need priming. So the Reader
// interpolates for itself, with a windowed sinc.
const (
	halfTaps = 24   // on each side, counted at the lower of the two rates
	phases   = 128  // of the kernel within one frame; those between are interpolated
	cutoff   = 0.94 // of the lower Nyquist frequency
	// MaxBlock is the most frames that one Read may ask for.
	MaxBlock = 256
)

// Reader reads a Buffer from any position, resampled to an output rate. NewReader allocates; the
// other methods belong to the audio thread.
type Reader struct {
	// Ratio is the number of the buffer's frames in one of the output.
	Ratio  float64
	buffer *Buffer
	taps   int
	kernel []float32 // phases+1 rows of taps; nil if the rates are equal
	window []float32
}

// NewReader returns a Reader for output at rate Hz.
func NewReader(buffer *Buffer, rate int) *Reader {
	r := &Reader{Ratio: float64(buffer.rate) / float64(rate), buffer: buffer}
	if buffer.rate == rate {
		return r
	}
	half := int(math.Ceil(halfTaps * max(r.Ratio, 1)))
	band := cutoff / max(r.Ratio, 1)
	r.taps = 2 * half
	r.window = make([]float32, 2*(int(MaxBlock*r.Ratio)+r.taps+2))
	for phase := range phases + 1 {
		for tap := range r.taps {
			x := float64(tap-half+1) - float64(phase)/phases
			sinc, w := band, math.Pi*x/float64(half)
			if x != 0 {
				sinc = math.Sin(math.Pi*band*x) / (math.Pi * x)
			}
			nuttall := 0.355768 + 0.487396*math.Cos(w) + 0.144232*math.Cos(2*w) + 0.012604*math.Cos(3*w)
			r.kernel = append(r.kernel, float32(sinc*nuttall))
		}
	}
	return r
}

// Has reports whether the sound of so many output frames from position is in memory.
func (r *Reader) Has(position float64, frames int) bool {
	start, end := int64(position), int64(position+float64(frames)*r.Ratio)
	return r.buffer.whole || r.buffer.has(start-int64(r.taps), end+int64(r.taps))
}

// Read fills stereo with the output frames from clock on, where output frame 0
// lies at origin on the buffer. Each frame depends on its own clock alone.
func (r *Reader) Read(stereo []float32, origin float64, clock int64) {
	if r.kernel == nil {
		r.buffer.copyTo(stereo, int64(math.Round(origin))+clock)
		return
	}
	position := func(i int) float64 { return origin + float64(clock+int64(i))*r.Ratio }
	frames := len(stereo) / 2
	first, last := math.Floor(position(0)), math.Floor(position(frames-1))
	r.buffer.copyTo(r.window[:2*(int(last-first)+r.taps)], int64(first)-int64(r.taps/2-1))
	for i := range frames {
		x := position(i)
		whole := math.Floor(x)
		phase := min((x-whole)*phases, phases-1e-9)
		row, between := int(phase), float32(phase-math.Floor(phase))
		low, high := r.kernel[row*r.taps:][:r.taps], r.kernel[(row+1)*r.taps:][:r.taps]
		sound := r.window[2*int(whole-first):][:2*r.taps]
		var left, right float32
		for tap, k := range low {
			k += between * (high[tap] - k)
			left, right = left+k*sound[2*tap], right+k*sound[2*tap+1]
		}
		stereo[2*i], stereo[2*i+1] = left, right
	}
}
