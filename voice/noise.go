package voice

import (
	"math"

	"stringphone/internal/dsp"
)

// noiseTable is white noise that is the same waveform at every sample rate, so that
// a pluck or a breath has the same partials. The table is generated at the
// reference rate and resampled. It is read in stretches that start at random.
type noiseTable struct {
	rate   float64
	table  []float32
	random dsp.Noise
	rest   []float32 // of the present stretch
	joint  []float32 // room for a span that lies across two stretches
}

const (
	tableTime   = 1.0  // s
	stretchTime = 0.32 // s: a whole number of frames at every common rate
)

func newNoiseTable(rate float64) noiseTable {
	t := noiseTable{rate: rate, table: make([]float32, int(tableTime*rate)), joint: make([]float32, dsp.MaxTick)}
	// Without the highest frequencies, six taps can resample it with a flat response.
	original := make([]float32, int(tableTime*dsp.ReferenceRate)+8)
	t.random.Fill(original)
	const bandwidth = 17000 // Hz
	lowpass := dsp.SteepLowpass(min(bandwidth, 0.45*rate), dsp.ReferenceRate)
	lowpass.Process(original, original)
	for i := range t.table {
		whole, fraction := math.Modf(float64(i) * dsp.ReferenceRate / rate)
		for j, tap := range dsp.Lagrange(fraction) {
			t.table[i] += float32(tap) * original[int(whole)+j]
		}
	}
	return t
}

// stretch returns a stretch of the table, chosen by a random source.
func (t *noiseTable) stretch(random *dsp.Noise) []float32 {
	const grid = 300 // Hz: starts fall on a frame at both 44.1 and 48 kHz
	start := math.Floor(float64(random.Next()+1) / 2 * (tableTime - stretchTime - 0.01) * grid)
	return t.table[int(math.Round(start*t.rate/grid)):][:int(math.Round(stretchTime*t.rate))]
}

// next returns the next n frames of endless noise, which last until it is called again.
func (t *noiseTable) next(n int) []float32 {
	if len(t.rest) < n {
		end := copy(t.joint, t.rest)
		t.rest = t.stretch(&t.random)
		t.rest = t.rest[copy(t.joint[end:n], t.rest):]
		return t.joint[:n]
	}
	span := t.rest[:n]
	t.rest = t.rest[n:]
	return span
}
