package jumps

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"stringphone/internal/file/soundfile"
)

const (
	waveformJumps   = 8     // jumps whose waveforms are compared
	waveformWindow  = 0.4   // s compared at each end of a jump
	maxWindowRate   = 48000 // Hz; above this rate the window is shorter, to bound the work
	waveformSearch  = 0.005 // s either way
	minCorrelation  = 0.5   // from which two waveforms count as the same
	lengthTolerance = 1.5   // frames within which two jumps agree on the tempo
)

// waveformFactor returns a factor for the length of the bar, from the cross-correlation of the
// waveforms at the two ends of jumps. It corrects the tempo of sequenced music to a fraction of a
// frame over the whole song, so that both sides of a cross-fade are in phase. It is 1 unless the
// waveform repeats across jumps of several lengths, and they agree.
func (m *matcher) waveformFactor(path string, pairs []pair) float64 {
	r, err := soundfile.Open(path)
	if err != nil {
		return 1
	}
	defer func() { _ = r.Close() }()
	beats := func(p pair) int { return max(p.to-p.from, p.from-p.to) }
	pairs = slices.Clone(pairs[:min(len(pairs), tempoJumps)])
	slices.SortStableFunc(pairs, func(a, b pair) int { return cmp.Compare(beats(b), beats(a)) })
	pairs = slices.CompactFunc(pairs, func(a, b pair) bool { return beats(a) == beats(b) })

	var planned, measured []float64
	for _, p := range pairs[:min(len(pairs), waveformJumps)] {
		from, to := m.features[p.from].hop*float64(m.hopFrames()), m.features[p.to].hop*float64(m.hopFrames())
		if length, ok := measureJump(r, int64(from), int64(to)); ok {
			planned, measured = append(planned, to-from), append(measured, length)
		}
	}
	return commonRatio(planned, measured)
}

// commonRatio returns the least-squares ratio of measured to planned lengths
// among a majority that agree on it, or 1 if there is none.
func commonRatio(planned, measured []float64) float64 {
	factor, mostVotes := 1.0, max(1, len(planned)/2)
	for i := range planned {
		votes, product, square := 0, 0.0, 0.0
		for j := range planned {
			if math.Abs(planned[j]*measured[i]/planned[i]-measured[j]) < lengthTolerance {
				votes++
				product += planned[j] * measured[j]
				square += planned[j] * planned[j]
			}
		}
		if votes > mostVotes {
			factor, mostVotes = product/square, votes
		}
	}
	return factor
}

// measureJump returns the length in frames, near to - from, at which the waveform repeats.
func measureJump(r *soundfile.Reader, from, to int64) (length float64, ok bool) {
	size, reach := int(waveformWindow*float64(min(r.Rate(), maxWindowRate))), int(waveformSearch*float64(r.Rate()))
	here, there := readDifference(r, from, size), readDifference(r, to-int64(reach), size+2*reach)
	if here == nil || there == nil {
		return 0, false
	}
	match := make([]float64, 2*reach+1)
	for offset := range match {
		match[offset] = floats.Dot(here, there[offset:][:size])
	}
	peak := floats.MaxIdx(match)
	matchAt := func(x float64) float64 { return interpolate(match, x) }
	offset, value := argmax(float64(peak)-1, float64(peak)+1, 0.02, matchAt)
	norms := floats.Norm(here, 2) * floats.Norm(there[peak:][:size], 2)
	return float64(to-from) + offset - float64(reach), value > minCorrelation*norms
}

// readDifference reads the first difference of the sound, in which attacks outweigh
// the bass notes that would match at every period. It returns nil if it cannot.
func readDifference(r *soundfile.Reader, frame int64, size int) []float64 {
	mono := make([]float32, size+1)
	if frame < 0 {
		return nil
	}
	if err := r.SeekFrame(frame); err != nil {
		return nil
	}
	if _, err := readMono(r, make([]float32, len(mono)*r.Channels()), mono); err != nil {
		return nil
	}
	slope := make([]float64, size)
	for i := range slope {
		slope[i] = float64(mono[i+1] - mono[i])
	}
	return slope
}
