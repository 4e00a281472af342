package jumps

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"sync"
	"sync/atomic"

	"stringphone/internal/file/soundfile"
)

const (
	splitFrom   = 20.0 // s; a longer song is decoded in two halves at once
	decodeShare = 0.9  // of the whole analysis, as Progress reports it
)

// decoder computes the spectra of parts of one file.
type decoder struct {
	geometry
	path     string
	progress func(frames int64)
}

// computeSpectra decodes a file into spectra.
func computeSpectra(ctx context.Context, path string, progress func(float64)) (*spectra, error) {
	if info, err := os.Stat(path); err == nil && info.Mode()&(os.ModeNamedPipe|os.ModeCharDevice) != 0 {
		return nil, fmt.Errorf("%s: a song is read several times, so it cannot be a pipe or a device; "+
			"save it as a file", path)
	}
	r, err := soundfile.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = r.Close() }()
	total, seconds := r.Frames(), float64(r.Frames())/float64(r.Rate())
	if r.Rate() < minRate || r.Rate() > maxRate {
		return nil, fmt.Errorf("%s: its rate of %d Hz is outside %d to %d; convert it",
			path, r.Rate(), minRate, maxRate)
	}
	if seconds > MaxSeconds {
		return nil, fmt.Errorf("%s: it is longer than the limit of %g hours; cut it into songs", path, MaxSeconds/3600)
	}
	var done atomic.Int64
	l := decoder{newGeometry(r.Rate()), path, func(frames int64) {
		if progress != nil {
			progress(decodeShare * min(float64(done.Add(frames))/float64(max(total, 1)), 1))
		}
	}}
	middle := total
	var second *spectra
	var secondErr error
	var wait sync.WaitGroup
	if seconds > splitFrom {
		middle = total / 2 / l.block() * l.block()
		wait.Go(func() { second, secondErr = l.analyseFrom(ctx, middle) })
	}
	e := newSTFT(l.geometry, int(total)/l.hopFrames()+2*longFactor)
	err = l.read(ctx, r, e, middle)
	wait.Wait()
	switch {
	case err != nil:
		return nil, err
	case secondErr != nil: // the file cannot seek, so go on from here
		err = l.read(ctx, r, e, total-middle)
	case second != nil && e.frames == middle:
		e.join(second)
		e.warning = second.warning
	}
	if warning := r.Warning(); warning != "" {
		e.warning = warning
	}
	return &e.spectra, err
}

// block is the number of frames in a long hop.
func (l decoder) block() int64 { return int64(l.hopFrames() * longFactor) }

// analyseFrom computes the spectra from a frame to the file's end, through a reader of its own.
func (l decoder) analyseFrom(ctx context.Context, from int64) (*spectra, error) {
	r, err := soundfile.Open(l.path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = r.Close() }()
	if err := r.SeekFrame(from - l.block()); err != nil {
		return nil, err
	}
	e := newSTFT(l.geometry, int(r.Frames()-from)/l.hopFrames()+2*longFactor)
	mono := make([]float32, l.block())
	if _, err := readMono(r, make([]float32, len(mono)*r.Channels()), mono); err != nil {
		return nil, err
	}
	e.push(mono)
	err = l.read(ctx, r, e, r.Frames()-from)
	e.warning = r.Warning()
	return &e.spectra, err
}

// read analyses so many of the reader's next frames, or as many as it has.
func (l decoder) read(ctx context.Context, r *soundfile.Reader, e *stft, frames int64) error {
	mono, interleaved := make([]float32, l.block()), make([]float32, int(l.block())*r.Channels())
	for end := e.frames + frames; e.frames < end; {
		n, err := readMono(r, interleaved, mono)
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		e.analyse(mono)
		e.frames += int64(n)
		l.progress(int64(n))
	}
	return nil
}

// readMono fills mono, with silence after the file's end.
func readMono(r *soundfile.Reader, interleaved, mono []float32) (int, error) {
	n, err := r.ReadMono(interleaved, mono)
	soundfile.MuteDamage(mono[:n])
	clear(mono[n:])
	return n, err
}
