package soundfile

import (
	"math"
	"regexp"
	"strconv"
)

// part is one stream of a file. Its decoder is open only while it is being read.
type part struct {
	storage          *storage
	codec            *codec
	rate, channels   int
	position, frames int64
	truncated        bool
}

// newPart finds a stream's format, and how many frames it really holds. libsndfile corrects the
// count of an uncompressed stream, but trusts the header of a compressed one.
func newPart(s *storage) (*part, error) {
	p := &part{storage: s}
	if err := p.rewind(); err != nil {
		return nil, err
	}
	defer p.close()
	c := p.codec
	p.rate, p.channels, p.frames, p.truncated = c.rate, c.channels, c.frames, logShowsTruncation(c.log())
	if c.container != codeFLAC && c.container != codeOgg && c.container != codeMPEG {
		return p, nil
	}
	block := make([]float32, chunkFrames*c.channels)
	stated := c.frames != unknownLength
	if c.container == codeMPEG && xingFrames(s.peek(skipPadding(s, 0), xingWithin)) == 0 {
		// libsndfile would guess the length from the first frame's bit rate, and
		// stop there. So the file is made to seem long enough for any.
		const bitRateRange = 40 // MP3 runs from 8 to 320 kbit/s.
		stated = false
		s.padding = bitRateRange * s.length
	}
	if stated && c.seek(c.frames-1) && c.read(block) == 1 {
		return p, nil
	}
	if err := p.rewind(); err != nil {
		return nil, err
	}
	for p.read(block) > 0 {
	}
	p.frames = p.position
	p.truncated = p.truncated || p.frames < c.frames && (stated || c.container == codeOgg)
	return p, nil
}

// rewind opens the decoder afresh, which works even in a stream that cannot seek.
func (p *part) rewind() (err error) {
	p.close()
	p.codec, err = openDecoder(p.storage)
	return err
}

func (p *part) close() {
	if p.codec != nil {
		p.codec.close()
	}
	p.codec, p.position = nil, 0
}

// read decodes whole frames, and returns how many.
func (p *part) read(interleaved []float32) int {
	n := max(p.codec.read(interleaved), 0)
	p.position += int64(n)
	return n
}

// seek opens the decoder if need be, and reports whether it has reached the frame.
func (p *part) seek(frame int64) bool {
	if (p.codec == nil || frame == 0 && p.position > 0) && p.rewind() != nil {
		return false
	}
	// libsndfile can land on the wrong frame in the last page of an Ogg stream, so that is reached by decoding.
	const longestOggPage = 10 // s
	landing := frame
	if p.codec.container == codeOgg {
		landing = min(frame, max(p.frames-longestOggPage*int64(p.rate), 0))
	}
	if p.position < landing || p.position > frame {
		if !p.codec.seek(landing) {
			p.close()
			return false
		}
		p.position = landing
	}
	for p.position < frame {
		if p.read(make([]float32, int(min(frame-p.position, chunkFrames))*p.channels)) == 0 {
			return false
		}
	}
	return true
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
