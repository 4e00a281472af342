package soundfile

import (
	"encoding/binary"
	"math"
	"slices"
)

// These sizes are in bytes.
const (
	plainHeader = 44
	largestWAV  = math.MaxUint32 - plainHeader - ds64Chunk
	ds64Chunk   = 36 // It holds the 64-bit sizes of an RF64 file (EBU Tech 3306).
)

// plainWAV writes the header of integer samples in mono or stereo. libsndfile can grow past 4 GiB only from
// a WAVE_FORMAT_EXTENSIBLE header, which simple readers refuse, such as Python's wave module before 3.12.
type plainWAV struct {
	rate, channels, sampleBytes int
	largest                     int64 // More bytes of samples than this make the file RF64.
}

// header returns the bytes that go before the samples. With reserve, a JUNK chunk keeps room for the ds64 chunk.
func (w *plainWAV) header(dataBytes int64, reserve bool) []byte {
	const pcm = 1
	le := binary.LittleEndian
	frameBytes, rf64 := w.channels*w.sampleBytes, dataBytes > w.largest
	riffBytes := plainHeader - chunkHeader + dataBytes + dataBytes%2
	form, extra := "RIFF", []byte(nil)
	switch {
	case rf64:
		form, extra = "RF64", le.AppendUint32([]byte("ds64"), ds64Chunk-chunkHeader)
		for _, size := range []int64{riffBytes + ds64Chunk, dataBytes, dataBytes / int64(frameBytes)} {
			extra = le.AppendUint64(extra, uint64(size))
		}
		extra = le.AppendUint32(extra, 0) // The table of further sizes is empty.
		riffBytes, dataBytes = math.MaxUint32, math.MaxUint32
	case reserve:
		extra = append(le.AppendUint32([]byte("JUNK"), ds64Chunk-chunkHeader), make([]byte, ds64Chunk-chunkHeader)...)
		riffBytes += ds64Chunk
	}
	h := slices.Concat(le.AppendUint32([]byte(form), uint32(riffBytes)), []byte("WAVE"), extra, []byte("fmt "))
	h = le.AppendUint32(h, 16)
	h = le.AppendUint16(le.AppendUint16(h, pcm), uint16(w.channels))
	h = le.AppendUint32(le.AppendUint32(h, uint32(w.rate)), uint32(w.rate*frameBytes))
	h = le.AppendUint16(le.AppendUint16(h, uint16(frameBytes)), uint16(8*w.sampleBytes))
	return le.AppendUint32(append(h, "data"...), uint32(dataBytes))
}

// update writes the header for the samples in s, and the byte that pads an odd length. If the header has outgrown
// its room, the samples are moved back first. A live take cannot wait for that, so it reserves the room.
func (w *plainWAV) update(s *storage) error {
	header := w.header(s.length, s.start > plainHeader)
	if shift := int64(len(header)) - s.start; shift > 0 {
		const blockBytes = 1 << 20
		for end := s.length; end > 0 && s.err == nil; end -= blockBytes {
			at := max(end-blockBytes, 0)
			if _, err := s.file.WriteAt(s.peek(at, int(end-at)), s.start+at+shift); err != nil {
				return err
			}
		}
		s.start += shift
	}
	if _, err := s.file.WriteAt(make([]byte, s.length%2), s.start+s.length); err != nil {
		return err
	}
	_, err := s.file.WriteAt(header, 0)
	return err
}
