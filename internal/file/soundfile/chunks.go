package soundfile

import (
	"encoding/binary"
	"math"
	"slices"
)

// WAV, RF64 and AIFF files are a header and a series of chunks. These sizes and offsets are in bytes.
const (
	chunkHeader    = 8 // It holds a name and a size.
	formHeader     = chunkHeader + 4
	rf64DataSizeAt = 28
)

// splitChunked finds the WAV or AIFF files that s holds, and corrects the size of sound that was never finished.
func splitChunked(s *storage) (l layout) {
	for {
		sound, found := findSoundChunk(s)
		next := sound.fileEnd + sound.fileEnd%2
		if found && sound.fileEnd >= sound.end && slices.Equal(s.peek(next, 4), s.peek(0, 4)) {
			l.streams = append(l.streams, s.section(0, next))
			s = s.section(next, s.length)
			continue
		}
		if found && sound.isUnfinished(s) {
			s.patch, l.unfinished = sound.sizeToEnd(s), true
		}
		l.streams = append(l.streams, s)
		return l
	}
}

// soundChunk is where the header says that the samples lie.
type soundChunk struct {
	order               binary.ByteOrder
	rf64                bool
	start, end, fileEnd int64
}

func findSoundChunk(s *storage) (c soundChunk, found bool) {
	form := string(s.peek(0, 4))
	c = soundChunk{order: binary.LittleEndian, rf64: form == "RF64"}
	if form == "RIFX" || form == "FORM" {
		c.order = binary.BigEndian
	}
	c.fileEnd = c.chunkEnd(s, 0)
	for at := int64(formHeader); at < s.length && hasChunkName(s, at); at = c.end + c.end%2 {
		c.start, c.end = at+chunkHeader, c.chunkEnd(s, at)
		if name := string(s.peek(at, 4)); name != "data" && name != "SSND" {
			continue
		}
		if c.rf64 {
			c.end = c.start + int64(min(c.order.Uint64(s.peek(rf64DataSizeAt, 8)), uint64(s.length)))
			c.fileEnd = c.end
		}
		return c, true
	}
	return c, false
}

func (c soundChunk) chunkEnd(s *storage, at int64) int64 {
	return at + chunkHeader + int64(c.order.Uint32(s.peek(at+4, 4)))
}

func hasChunkName(s *storage, at int64) bool {
	return !slices.ContainsFunc(s.peek(at, 4), func(b byte) bool { return b < ' ' || b > '~' })
}

// isUnfinished reports whether samples go on past the declared end. A recorder that dies leaves a size of 0,
// or the size at its last update. What follows a finished file's samples is a chunk, a tag or padding.
func (c soundChunk) isUnfinished(s *storage) bool {
	const (
		emptySize  = 8    // An AIFF chunk without samples has this size.
		strayBytes = 1024 // Less than this after the declared end is not taken for sound.
	)
	isChunk := func(at int64) bool { return hasChunkName(s, at) && c.chunkEnd(s, at) <= s.length+1 }
	after := c.end + c.end%2
	if isChunk(c.end) || isChunk(after) || startsTag(s, after) || skipPadding(s, after) == s.length {
		return false
	}
	return c.end-c.start <= emptySize || c.fileEnd <= after && s.length-after >= strayBytes
}

// sizeToEnd returns the patch that extends the chunk to the end of the file.
func (c soundChunk) sizeToEnd(s *storage) patch {
	if c.rf64 {
		return patch{rf64DataSizeAt, binary.LittleEndian.AppendUint64(nil, uint64(s.length-c.start))}
	}
	size := make([]byte, 4)
	c.order.PutUint32(size, uint32(min(s.length-c.start, math.MaxUint32)))
	return patch{c.start - 4, size}
}
