package soundfile

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"

	"stringphone/internal/file/textfile"
)

// maxPipeBytes bounds what is copied from a pipe or a device, which may never end.
const maxPipeBytes = 1 << 30

// Reader decodes a sound file at its own rate. NaN and Inf pass through.
type Reader struct {
	path                string
	source              *storage
	scratch             *storage // It holds sound that had to be decoded in advance, or is nil.
	parts               []*part
	current             int // This is the index of the part that holds position.
	rate, channels      int
	position, frames    int64
	damaged, unfinished bool
	measured            bool      // ReadMono has chosen the weights.
	weights             []float64 // ReadMono mixes the channels by these, or averages them if there are none.
}

// Open opens any file that libsndfile or an installed ffmpeg can decode, whatever its extension. Files that were
// joined end to end are read as one, at the highest rate and with the most channels that any of them has.
func Open(path string) (*Reader, error) {
	source, err := openStorage(path)
	if err != nil {
		return nil, textfile.PathError(path, err)
	}
	r := &Reader{path: path, source: source}
	err = r.findParts()
	if err == nil {
		err = r.unifyParts()
	}
	if err != nil {
		_ = r.Close()
		return nil, textfile.PathError(path, err)
	}
	return r, nil
}

func openStorage(path string) (*storage, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	info, err := file.Stat()
	if err == nil && info.Mode().IsRegular() {
		return &storage{file: file, length: info.Size()}, nil
	}
	defer func() { _ = file.Close() }()
	if err == nil && info.IsDir() {
		return nil, errors.New("this is a folder; give the name of a sound file")
	}
	s, err := newScratch()
	if err != nil {
		return nil, err
	}
	s.length, err = io.Copy(s.file, io.LimitReader(file, maxPipeBytes))
	if s.length == maxPipeBytes {
		err = fmt.Errorf("over the limit of %d MiB for a pipe; save the sound as a file", maxPipeBytes>>20)
	}
	if err != nil {
		_ = s.close()
		return nil, err
	}
	return s, nil
}

func (r *Reader) needScratch() (err error) {
	if r.scratch == nil {
		r.scratch, err = newScratch()
	}
	if err != nil {
		return fmt.Errorf("cannot make a temporary file in %s: %w", os.TempDir(), errors.Unwrap(err))
	}
	return nil
}

// findParts lists the streams that libsndfile can read. If there is none, ffmpeg decodes the file.
func (r *Reader) findParts() error {
	found := split(r.source)
	var refusal error
	for _, s := range found.streams {
		p, err := newPart(s)
		if failure := cmp.Or(r.source.err, s.err); failure != nil {
			return failure
		}
		refusal = cmp.Or(refusal, err)
		if err == nil {
			r.parts = append(r.parts, p)
		}
	}
	if r.parts != nil {
		r.damaged, r.unfinished = found.damaged || refusal != nil, found.unfinished
		return nil
	}
	err := r.needScratch()
	if err == nil {
		r.damaged, err = decodeWithFFmpeg(r.source, r.scratch, refusal)
	}
	if err != nil {
		return err
	}
	p, err := newPart(r.scratch)
	if err == nil {
		r.parts = []*part{p}
	}
	return err
}

// unifyParts gives all parts one rate and one number of channels, and adds up their lengths.
func (r *Reader) unifyParts() error {
	for _, p := range r.parts {
		r.rate, r.channels = max(r.rate, p.rate), max(r.channels, p.channels)
		r.damaged = r.damaged || p.truncated
	}
	for i, p := range r.parts {
		if p.rate != r.rate || p.channels != r.channels {
			if err := r.needScratch(); err != nil {
				return err
			}
			converted, err := p.convert(r.scratch, r.rate, r.channels)
			if err != nil {
				return err
			}
			r.parts[i] = converted
		}
		r.frames += r.parts[i].frames
	}
	return nil
}

// Rate is the sample rate in Hz.
func (r *Reader) Rate() int { return r.rate }

// Channels is the number of samples in a frame.
func (r *Reader) Channels() int { return r.channels }

// Frames is the length of the readable part of the file.
func (r *Reader) Frames() int64 { return r.frames }

// Warning names the file and what is wrong with it, or is empty. Damage in the
// middle of a compressed file may show only once Read has reached it.
func (r *Reader) Warning() string {
	seconds := float64(r.frames) / float64(r.rate)
	switch {
	case r.frames == 0:
		return r.path + ": the file holds no sound"
	case r.damaged:
		return fmt.Sprintf("%s: the file is cut off or damaged; using the %.2f s that can be read", r.path, seconds)
	case r.unfinished:
		return fmt.Sprintf("%s: the recording was never finished, so its header is damaged; using all %.2f s",
			r.path, seconds)
	}
	return ""
}

// Read fills as much of interleaved as the file has left, and returns the
// number of frames. At the end it returns 0 and io.EOF.
func (r *Reader) Read(interleaved []float32) (frames int, err error) {
	for room := len(interleaved) / r.channels; frames < room && r.position < r.frames; {
		p := r.parts[r.current]
		if p.position == p.frames {
			p.close()
			r.current++
			continue
		}
		n, want := 0, int(min(int64(room-frames), p.frames-p.position))
		if p.seek(p.position) {
			n = p.read(interleaved[frames*r.channels:][:want*r.channels])
		}
		if p.storage.err != nil {
			return frames, textfile.PathError(r.path, p.storage.err)
		}
		if n == 0 { // The part ends before its header says.
			r.frames -= p.frames - p.position
			p.frames, r.damaged = p.position, true
		}
		frames += n
		r.position += int64(n)
	}
	if frames == 0 && r.position >= r.frames {
		return 0, io.EOF
	}
	return frames, nil
}

// SeekFrame moves to a frame from 0 to Frames. If the decoder fails to, the reader stays where it was.
func (r *Reader) SeekFrame(frame int64) error {
	if frame >= 0 && frame <= r.frames {
		if r.moveTo(frame) {
			return nil
		}
		r.moveTo(r.position)
	}
	return fmt.Errorf("%s: cannot move to frame %d of %d", r.path, frame, r.frames)
}

func (r *Reader) moveTo(frame int64) bool {
	index, offset := 0, frame
	for ; index < len(r.parts)-1 && offset >= r.parts[index].frames; index++ {
		offset -= r.parts[index].frames
	}
	if index != r.current {
		r.parts[r.current].close()
	}
	r.current = index
	if frame < r.frames && !r.parts[index].seek(offset) {
		return false
	}
	r.position = frame
	return true
}

// Close frees the reader.
func (r *Reader) Close() error {
	for _, p := range r.parts {
		p.close()
	}
	if r.scratch != nil {
		_ = r.scratch.close()
	}
	return r.source.close()
}

// MuteDamage zeroes NaN, Inf and samples far over full scale, which a damaged floating-point file may hold.
func MuteDamage(samples []float32) {
	const loudest = 16 // This amplitude is +24 dBFS.
	for i, x := range samples {
		if !(x >= -loudest && x <= loudest) {
			samples[i] = 0
		}
	}
}
