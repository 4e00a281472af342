package dsp

// Line is a delay line whose past and present lie in one straight slice, so a
// block may read what it has just written. When the buffer is full, the past is copied to its start.
type Line struct {
	buf []float32
	end int
}

// lineSlack is the least number of frames written between two such copies.
const lineSlack = 2 * MaxTick

// NewLine returns a line that can look back longest frames.
func NewLine(longest int) Line {
	return Line{buf: make([]float32, longest+lineSlack+MaxTick), end: longest}
}

// Clear empties the line, and leaves past frames of silence to be read.
func (l *Line) Clear(past int) {
	clear(l.buf[:past])
	l.end = past
}

// Extend returns the last past frames followed by n, at most MaxTick, for the
// caller to write. Anything older may be forgotten, and then reads as silence.
func (l *Line) Extend(past, n int) []float32 {
	if lost := past - l.end; lost > 0 {
		copy(l.buf[lost:], l.buf[:l.end])
		clear(l.buf[:lost])
		l.end = past
	}
	if l.end > past+lineSlack { // staying near the start keeps a short line in the cache
		l.end = copy(l.buf, l.buf[l.end-past:l.end])
	}
	l.end += n
	return l.buf[l.end-n-past : l.end]
}

// Ring is a long delay line. Its start is repeated after its end, so that a
// block is always one slice.
type Ring struct {
	buf      []float32
	size, at int
}

const ringOverlap = MaxTick + lanes

// NewRing returns a ring that can look back longest frames.
func NewRing(longest int) Ring {
	size := (longest/MaxTick + 3) * MaxTick
	return Ring{buf: make([]float32, size+ringOverlap), size: size}
}

// Past returns n frames that start delay frames ago. n may not exceed delay.
func (r *Ring) Past(delay, n int) []float32 {
	from := r.at - delay
	if from < 0 {
		from += r.size
	}
	return r.buf[from : from+n]
}

// Next returns room for n frames, at most MaxTick. Fill it and call Advance.
func (r *Ring) Next(n int) []float32 { return r.buf[r.at : r.at+n] }

// Advance makes the n frames just written part of the past.
func (r *Ring) Advance(n int) {
	if r.at < ringOverlap {
		copy(r.buf[r.size+r.at:], r.buf[r.at:r.at+n])
	}
	r.at += n
	if r.at >= r.size {
		r.at = copy(r.buf, r.buf[r.size:r.at])
	}
}

// Clear silences the ring.
func (r *Ring) Clear() { clear(r.buf) }

// Allpass is Schroeder's all-pass diffuser.
type Allpass struct {
	line  Line
	delay int
}

// NewAllpass returns a diffuser with a delay of at least 16 frames.
func NewAllpass(delay int) Allpass {
	delay = max(delay, 2*lanes)
	return Allpass{NewLine(delay), delay}
}

// Clear silences the diffuser.
func (a *Allpass) Clear() { a.line.Clear(a.delay) }

// Process filters at most MaxTick frames in place. It is stable for |gain| < 1.
func (a *Allpass) Process(buf []float32, gain float32) {
	past := a.line.Extend(a.delay, len(buf))
	line := past[a.delay:]
	done := vectorPart(len(buf))
	if done > 0 {
		allpassVec(&buf[0], &line[0], &past[0], done, gain)
	}
	for i := done; i < len(buf); i++ {
		line[i] = buf[i] + gain*past[i]
		buf[i] = past[i] - gain*line[i]
	}
}
