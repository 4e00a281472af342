package soundfile

import (
	"bytes"
	"math"
	"regexp"
	"strconv"
)

// countFrames finds how many frames the file really holds. libsndfile corrects the
// count of an uncompressed file, but trusts the header of a compressed one.
func (r *Reader) countFrames() error {
	c := r.codec
	r.frames, r.truncated = c.frames, logShowsTruncation(c.log())
	if c.container != codeFLAC && c.container != codeOgg && c.container != codeMPEG {
		return nil
	}
	block := make([]float32, chunkFrames*c.channels)
	stated := c.frames != unknownLength
	if c.container == codeMPEG && !mp3StatesLength(r.storage) {
		// libsndfile would guess the length from the first frame's bit rate, and
		// stop there. So the file is made to seem long enough for any.
		const bitRateRange = 40 // MP3 runs from 8 to 320 kbit/s.
		stated = false
		r.storage.padding = bitRateRange * r.storage.length
	}
	if !stated || !c.seek(c.frames-1) || c.read(block) != 1 {
		if err := r.reopen(); err != nil {
			return err
		}
		r.frames = 0
		for n := 1; n > 0; r.frames += int64(n) {
			n = r.codec.read(block)
		}
		r.truncated = r.truncated || r.frames < c.frames && (stated || c.container == codeOgg)
	}
	return r.reopen()
}

// mp3StatesLength looks for a Xing or Info table in the first frame.
func mp3StatesLength(s *storage) bool {
	const id3Header, tableWithin = 10, 48 // bytes
	start := make([]byte, tableWithin)
	_, _ = s.file.ReadAt(start, 0) // A failed read leaves zeros, which hold no table.
	if bytes.HasPrefix(start, []byte("ID3")) {
		var size int64
		for _, b := range start[id3Header-4 : id3Header] {
			size = size<<7 | int64(b)
		}
		_, _ = s.file.ReadAt(start, id3Header+size)
	}
	return bytes.Contains(start, []byte("Xing")) || bytes.Contains(start, []byte("Info"))
}

var (
	shortChunk = regexp.MustCompile(`(?m)^\s*(?:data|SSND|riff|Riff size|Data Size)\s*: (\d+) \(should be (\d+)\)`)
	shortOgg   = regexp.MustCompile(`(?i)lacks an end-of-stream|without an end-of-stream`)
)

// logShowsTruncation reports whether the header declares more sound than the file holds.
func logShowsTruncation(log string) bool {
	const (
		placeholder = 0x7fff0000 // Programs that write to a pipe claim about 2 or 4 GiB.
		slack       = 8          // Writers miscount headers and padding by up to this many bytes.
	)
	for _, match := range shortChunk.FindAllStringSubmatch(log, -1) {
		claimed, _ := strconv.ParseInt(match[1], 10, 64)
		found, _ := strconv.ParseInt(match[2], 10, 64)
		unknown := claimed <= math.MaxUint32 && (claimed&placeholder == placeholder || claimed == 1<<31)
		if claimed > found+slack && !unknown {
			return true
		}
	}
	return shortOgg.MatchString(log)
}
