// Package musictest synthesises music with a known beat and form, for tests.
package musictest

import (
	"math"
	"math/rand/v2"
	"path/filepath"
	"testing"

	"stringphone/internal/file/soundfile"
	"stringphone/internal/testrig/sigtest"
)

// Piece describes some music. Each letter of Form is a phrase of four bars, and
// equal letters sound alike but for the noise of their drums.
type Piece struct {
	Rate   int
	BPM    float64
	Beats  int
	Offset float64 // seconds of silence before the first bar
	Form   string  // of the letters A to F
	Soft   bool    // no drums, and nothing above 2 kHz, so that a click would stand out
	Clicks bool    // the right channel holds only a smooth pulse on each beat
}

// Bar is the length of a bar in seconds.
func (p Piece) Bar() float64 { return 60 / p.BPM * float64(p.Beats) }

// At returns the time of a bar line, counted from 0.
func (p Piece) At(bar int) float64 { return p.Offset + float64(bar)*p.Bar() }

// PulseLength is the length in seconds of the raised cosine that Clicks gives.
const PulseLength = 0.002

// Stereo returns the sound, interleaved.
func (p Piece) Stereo() []float32 {
	raisedCosine := func(t float64) float64 { return 0.25 - 0.25*math.Cos(2*math.Pi*t/PulseLength) }
	s := score{rate: float64(p.Rate), noise: rand.New(rand.NewPCG(1, 2))}
	s.mono = make([]float32, int(p.At(4*len(p.Form))*s.rate)+p.Rate/2)
	pulses := score{rate: s.rate, mono: make([]float32, len(s.mono))}
	beat := 60 / p.BPM
	chords := [][4]int{{0, 9, 5, 7}, {3, 10, 1, 8}, {6, 2, 11, 4}, {8, 4, 0, 3}, {10, 6, 3, 1}, {1, 5, 8, 11}}
	for bar := range 4 * len(p.Form) {
		phrase := int(p.Form[bar/4] - 'A')
		root := 48 + chords[phrase][bar%4]
		s.note(p.At(bar), root-12, 2*beat, 0.15)
		for _, interval := range []int{12, 16, 19} {
			s.note(p.At(bar), root+interval, p.Bar(), 0.05)
		}
		for b := range p.Beats {
			at := p.At(bar) + float64(b)*beat
			s.note(at, root+12+[]int{0, 4, 7, 12, 7}[(b+phrase)%5], beat, 0.1)
			pulses.add(at, PulseLength, raisedCosine)
			if !p.Soft {
				s.drums(at, beat, b)
			}
		}
	}
	stereo := make([]float32, 2*len(s.mono))
	for i, x := range s.mono {
		stereo[2*i], stereo[2*i+1] = x, x
		if p.Clicks {
			stereo[2*i+1] = pulses.mono[i]
		}
	}
	return stereo
}

// File writes the piece to a temporary file of that name, and returns its path.
func (p Piece) File(t testing.TB, name string) string { return Write(t, name, p.Rate, p.Stereo()) }

// Write puts stereo sound in a temporary file of that name, and returns its path.
func Write(t testing.TB, name string, rate int, stereo []float32) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	w, err := soundfile.Create(path, rate, 2, soundfile.S16)
	if err != nil {
		t.Fatal(err)
	}
	defer w.Abort()
	if err := w.Write(stereo); err != nil {
		t.Fatal(err)
	}
	if err := w.Commit(); err != nil {
		t.Fatal(err)
	}
	return path
}

type score struct {
	rate  float64
	mono  []float32
	noise *rand.Rand
}

// add plays a sound from a time that need not fall on a frame.
func (s *score) add(at, length float64, sound func(t float64) float64) {
	for i := int(math.Ceil(at * s.rate)); i < len(s.mono) && float64(i) < (at+length)*s.rate; i++ {
		s.mono[i] += float32(sound(float64(i)/s.rate - at))
	}
}

func (s *score) note(at float64, key int, length, level float64) {
	const edge = 0.008 // s
	w := 2 * math.Pi * sigtest.Hz(float64(key))
	s.add(at, length, func(t float64) float64 {
		x := min(t/edge, (length-t)/edge, 1)
		return level * x * x * (3 - 2*x) * (1 - 0.8*t/length) * math.Sin(w*t)
	})
}

func (s *score) drums(at, beat float64, place int) {
	hit := func(at, length, level float64) {
		s.add(at, length, func(t float64) float64 {
			return level * (1 - t/length) * (1 - t/length) * (s.noise.Float64() - 0.5)
		})
	}
	if place%2 == 0 {
		s.note(at, 36, 0.1, 0.25)
	} else {
		hit(at, 0.1, 0.4)
	}
	hit(at, 0.02, 0.1)
	hit(at+beat/2, 0.02, 0.1)
}
