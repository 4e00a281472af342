// Package pcm holds a song's decoded sound so that the audio thread can read any part of it, at any
// rate, without waiting.
package pcm

import (
	"context"
	"errors"
	"io"
	"slices"
	"sync/atomic"

	"stringphone/internal/file/soundfile"
)

const (
	pageFrames = 1 << 15
	// Resident is the most frames that are usually held whole: 128 MiB, over 11
	// minutes at 48 kHz. Of a longer song only the pages in use are held.
	Resident  = 1 << 25
	keptPages = 256 // the most pages held of a longer song: 32 MiB
)

// Span is a stretch of a song, in frames.
type Span struct{ Start, End int64 }

// Buffer is one sound file, decoded in pages. Fetch and Close belong to one goroutine; a Reader may
// read it from another.
type Buffer struct {
	rate   int
	frames int64
	pages  []atomic.Pointer[page]

	file    *soundfile.Reader // nil once it is closed, as it is when all is decoded
	next    int               // the page at which the file stands; -1 if unknown
	decoded []float32
	held    []int // pages, oldest first
	whole   bool
}

// Open decodes a file of up to resident frames whole. Of a longer one it decodes
// the first page, and leaves the rest to Fetch.
func Open(ctx context.Context, path string, resident int64) (*Buffer, error) {
	r, err := soundfile.Open(path)
	if err != nil {
		return nil, err
	}
	b := &Buffer{
		rate: r.Rate(), frames: r.Frames(), pages: make([]atomic.Pointer[page], r.Frames()/pageFrames+1),
		file: r, decoded: make([]float32, pageFrames*r.Channels()), whole: r.Frames() <= resident,
	}
	err = b.decode(0)
	for i := 1; b.whole && i < len(b.pages) && err == nil; i++ {
		err = errors.Join(ctx.Err(), b.decode(i))
	}
	if b.whole || err != nil {
		b.Close()
	}
	return b, err
}

// Whole reports whether all of the sound is in memory, so that Fetch has nothing to do.
func (b *Buffer) Whole() bool { return b.whole }

// Fetch decodes whatever is missing of the spans, in order, and lets go of the
// oldest other pages.
func (b *Buffer) Fetch(spans []Span) error {
	var wanted []int
	for _, s := range spans {
		for i := int(max(s.Start, 0) / pageFrames); i <= int(s.End/pageFrames) && i < len(b.pages); i++ {
			wanted = append(wanted, i)
			if b.pages[i].Load() != nil {
				continue
			}
			if err := b.decode(i); err != nil {
				return err
			}
			b.held = append(b.held, i)
		}
	}
	spare := len(b.held) - keptPages
	b.held = slices.DeleteFunc(b.held, func(i int) bool {
		if spare <= 0 || slices.Contains(wanted, i) {
			return false
		}
		b.pages[i].Store(nil)
		spare--
		return true
	})
	return nil
}

// Close frees the file. What has been decoded can still be read.
func (b *Buffer) Close() {
	if b.file != nil {
		_ = b.file.Close()
		b.file, b.decoded = nil, nil
	}
}

func (b *Buffer) decode(index int) error {
	if index != b.next {
		if err := b.seek(index); err != nil {
			return err
		}
	}
	n, err := b.file.Read(b.decoded)
	if err != nil && !errors.Is(err, io.EOF) {
		b.next = -1
		return err
	}
	b.next = index + 1
	b.pages[index].Store(pack(b.decoded[:n*b.file.Channels()], b.file.Channels()))
	return nil
}

// seek moves the file to a page. Near the end it seeks to an earlier page and reads forward,
// because libsndfile can land on the wrong frame in the last page of an Ogg stream.
func (b *Buffer) seek(index int) error {
	const lastPage = 10 // s; more than an Ogg page holds
	b.next = -1
	from := min(index, max(len(b.pages)-2-lastPage*b.rate/pageFrames, 0))
	err := b.file.SeekFrame(int64(from) * pageFrames)
	for ; from < index && err == nil; from++ {
		_, err = b.file.Read(b.decoded)
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

// has reports whether the frames from start to end are all in memory.
func (b *Buffer) has(start, end int64) bool {
	for i := max(start, 0) / pageFrames; i <= end/pageFrames && i < int64(len(b.pages)); i++ {
		if b.pages[i].Load() == nil {
			return false
		}
	}
	return true
}

// copyTo fills stereo from a frame on. What is missing, or after the end, is
// silence. Before the start the sound is mirrored, so that a fade into the very
// first frame meets no step.
func (b *Buffer) copyTo(stereo []float32, frame int64) {
	for len(stereo) > 0 {
		at, n := frame, min(int64(len(stereo)/2), pageFrames-frame%pageFrames)
		if frame < 0 {
			at, n = -frame, 1
		}
		var p *page
		if at < b.frames {
			p = b.pages[at/pageFrames].Load()
		}
		if p == nil {
			clear(stereo[:2*n])
		} else {
			for i, x := range p.samples[2*(at%pageFrames):][:2*n] {
				stereo[i] = float32(x) * p.scale
			}
		}
		stereo, frame = stereo[2*n:], frame+n
	}
}
