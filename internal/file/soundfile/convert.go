package soundfile

import (
	"cmp"
	"fmt"
	"math"
)

// maxDecodedBytes bounds the temporary file that holds decoded sound. It is three hours of stereo at 48 kHz.
const maxDecodedBytes = 4 << 30

var errTooLong = fmt.Errorf("decoded, it is over the limit of %d GiB; convert it to FLAC", maxDecodedBytes>>30)

// convert appends the part to scratch at a rate and a number of channels that are at least its own, and
// returns the copy. Its channels are repeated in turn to fill the others, so mono goes to both sides.
func (p *part) convert(scratch *storage, rate, channels int) (*part, error) {
	const sampleBytes = 4
	ratio := float64(rate) / float64(p.rate)
	left := int64(math.Round(float64(p.frames) * ratio))
	if ratio > maxRatio {
		return nil, fmt.Errorf("it joins rates of %d and %d Hz, which are too far apart to convert", p.rate, rate)
	}
	if left > (maxDecodedBytes-scratch.length)/int64(channels*sampleBytes) {
		return nil, errTooLong
	}
	if err := p.rewind(); err != nil {
		return nil, err
	}
	defer p.close()
	resampler, err := NewResampler(channels)
	if err != nil {
		return nil, err
	}
	defer resampler.Close()
	copied := scratch.section(scratch.length, scratch.length)
	encoder, err := openEncoder(copied, rate, channels, codeRF64, codeF32)
	if err != nil {
		return nil, err
	}
	var pending []float32
	out := make([]float32, chunkFrames*channels)
	for left > 0 && err == nil {
		if len(pending) == 0 {
			pending = p.readSpread(channels)
		}
		block := out[:int(min(left, chunkFrames))*channels]
		used := copy(block, pending) / channels
		made := used
		if rate != p.rate {
			used, made = resampler.Process(pending, block, ratio)
		}
		pending, left = pending[used*channels:], left-int64(made)
		err = encoder.writeFloats(block[:made*channels])
	}
	encoder.close()
	scratch.length += copied.length
	if err := cmp.Or(p.storage.err, copied.err, err); err != nil {
		return nil, err
	}
	return newPart(copied)
}

// readSpread decodes a block onto more channels. Past the end it gives silence, which flushes a resampler.
func (p *part) readSpread(channels int) []float32 {
	in := make([]float32, chunkFrames*p.channels)
	frames := p.read(in)
	if frames == 0 {
		return make([]float32, chunkFrames*channels)
	}
	out := make([]float32, frames*channels)
	for i := range out {
		out[i] = in[i/channels*p.channels+i%channels%p.channels]
	}
	return out
}
