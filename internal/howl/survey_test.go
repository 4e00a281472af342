package howl

import (
	"flag"
	"math"
	"path/filepath"
	"testing"

	"stringphone/internal/dsp"
	"stringphone/internal/soundfile"
)

var (
	survey  = flag.Bool("survey", false, "measure the figures of docs/howl.md")
	singers = flag.String("singers", "", "a pattern of sound files to sing on headphones")
)

// TestSurvey plays every pairing of voice, return and delay in a room of its own.
func TestSurvey(t *testing.T) {
	if !*survey {
		t.Skip("takes a minute; ask with -survey")
	}
	for _, preset := range testPresets() {
		for _, gain := range []float64{-10, 0} {
			t.Run(preset, func(t *testing.T) {
				t.Parallel()
				surveyRooms(t, preset, gain)
			})
		}
	}
}

func surveyRooms(t *testing.T, preset string, gain float64) {
	const again, end = 6, 8 // s: a second note, in a room that the guard has heard
	var runs int
	var dying [2]int // without and with the guard
	loudest, dips, losses := [2]float64{-120, -120}, [2]float64{}, [2]float64{}
	for waver := range 2 {
		for i, delay := range []float64{0.005, 0.012, 0.03, 0.1} {
			runs++
			s := newStage(preset, []int{44100, 22050, 48000, 24000}[(i+waver)%4], float64(waver))
			s.voice = vowel(s.voice, s.rate, again, end, rootHz, float64(waver))
			both := s
			both.seconds = end + 3.5
			alone := both.play(t, false)
			s.rooms = map[float64]room{0: {gain, delay, 0.3 + 0.1*float64(runs%3), uint64(100 + runs - int(gain))}}
			both.rooms = s.rooms
			bare, guarded := s.play(t, false), both.play(t, true)
			for g, got := range []take{bare, guarded} {
				loudest[g] = max(loudest[g], got.level(stop+2.5, stop+3.5))
				if got.dies(stop) && (g == 0 || got.dies(end)) {
					dying[g]++
				} else if g == 1 {
					t.Errorf("waver %d in %v holds: %.0f and %.0f dBFS", waver, s.rooms[0], got.level(stop+2.5, stop+3.5), got.level(end+2.5, end+3.5))
				}
			}
			loudest[1] = max(loudest[1], guarded.level(end+2.5, end+3.5))
			for _, from := range []float64{start, again} {
				dip, mean := guarded.under(alone, from, from+stop-start)
				dips[waver], losses[waver] = max(dips[waver], dip), max(losses[waver], mean)
			}
		}
	}
	t.Logf("%s at %g dB, without and with the guard: %v of %d die away, loudest %.0f dBFS; dead steady and wavering: loss %.1f dB, dip %.0f dB",
		preset, gain, dying, runs, loudest, losses, dips)
}

func TestSingersOnHeadphones(t *testing.T) {
	paths, _ := filepath.Glob(*singers)
	if len(paths) == 0 {
		t.Skip("name recordings with -singers")
	}
	for _, preset := range testPresets() {
		var worstDip, worstMean float64
		for _, path := range paths {
			s := newStage(preset, 24000, 0)
			s.voice = recorded(t, path, s.rate)
			s.seconds = float64(len(s.voice)) / float64(s.rate)
			dip, mean := s.play(t, true).under(s.play(t, false), 0, s.seconds)
			if mean > 3 {
				t.Errorf("%s loses %.1f dB of %s", preset, mean, path)
			}
			worstDip, worstMean = max(worstDip, dip), max(worstMean, mean)
		}
		t.Logf("%s, %d recordings: loss %.1f dB, dip %.1f dB", preset, len(paths), worstMean, worstDip)
	}
}

// recorded returns up to 6 s of a file, at -22 dBFS.
func recorded(t *testing.T, path string, rate int) []float32 {
	stream, err := soundfile.OpenAt(path, rate)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = stream.Close() }()
	voice := make([]float32, 6*rate)
	n, err := stream.Read(voice)
	if err != nil {
		t.Fatal(err)
	}
	dsp.Scale(voice, voice, dsp.Flat(float32(dsp.Gain(-22)/math.Sqrt(float64(dsp.Energy(voice))/float64(n)))))
	return voice[:n]
}
