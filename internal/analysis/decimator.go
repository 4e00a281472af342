package analysis

import "stringphone/internal/dsp"

// decimator keeps every hop-th frame of a signal, and remembers the last size of them.
type decimator struct {
	line            dsp.Line
	size, hop, skip int
}

func newDecimator(size, hop int) decimator {
	return decimator{line: dsp.NewLine(size), size: size, hop: hop}
}

func (d *decimator) add(span []float32) {
	count := (len(span) - d.skip + d.hop - 1) / d.hop
	added := d.line.Extend(d.size, count)[d.size:]
	for i := range added {
		added[i] = span[d.skip+i*d.hop]
	}
	d.skip += count*d.hop - len(span)
}

// recent returns all that is kept, oldest first.
func (d *decimator) recent() []float32 { return d.line.Extend(d.size, 0) }
