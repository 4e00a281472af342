package soundfile

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"syscall"

	"stringphone/internal/atomicfile"
	"stringphone/internal/textfile"
)

// maxAIFFBytes keeps the signed 32-bit sizes of AIFF from overflowing.
const maxAIFFBytes = math.MaxInt32 - 1<<20

// Writer encodes a sound file. Defer Abort, and call Commit on success. The
// same samples always give the same bytes.
type Writer struct {
	path    string
	target  target
	storage *storage
	codec   *codec
	steps   float64 // Full scale is this many quantisation steps, or 0 for floating point.
	ints    []int32
	take    *take // This is the target again if it is a live take, or else nil.
	err     error
}

// target is the file that a Writer ends up in.
type target interface {
	io.Writer
	Commit() error
	Abort()
}

// Create starts a file that replaces path only on Commit. The extension chooses
// FLAC, AIFF or Ogg Vorbis; otherwise it is WAV, which turns into RF64 past 4 GiB.
func Create(path string, rate, channels int, format Format) (*Writer, error) {
	file, err := atomicfile.Create(path)
	if err != nil {
		return nil, err
	}
	return newWriter(path, file, file.File, rate, channels, format)
}

func newWriter(path string, t target, file *os.File, rate, channels int, format Format) (*Writer, error) {
	container, encoding, err := format.codes(path)
	if err != nil {
		t.Abort()
		return nil, err
	}
	w := &Writer{path: path, target: t, storage: &storage{file: file}}
	if info, statErr := file.Stat(); statErr != nil || !info.Mode().IsRegular() {
		w.storage, err = newScratch()
	}
	if err == nil {
		w.codec, err = openEncoder(w.storage, rate, channels, container, encoding)
	}
	if err != nil {
		w.Abort()
		return nil, explainWrite(path, err)
	}
	w.steps = map[int]float64{codeS16: 1 << 15, codeS24: 1 << 23}[encoding]
	w.ints = make([]int32, chunkFrames*channels)
	return w, nil
}

// Write appends whole frames. After a failure, Write and Commit repeat its error.
func (w *Writer) Write(interleaved []float32) error {
	for chunk := range slices.Chunk(interleaved, len(w.ints)) {
		if w.err != nil {
			break
		}
		w.keepError(w.encode(chunk))
	}
	if w.take != nil && w.err == nil && len(interleaved) > 0 {
		w.take.hasSound = true
		w.codec.updateHeader()
		w.keepError(nil)
	}
	return w.err
}

func (w *Writer) encode(samples []float32) error {
	if w.codec.container == codeAIFF && w.storage.length > maxAIFFBytes {
		return errors.New("an AIFF file ends at 2 GiB; use .wav or .flac")
	}
	if w.steps == 0 {
		return w.codec.writeFloats(samples)
	}
	// libsndfile's own clipping conversion rounds down, which would add DC.
	ints, scale := w.ints[:len(samples)], 1<<31/w.steps
	for i, x := range samples {
		step := math.RoundToEven(float64(x) * w.steps)
		if math.IsNaN(step) {
			step = 0
		}
		ints[i] = int32(max(-w.steps, min(step, w.steps-1)) * scale)
	}
	return w.codec.writeInts(ints)
}

// keepError keeps the first failure. It prefers the operating system's error to libsndfile's.
func (w *Writer) keepError(err error) {
	err = cmp.Or(w.storage.err, err)
	if err != nil && w.err == nil {
		w.err = explainWrite(w.path, err)
	}
}

// Commit finishes the file and puts it in place.
func (w *Writer) Commit() error {
	defer w.Abort()
	w.codec.close()
	w.keepError(nil)
	if w.err == nil && w.codec.container == codeOgg {
		w.keepError(fixOggSerial(w.storage))
	}
	if w.err == nil && w.storage.scratch {
		_, err := io.Copy(w.target, io.NewSectionReader(w.storage.file, 0, w.storage.length))
		w.keepError(err)
	}
	if w.err != nil {
		return w.err
	}
	return w.target.Commit()
}

// Abort drops a file from Create, and keeps what a file from Record holds so
// far. After Commit it does nothing.
func (w *Writer) Abort() {
	if w.codec != nil {
		w.codec.close()
	}
	if w.storage != nil && w.storage.scratch {
		_ = w.storage.close()
	}
	w.target.Abort()
}

func explainWrite(path string, err error) error {
	remedy := ""
	if errors.Is(err, syscall.ENOSPC) {
		remedy = "; free some space or choose another disk"
	}
	return fmt.Errorf("cannot write %w%s", textfile.PathError(path, err), remedy)
}
