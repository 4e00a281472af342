package soundfile

import (
	"errors"
	"fmt"
	"io"
)

// Stream reads a sound file at a chosen rate, mixed to mono as ReadMono does.
// It adds no delay, and passes a mono file at its own rate unchanged.
type Stream struct {
	reader     *Reader
	resampler  *Resampler // It is nil at the file's own rate.
	rate       int
	position   int64
	raw, mixed []float32
	pending    []float32 // This is the part of mixed that the resampler has yet to take.
}

// OpenAt opens a file for reading at rate Hz.
func OpenAt(path string, rate int) (*Stream, error) {
	r, err := Open(path)
	if err != nil {
		return nil, err
	}
	return newStream(r, rate)
}

// OpenMono is OpenAt at the file's own rate, or at highestRate if that is lower.
func OpenMono(path string, highestRate int) (*Stream, error) {
	r, err := Open(path)
	if err != nil {
		return nil, err
	}
	return newStream(r, min(r.Rate(), highestRate))
}

func newStream(r *Reader, rate int) (s *Stream, err error) {
	s = &Stream{
		reader: r, rate: rate,
		raw: make([]float32, chunkFrames*r.Channels()), mixed: make([]float32, chunkFrames),
	}
	switch {
	case rate == r.Rate():
	case rate > r.Rate()*maxRatio || r.Rate() > rate*maxRatio:
		err = fmt.Errorf("%s: its rate of %d Hz is too far from %d Hz to convert; check the file's header",
			r.path, r.Rate(), rate)
	default:
		s.resampler, err = NewResampler(1)
	}
	if err != nil {
		_ = r.Close()
		return nil, err
	}
	return s, nil
}

// Rate is the stream's sample rate in Hz.
func (s *Stream) Rate() int { return s.rate }

// Frames is the file's duration at the stream's rate, to the nearest frame.
func (s *Stream) Frames() int64 {
	from := int64(s.reader.Rate())
	return (s.reader.Frames()*int64(s.rate) + from/2) / from
}

// Warning names the file and what is wrong with it, or is empty.
func (s *Stream) Warning() string { return s.reader.Warning() }

// Read fills as much of mono as the file has left, and returns the
// number of frames. At the end it returns 0 and io.EOF.
func (s *Stream) Read(mono []float32) (frames int, err error) {
	for s.position < s.Frames() {
		want := int(min(int64(len(mono)-frames), s.Frames()-s.position))
		if want == 0 {
			return frames, nil
		}
		if len(s.pending) == 0 {
			if err := s.refill(); err != nil {
				return frames, err
			}
			continue // The file may have proved shorter.
		}
		used, made := s.convert(mono[frames:][:want])
		s.pending = s.pending[used:]
		s.position += int64(made)
		frames += made
	}
	if frames == 0 {
		return 0, io.EOF
	}
	return frames, nil
}

func (s *Stream) convert(out []float32) (used, made int) {
	if s.resampler == nil {
		n := copy(out, s.pending)
		return n, n
	}
	return s.resampler.Process(s.pending, out, float64(s.rate)/float64(s.reader.Rate()))
}

// refill decodes the next block. Past the end it gives silence, which flushes the resampler.
func (s *Stream) refill() error {
	n, err := s.reader.ReadMono(s.raw, s.mixed)
	if errors.Is(err, io.EOF) {
		clear(s.mixed)
		s.pending = s.mixed
		return nil
	}
	s.pending = s.mixed[:n]
	return err
}

// Close frees the stream.
func (s *Stream) Close() error {
	if s.resampler != nil {
		s.resampler.Close()
	}
	return s.reader.Close()
}
