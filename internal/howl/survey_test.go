package howl

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"

	"stringphone/internal/dsp"
	"stringphone/internal/file/soundfile"
)

var (
	survey  = flag.Bool("survey", false, "measure the figures of docs/howl.md")
	singers = flag.String("singers", "", "a pattern of sound files to sing on headphones")
)

// A second note is sung in a room that the guard has heard.
const secondStart, secondStop = 6, 8 // s

// TestSurvey sings twice in each of many rooms. No howl may be left in the fixed
// ones. It reports on the random ones, and allows one in twenty notes there.
func TestSurvey(t *testing.T) {
	if !*survey {
		t.Skip("takes two minutes; ask with -survey")
	}
	for _, preset := range testPresets() {
		for _, gain := range []float64{-10, 0} {
			t.Run(preset, func(t *testing.T) {
				t.Parallel()
				fixedRooms(t, preset, gain)
				surveyRooms(t, preset, gain)
			})
		}
	}
}

// fixedRooms plays every pairing of voice and delay in a room of its own.
func fixedRooms(t *testing.T, preset string, gain float64) {
	for run := range 8 {
		waver, delay := run/4, []float64{0.005, 0.012, 0.03, 0.1}[run%4]
		s := newStage(preset, []int{44100, 22050, 48000, 24000}[(run+waver)%4], float64(waver))
		s.voice, s.seconds = vowel(s.voice, s.rate, secondStart, secondStop, rootHz, float64(waver)), secondStop+3.5
		s.rooms = map[float64]room{0: {gain, delay, 0.3 + 0.1*float64((run+1)%3), uint64(101 + run - int(gain))}}
		if got := s.play(t, true); !got.dies(stop) || !got.dies(secondStop) {
			t.Errorf("waver %d in %v holds", waver, s.rooms[0])
		}
	}
}

func surveyRooms(t *testing.T, preset string, gain float64) {
	const rooms = 48
	var bareDying, dying int
	var bareLeft, left, losses, dips []float64
	random := rand.New(rand.NewPCG(300, uint64(-gain)))
	for i := range rooms {
		waver := float64(i % 2)
		s := newStage(preset, []int{44100, 48000, 24000}[i%3], waver)
		both := s
		both.voice, both.seconds = vowel(s.voice, s.rate, secondStart, secondStop, rootHz, waver), secondStop+3.5
		alone := both.play(t, false)
		s.rooms = map[float64]room{0: randomRoom(random, gain)}
		both.rooms = s.rooms
		bare, guarded := s.play(t, false), both.play(t, true)
		if bareLeft = append(bareLeft, bare.level(stop+2.5, stop+3.5)); bare.dies(stop) {
			bareDying++
		}
		for from, to := range map[float64]float64{start: stop, secondStart: secondStop} {
			if left = append(left, guarded.level(to+2.5, to+3.5)); guarded.dies(to) {
				dying++
			}
			dip, loss := guarded.under(alone, from, to)
			dips, losses = append(dips, dip), append(losses, loss)
		}
	}
	if dying < 2*rooms*19/20 {
		t.Errorf("only %d of %d die away", dying, 2*rooms)
	}
	over3 := len(slices.DeleteFunc(slices.Clone(losses), func(loss float64) bool { return loss <= 3 }))
	t.Logf("| `%s` | %g dB | %d of %d | %s | %d of %d | %s | %s | %d | %s |", preset, gain,
		bareDying, rooms, spread(bareLeft), dying, 2*rooms, spread(left), spread(losses), over3, spread(dips))
}

// spread gives the median and the greatest.
func spread(values []float64) string {
	slices.Sort(values)
	return fmt.Sprintf("%.1f, %.1f", values[len(values)/2], values[len(values)-1])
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
