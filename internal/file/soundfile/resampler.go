package soundfile

/*
#cgo pkg-config: samplerate
#cgo noescape convert
#cgo nocallback convert
#include <samplerate.h>

typedef struct { long used, made; } progress;

static progress convert(SRC_STATE *state, const float *in, long in_frames, float *out, long out_frames, double ratio) {
	static const float nothing;
	SRC_DATA data = {
		.data_in = in_frames ? in : &nothing, .input_frames = in_frames,
		.data_out = out, .output_frames = out_frames, .src_ratio = ratio,
	};
	src_process(state, &data);
	return (progress){data.input_frames_used, data.output_frames_gen};
}
*/
import "C"

import (
	"fmt"
	"math"
)

// maxRatio is the most by which libsamplerate raises or lowers a rate.
const maxRatio = 256

// Resampler converts a stream by a ratio that may change from call to call.
// Output frame 0 lies at the time of input frame 0, so the output waits for
// about 20 frames of further input, counted at the lower rate.
type Resampler struct {
	state    *C.SRC_STATE
	channels int
}

// NewResampler returns a converter with noise 97 dB down, whose band ends at
// 80% of the lower Nyquist frequency.
func NewResampler(channels int) (*Resampler, error) {
	var code C.int
	state := C.src_new(C.SRC_SINC_FASTEST, C.int(channels), &code)
	if state == nil {
		return nil, fmt.Errorf("cannot resample %d channels: %s", channels, C.GoString(C.src_strerror(code)))
	}
	return &Resampler{state, channels}, nil
}

// Process converts in to out at a ratio of output rate to input rate, from
// 1/256 to 256, and returns the frames used and made. The ratio is ramped across
// out from its last value. NaN and Inf in the input are overwritten with 0.
// It neither allocates nor locks.
//
// When it needs input it takes all that it is offered, up to thousands of
// frames, so a caller that sets the ratio from the fill level of a queue must offer one block at a time.
func (r *Resampler) Process(in, out []float32, ratio float64) (used, made int) {
	for i, x := range in {
		if !(math.Abs(float64(x)) <= math.MaxFloat32) {
			in[i] = 0
		}
	}
	inFrames, outFrames := C.long(len(in)/r.channels), C.long(len(out)/r.channels)
	p := C.convert(r.state, floatPointer(in), inFrames, floatPointer(out), outFrames, C.double(ratio))
	return int(p.used), int(p.made)
}

// Close frees the converter. It may be called again.
func (r *Resampler) Close() { r.state = C.src_delete(r.state) }
