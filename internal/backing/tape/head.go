package tape

import "math"

// A jump lands between the output's frames unless the rates are equal, and a
// streaming resampler would round that away and need priming. So the head
// interpolates for itself, with a windowed sinc.
const (
	halfTaps = 24   // each side, counted at the lower rate
	phases   = 128  // of the kernel within one frame; those between are interpolated
	cutoff   = 0.94 // of the lower Nyquist frequency
	// MaxBlock is the most frames that one Read may ask for.
	MaxBlock = 256
)

// Head reads a tape at an output rate. NewHead allocates; the other methods
// belong to the audio thread.
type Head struct {
	// Ratio is the number of the tape's frames in one of the output.
	Ratio  float64
	tape   *Tape
	taps   int
	kernel []float32 // phases+1 rows of taps; nil if the rates are equal
	window []float32
}

// NewHead returns a head for output at rate Hz.
func NewHead(t *Tape, rate int) *Head {
	h := &Head{Ratio: float64(t.rate) / float64(rate), tape: t}
	if t.rate == rate {
		return h
	}
	half := int(math.Ceil(halfTaps * max(h.Ratio, 1)))
	band := cutoff / max(h.Ratio, 1)
	h.taps = 2 * half
	h.window = make([]float32, 2*(int(MaxBlock*h.Ratio)+h.taps+2))
	for phase := range phases + 1 {
		for tap := range h.taps {
			x := float64(tap-half+1) - float64(phase)/phases
			sinc, w := band, math.Pi*x/float64(half)
			if x != 0 {
				sinc = math.Sin(math.Pi*band*x) / (math.Pi * x)
			}
			nuttall := 0.355768 + 0.487396*math.Cos(w) + 0.144232*math.Cos(2*w) + 0.012604*math.Cos(3*w)
			h.kernel = append(h.kernel, float32(sinc*nuttall))
		}
	}
	return h
}

// Has reports whether the sound of so many output frames from position is in memory.
func (h *Head) Has(position float64, frames int) bool {
	return h.tape.whole || h.tape.has(int64(position)-int64(h.taps), int64(position+float64(frames)*h.Ratio)+int64(h.taps))
}

// Read fills stereo with the output frames from clock on, where output frame 0
// lies at origin on the tape. Each frame depends on its own clock alone.
func (h *Head) Read(stereo []float32, origin float64, clock int64) {
	if h.kernel == nil {
		h.tape.copyTo(stereo, int64(math.Round(origin))+clock)
		return
	}
	position := func(i int) float64 { return origin + float64(clock+int64(i))*h.Ratio }
	frames := len(stereo) / 2
	first, last := math.Floor(position(0)), math.Floor(position(frames-1))
	h.tape.copyTo(h.window[:2*(int(last-first)+h.taps)], int64(first)-int64(h.taps/2-1))
	for i := range frames {
		x := position(i)
		whole := math.Floor(x)
		phase := min((x-whole)*phases, phases-1e-9)
		row, between := int(phase), float32(phase-math.Floor(phase))
		low, high := h.kernel[row*h.taps:][:h.taps], h.kernel[(row+1)*h.taps:][:h.taps]
		sound := h.window[2*int(whole-first):][:2*h.taps]
		var left, right float32
		for tap, k := range low {
			k += between * (high[tap] - k)
			left, right = left+k*sound[2*tap], right+k*sound[2*tap+1]
		}
		stereo[2*i], stereo[2*i+1] = left, right
	}
}
