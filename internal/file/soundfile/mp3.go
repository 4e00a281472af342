package soundfile

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"io"
	"math"
)

const (
	mp3Header = 4 // bytes
	// shortestRun is how many frames in a row are taken for sound. Fewer can occur by chance in other data.
	shortestRun = 3
	// runBytes holds that many of the longest frames.
	runBytes = shortestRun * 2881
	// xingWithin is how far into a frame a Xing table and its count of frames may reach, in bytes.
	xingWithin = 52
)

// mp3Format is what all frames of a stream have in common.
type mp3Format struct {
	layer, rate int
	mono        bool
}

// parseMP3Frame reads the MPEG audio header that data starts with (ISO 11172-3 and 13818-3). The size in bytes
// is 0 if there is none, if the frame is cut off, or if it has a free bit rate.
func parseMP3Frame(data []byte) (format mp3Format, size int) {
	if len(data) < mp3Header || data[0] != 0xFF || data[1]&0xE0 != 0xE0 {
		return format, 0
	}
	const mpeg1 = 3
	version, layer := data[1]>>3&3, 4-int(data[1]>>1&3)
	bitRateIndex, rateIndex, padding := data[2]>>4, data[2]>>2&3, int(data[2]>>1&1)
	if version == 1 || layer == 4 || bitRateIndex == 0 || bitRateIndex == 15 || rateIndex == 3 {
		return format, 0
	}
	rate := [...]int{44100, 48000, 32000}[rateIndex] / [...]int{4, 0, 2, 1}[version]
	row, samples := layer-1, [...]int{384, 1152, 1152}[layer-1]
	if version != mpeg1 {
		row, samples = 3+min(layer-1, 1), [...]int{384, 1152, 576}[layer-1]
	}
	kilobits := [...][14]int{
		{32, 64, 96, 128, 160, 192, 224, 256, 288, 320, 352, 384, 416, 448}, // MPEG-1, layer I
		{32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384},    // MPEG-1, layer II
		{32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320},     // MPEG-1, layer III
		{32, 48, 56, 64, 80, 96, 112, 128, 144, 160, 176, 192, 224, 256},    // MPEG-2, layer I
		{8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160},         // MPEG-2, layers II and III
	}[row][bitRateIndex-1]
	slot := [...]int{4, 1, 1}[layer-1] // bytes
	size = (samples/8/slot*kilobits*1000/rate + padding) * slot
	if size > len(data) {
		return format, 0
	}
	return mp3Format{layer, rate, data[3]>>6 == 3}, size
}

// xingFrames returns the number of frames that a Xing or Info table in this frame says will follow, or 0.
func xingFrames(frame []byte) int {
	const hasCount = 1
	frame = frame[:min(len(frame), xingWithin)]
	at := max(bytes.Index(frame, []byte("Xing")), bytes.Index(frame, []byte("Info")))
	if at < 0 || at+12 > len(frame) || frame[at+7]&hasCount == 0 {
		return 0
	}
	return int(binary.BigEndian.Uint32(frame[at+8:]) & (math.MaxInt32 >> 1))
}

// mp3Scanner walks a file frame by frame.
type mp3Scanner struct {
	reader *bufio.Reader
	at     int64
}

// ahead returns the next bytes. After a failure to read it returns none, and the storage keeps the error.
func (m *mp3Scanner) ahead() []byte {
	data, _ := m.reader.Peek(runBytes)
	return data
}

func (m *mp3Scanner) skip(count int) {
	n, _ := m.reader.Discard(count)
	m.at += int64(n)
}

// atRun reports whether frames of one format follow each other from here.
func (m *mp3Scanner) atRun() bool {
	data := m.ahead()
	first, _ := parseMP3Frame(data)
	for range shortestRun {
		format, size := parseMP3Frame(data)
		if size == 0 || format != first {
			return false
		}
		data = data[size:]
	}
	return true
}

// skipRun moves past one stream. It ends at a gap, a change of format, a new Xing table, or its declared length.
func (m *mp3Scanner) skipRun() {
	first, size := parseMP3Frame(m.ahead())
	declared := xingFrames(m.ahead())
	m.skip(size)
	for count := 0; declared == 0 || count < declared; count++ {
		format, size := parseMP3Frame(m.ahead())
		if size == 0 || format != first || xingFrames(m.ahead()) > 0 {
			return
		}
		m.skip(size)
	}
}

// splitMP3 finds the runs of MPEG audio frames. It finds none unless s starts with one.
func splitMP3(s *storage) (l layout) {
	m := mp3Scanner{reader: bufio.NewReaderSize(io.NewSectionReader(s, 0, s.length), scanBytes)}
	for m.atRun() {
		start := m.at
		m.skipRun()
		end := m.at
		l.streams = append(l.streams, s.section(start, end))
		for len(m.ahead()) > 0 && !m.atRun() {
			m.skip(max(id3Length(m.ahead()), 1))
		}
		resumes := m.at > end && m.at < s.length && xingFrames(m.ahead()) == 0
		l.damaged = l.damaged || resumes && !startsTag(s, end)
	}
	l.damaged = l.damaged || s.err != nil
	return l
}
