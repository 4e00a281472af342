package soundfile

import (
	"encoding/binary"
	"hash/crc32"
	"math/bits"
)

// These give the layout of an Ogg page, in bytes (RFC 3533).
const (
	oggSerialAt   = 14
	oggChecksumAt = 22
	oggHeader     = 27 // Its last byte counts the segment sizes that follow.
	oggLongest    = oggHeader + 255 + 255*255
)

// oggLinks returns the offset of each link of a chained file. A link opens with one first page for each of its
// streams, and in a video there are several.
func oggLinks(s *storage) (starts []int64) {
	const firstPage = "OggS\x00\x02\x00\x00\x00\x00\x00\x00\x00\x00" // Its flag is 2, and its granule position 0.
	end := int64(-1)
	for _, at := range findAll(s, firstPage) {
		if at != end {
			starts = append(starts, at)
		}
		end = at + int64(oggPageLength(s.peek(at, oggHeader+255)))
	}
	return starts
}

func oggPageLength(page []byte) int {
	sizes := page[oggHeader:][:page[oggHeader-1]]
	length := oggHeader + len(sizes)
	for _, size := range sizes {
		length += int(size)
	}
	return length
}

// fixOggSerial replaces the stream's serial number, which libsndfile takes from
// the time of day, by a constant, so that the same samples give the same bytes.
func fixOggSerial(s *storage) error {
	buffer := make([]byte, oggLongest)
	for at := int64(0); at < s.length; {
		if _, err := s.file.ReadAt(buffer[:min(oggLongest, s.length-at)], at); err != nil {
			return err
		}
		length := oggPageLength(buffer)
		copy(buffer[oggSerialAt:], "Strg")
		clear(buffer[oggChecksumAt:][:4])
		binary.LittleEndian.PutUint32(buffer[oggChecksumAt:], oggChecksum(buffer[:length]))
		if _, err := s.file.WriteAt(buffer[:oggHeader], at); err != nil {
			return err
		}
		at += int64(length)
	}
	return nil
}

// oggChecksum is the IEEE CRC with its bits in the other order and no inversions.
func oggChecksum(page []byte) uint32 {
	mirrored := make([]byte, len(page))
	for i, b := range page {
		mirrored[i] = bits.Reverse8(b)
	}
	return bits.Reverse32(^crc32.Update(^uint32(0), crc32.IEEETable, mirrored))
}
