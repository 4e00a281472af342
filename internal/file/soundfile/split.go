package soundfile

import (
	"bytes"
	"slices"
)

// libsndfile reads only the first of several files that were joined end to end, and only as much as a header
// declares. So a file is first split into the streams that it holds, and each is decoded by itself.

// scanBytes is the size of one read while a file is searched.
const scanBytes = 64 << 10

// layout is where a file's streams lie, and what was found wrong on the way.
type layout struct {
	streams    []*storage
	damaged    bool // Some of the sound is lost.
	unfinished bool // A header declares less sound than follows it.
}

func split(file *storage) layout {
	s := file.section(skipPadding(file, 0), file.length)
	switch string(s.peek(0, 4)) {
	case "RIFF", "RIFX", "RF64", "FORM":
		return splitChunked(s)
	case "OggS":
		return splitAt(s, oggLinks(s))
	case "fLaC":
		return splitAt(s, flacStreams(s))
	}
	if l := splitMP3(s); l.streams != nil {
		return l
	}
	return layout{streams: []*storage{file}}
}

// splitAt takes the offsets, in order, at which streams begin. The first stream always begins at 0.
func splitAt(s *storage, starts []int64) (l layout) {
	bounds := slices.Compact(slices.Concat([]int64{0}, starts, []int64{s.length}))
	for i, end := range bounds[1:] {
		l.streams = append(l.streams, s.section(bounds[i], end))
	}
	return l
}

// flacStreams finds each FLAC marker that is followed by the header of a STREAMINFO block.
func flacStreams(s *storage) []int64 {
	return slices.DeleteFunc(findAll(s, "fLaC"), func(at int64) bool {
		header := s.peek(at+4, 4)
		header[0] &= 0x7F // The top bit marks the last block.
		return string(header) != "\x00\x00\x00\x22"
	})
}

// findAll returns the offsets of a signature.
func findAll(s *storage, signature string) (offsets []int64) {
	block := make([]byte, scanBytes+len(signature)-1)
	for at := int64(0); at < s.length; at += scanBytes {
		n, _ := s.ReadAt(block, at) // The decoder will meet the same failure, and report it.
		for from := 0; ; from++ {
			i := bytes.Index(block[from:n], []byte(signature))
			if i < 0 {
				break
			}
			from += i
			offsets = append(offsets, at+int64(from))
		}
	}
	return offsets
}

// skipPadding returns the first offset from at on that is neither a zero nor part of an ID3v2 tag.
func skipPadding(s *storage, at int64) int64 {
	const pageBytes = 4096
	for at < s.length {
		page := s.peek(at, pageBytes)
		skip := max(id3Length(page), pageBytes-len(bytes.TrimLeft(page, "\x00")))
		if skip == 0 {
			return at
		}
		at += int64(skip)
	}
	return s.length
}

// id3Length returns the length of the ID3v2 tag that data starts with, or 0.
func id3Length(data []byte) int {
	const header, hasFooter = 10, 0x10
	if len(data) < header || string(data[:3]) != "ID3" || data[3] > 4 || slices.Max(data[6:header]) > 0x7F {
		return 0
	}
	size := 0
	for _, b := range data[6:header] {
		size = size<<7 | int(b)
	}
	if data[5]&hasFooter != 0 {
		size += header
	}
	return header + size
}

// startsTag reports whether a tag of the kinds that programs append to a file begins at an offset.
func startsTag(s *storage, at int64) bool {
	data := s.peek(at, 8)
	return slices.ContainsFunc([]string{"ID3", "TAG", "APETAGEX", "LYRICS"}, func(marker string) bool {
		return bytes.HasPrefix(data, []byte(marker))
	})
}
