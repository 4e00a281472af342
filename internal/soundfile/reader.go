package soundfile

import (
	"errors"
	"fmt"
	"io"
	"os"

	"stringphone/internal/textfile"
)

// maxPipeBytes bounds what is copied from a pipe or a device, which may never end.
const maxPipeBytes = 1 << 30

// Reader decodes a sound file at its own rate. NaN and Inf pass through.
type Reader struct {
	path             string
	storage          *storage
	codec            *codec
	position, frames int64
	truncated        bool
}

// Open opens any file that libsndfile knows, whatever its extension.
func Open(path string) (*Reader, error) {
	s, err := openStorage(path)
	if err != nil {
		return nil, textfile.PathError(path, err)
	}
	r := &Reader{path: path, storage: s}
	err = r.reopen()
	if err == nil {
		err = r.countFrames()
	}
	if err != nil {
		_ = s.close()
		if s.err != nil {
			return nil, textfile.PathError(path, s.err)
		}
		advice := "use WAV, AIFF, FLAC, Ogg or MP3"
		if !libraryReadsMP3() {
			advice = "use WAV, AIFF, FLAC or Ogg; MP3 needs libsndfile 1.1 or later"
		}
		return nil, fmt.Errorf("%s: not a sound file that can be read (%w); %s", path, err, advice)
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

func (r *Reader) reopen() (err error) {
	if r.codec != nil {
		r.codec.close()
	}
	r.codec, err = openDecoder(r.storage)
	return err
}

// Rate is the sample rate in Hz.
func (r *Reader) Rate() int { return r.codec.rate }

// Channels is the number of samples in a frame.
func (r *Reader) Channels() int { return r.codec.channels }

// Frames is the length of the readable part of the file.
func (r *Reader) Frames() int64 { return r.frames }

// Warning names the file and what is wrong with it, or is empty. Damage in the
// middle of a compressed file shows only once Read has reached it.
func (r *Reader) Warning() string {
	switch {
	case r.frames == 0:
		return r.path + ": the file holds no sound"
	case r.truncated:
		return fmt.Sprintf("%s: the file is cut off or damaged; using its first %.2f s",
			r.path, float64(r.frames)/float64(r.Rate()))
	}
	return ""
}

// Read fills as much of interleaved as the file has left, and returns the
// number of frames. At the end it returns 0 and io.EOF.
func (r *Reader) Read(interleaved []float32) (frames int, err error) {
	if r.position >= r.frames {
		return 0, io.EOF
	}
	channels := r.Channels()
	want := int(min(int64(len(interleaved)/channels), r.frames-r.position))
	for frames < want {
		n := r.codec.read(interleaved[frames*channels : want*channels])
		if r.storage.err != nil {
			return frames, textfile.PathError(r.path, r.storage.err)
		}
		if n <= 0 {
			r.frames, r.truncated = r.position, true
			if frames == 0 {
				return 0, io.EOF
			}
			break
		}
		frames += n
		r.position += int64(n)
	}
	return frames, nil
}

// SeekFrame moves to a frame from 0 to Frames. Within the last page of an Ogg
// file, libsndfile may land on another.
func (r *Reader) SeekFrame(frame int64) error {
	if frame < 0 || frame > r.frames || frame < r.frames && !r.codec.seek(frame) {
		return fmt.Errorf("%s: cannot move to frame %d of %d", r.path, frame, r.frames)
	}
	r.position = frame
	return nil
}

// Close frees the reader.
func (r *Reader) Close() error {
	r.codec.close()
	return r.storage.close()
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
