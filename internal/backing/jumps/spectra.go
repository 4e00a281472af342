package jumps

import (
	"math"
)

// The song is analysed at two resolutions: in short windows for attacks and timbre, and in long
// ones for notes.
const (
	analysisRate = 22050.0 // Hz; the song is decimated to about this
	shortWindow  = 0.023   // s, rounded to a power of two in samples
	longFactor   = 8       // a long window is this many short ones
	bandCount    = 24      // mel bands
	lowestBand   = 30.0    // Hz
	highestBand  = 10000.0 // Hz
	noteCount    = 60      // semitones
	lowestNote   = 40      // MIDI key: E2, the lowest that a long window resolves
)

// geometry is the decimation and hop size at one sample rate. Windows overlap by half, and window i
// is centred on hop i.
type geometry struct {
	rate       int
	decimation int
	hop        int // decimated samples between short windows
}

func newGeometry(rate int) geometry {
	factor := max(1, int(math.Round(float64(rate)/analysisRate)))
	size := 1 << int(math.Round(math.Log2(shortWindow*float64(rate)/float64(factor))))
	return geometry{rate: rate, decimation: factor, hop: max(size/2, 16)}
}

// hopFrames is the number of the song's frames in one hop.
func (l geometry) hopFrames() int { return l.hop * l.decimation }

// hops converts seconds to hops.
func (l geometry) hops(seconds float64) float64 {
	return seconds * float64(l.rate) / float64(l.hopFrames())
}

// spectra is what is kept of a song: about 12 kB a second.
type spectra struct {
	geometry
	frames  int64
	warning string               // from the decoder
	peak    []float32            // amplitude, in the hop that starts at each window's centre
	power   []float32            // mean square, likewise
	bands   [][bandCount]float32 // power, for each hop
	notes   [][noteCount]float32 // power, for every longFactor hops
}

// join appends the spectra of the sound that follows.
func (s *spectra) join(next *spectra) {
	s.frames += next.frames
	s.peak, s.power = append(s.peak, next.peak...), append(s.power, next.power...)
	s.bands, s.notes = append(s.bands, next.bands...), append(s.notes, next.notes...)
}

// frame returns the frame of the song that is nearest to a hop.
func (s *spectra) frame(hop float64) int64 {
	return min(max(int64(math.Round(hop*float64(s.hopFrames()))), 0), s.frames)
}

// meanBands returns the mean power of each band between two hops.
func (s *spectra) meanBands(start, end float64) (sum [bandCount]float32) {
	frames := between(s.bands, start, end)
	for i := range frames {
		for b, power := range &frames[i] {
			sum[b] += power
		}
	}
	for b := range sum {
		sum[b] /= float32(len(frames))
	}
	return sum
}

// notesBetween returns the long windows that are centred between two hops.
func (s *spectra) notesBetween(start, end float64) [][noteCount]float32 {
	return between(s.notes, start/longFactor+0.5, end/longFactor+0.5)
}

// chroma returns the strength of each pitch class between two hops, as a unit vector.
func (s *spectra) chroma(start, end float64) (classes [12]float32) {
	var total float32
	for _, notes := range s.notesBetween(start, end) {
		for i, power := range notes {
			classes[i%12] += power
			total += power
		}
	}
	for i, power := range classes {
		classes[i] = float32(math.Sqrt(float64(power / (total + math.SmallestNonzeroFloat32))))
	}
	return classes
}
