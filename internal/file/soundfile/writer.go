package soundfile

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"

	"stringphone/internal/file/atomicfile"
	"stringphone/internal/file/textfile"
	"stringphone/internal/platform"
)

// maxAIFFBytes keeps the signed 32-bit sizes of AIFF from overflowing.
const maxAIFFBytes = math.MaxInt32 - 1<<20

// Writer encodes a sound file. Defer Abort, and call Commit on success. The
// same samples always give the same bytes.
type Writer struct {
	path      string
	target    target
	storage   *storage
	codec     *codec
	quantiser *quantiser // It is nil for floating point.
	wav       *plainWAV  // It is nil where libsndfile writes the header.
	ints      []int32
	take      *take // This is the target again if it is a live take, or else nil.
	err       error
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
	w := &Writer{path: path, target: t, storage: &storage{file: file}, quantiser: newQuantiser(encoding)}
	w.take, _ = t.(*take)
	if info, statErr := file.Stat(); statErr != nil || !info.Mode().IsRegular() {
		w.storage, err = newScratch()
	}
	if err == nil && container == codeRF64 && w.quantiser != nil && channels <= 2 {
		w.wav = &plainWAV{rate, channels, map[Format]int{S16: 2, S24: 3}[format], largestWAV}
		container, w.storage.start = codeRaw, int64(len(w.wav.header(0, w.take != nil)))
	}
	if err == nil {
		w.codec, err = openEncoder(w.storage, rate, channels, container, encoding)
	}
	if err != nil {
		w.Abort()
		return nil, explainWrite(path, err)
	}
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
		w.updatePlainHeader()
	}
	return w.err
}

// updatePlainHeader also collects any failure of the codec's latest writes.
func (w *Writer) updatePlainHeader() {
	var err error
	if w.wav != nil && w.err == nil {
		err = w.wav.update(w.storage)
	}
	w.keepError(err)
}

func (w *Writer) encode(samples []float32) error {
	if w.codec.container == codeAIFF && w.storage.length > maxAIFFBytes {
		return errors.New("an AIFF file ends at 2 GiB; use .wav or .flac")
	}
	if w.quantiser == nil {
		return w.codec.writeFloats(samples)
	}
	ints := w.ints[:len(samples)]
	for i, x := range samples {
		ints[i] = w.quantiser.quantise(x)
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
	w.updatePlainHeader()
	if w.err == nil && w.codec.container == codeOgg {
		w.keepError(fixOggSerial(w.storage))
	}
	if w.err == nil && w.storage.scratch {
		_, err := io.Copy(w.target, io.NewSectionReader(w.storage.file, 0, math.MaxInt64))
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
	if errors.Is(err, platform.ErrDiskFull) {
		remedy = "; free some space or choose another disk"
	}
	return fmt.Errorf("cannot write %w%s", textfile.PathError(path, err), remedy)
}
