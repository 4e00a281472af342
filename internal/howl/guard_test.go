package howl

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// The player holds an A major chord, and sings its root from start to stop.
const (
	start, stop = 0.25, 2.25 // s
	rootHz      = 220
)

func testPresets() []string { return []string{"init", "stringphone", "talkbox"} }

func newStage(preset string, rate int, waver float64) stage {
	return stage{
		preset: preset, rate: rate, block: rate / 375, seconds: stop + 3.5,
		voice: vowel(nil, rate, start, stop, rootHz, waver), chords: map[float64][]byte{0: {57, 61, 64}},
	}
}

// dies reports whether the sound is gone, or well on its way, 2 s after a time.
func (t take) dies(after float64) bool {
	then, later := t.level(after+1.5, after+2.5), t.level(after+2.5, after+3.5)
	return then < -60 || later < then-3
}

// under is the most by which a take falls short of another over any 100 ms in
// which that is loud, and its shortfall over the whole span, in dB.
func (t take) under(other take, from, to float64) (dip, mean float64) {
	whole := other.level(from, to)
	for at := from; at+0.1 <= to; at += 0.05 {
		if level := other.level(at, at+0.1); level > whole-10 {
			dip = max(dip, level-t.level(at, at+0.1))
		}
	}
	return dip, whole - t.level(from, to)
}

func TestHowlDiesAwayOnlyWithTheGuard(t *testing.T) {
	for i, preset := range testPresets() {
		s := newStage(preset, 22050, 1)
		s.rooms = map[float64]room{0: {0, 0.03, 0.4, 1}}
		if s.play(t, false).dies(stop) {
			t.Errorf("%s does not howl without the guard, so this proves nothing", preset)
		}
		for j, r := range []room{{-10, 0.005, 0.3, 2}, {0, 0.03, 0.4, 1}, {0, 0.1, 0.5, 3}} {
			s := newStage(preset, []int{22050, 44100, 48000}[(i+j)%3], 1)
			s.rooms = map[float64]room{0: r}
			if got := s.play(t, true); !got.dies(stop) || r.gain == 0 && got.reduction < 6 {
				t.Errorf("%s in %v: %.0f dBFS at the end; it showed %.0f dB", preset, r, got.level(stop+2.5, stop+3.5), got.reduction)
			}
		}
	}
}

// In these rooms the howl builds up while a probe is under way.
func TestHowlCannotHideBehindAStaleProbe(t *testing.T) {
	random := rand.New(rand.NewPCG(8, 10))
	for i := range 15 {
		s := newStage("init", []int{44100, 48000, 24000}[i%3], 0)
		s.rooms = map[float64]room{0: randomRoom(random, -10)}
		if slices.Contains([]int{6, 10, 14}, i) && !s.play(t, true).dies(stop) {
			t.Errorf("it holds in %v", s.rooms[0])
		}
	}
}

func randomRoom(random *rand.Rand, gain float64) room {
	return room{gain, 0.005 + 0.025*random.Float64(), 0.3 + 0.2*random.Float64(), random.Uint64()}
}

func TestHowlDiesAwayAfterTheStageChanges(t *testing.T) {
	const again, end = 4, 6 // s
	for name, change := range map[string]func(*stage){
		"the microphone moves":     func(s *stage) { s.rooms[again+1] = room{0, 0.02, 0.4, 5} },
		"headphones are unplugged": func(s *stage) { s.rooms = map[float64]room{again + 1: s.rooms[0]} },
		"another chord":            func(s *stage) { s.chords[again+1] = []byte{50, 65, 72, 81} },
		"long blocks":              func(s *stage) { s.block = 500 },
	} {
		s := newStage("stringphone", 24000, 1)
		s.voice, s.seconds = vowel(s.voice, s.rate, again, end, 196, 1), end+3.5
		s.rooms = map[float64]room{0: {0, 0.03, 0.3, 4}}
		change(&s)
		if got := s.play(t, true); !got.dies(end) {
			t.Errorf("%s: %.0f dBFS at the end", name, got.level(end+2.5, end+3.5))
		}
	}
}

func TestSteadyNoteOnHeadphonesLosesUnder3dB(t *testing.T) {
	const end = 6 // s: past the grace that a note is given
	for _, preset := range testPresets() {
		for rate, hz := range map[int]float64{24000: rootHz, 44100: rootHz / 2, 48000: 329.63} {
			s := newStage(preset, rate, 0)
			s.voice, s.seconds = vowel(nil, s.rate, start, end, hz, 0), end
			dip, loss := s.play(t, true).under(s.play(t, false), start, end)
			t.Logf("%s at %g Hz: loss %.1f dB, dip %.1f dB", preset, hz, loss, dip)
			if dip > 3 {
				t.Errorf("%s dips too far", preset)
			}
		}
	}
}

func TestSteadyNoteInAKnownRoomLosesUnder3dB(t *testing.T) {
	const again, end = 5, 7.5 // s
	for _, preset := range testPresets() {
		s := newStage(preset, 24000, 1)
		s.voice, s.seconds = vowel(s.voice, s.rate, again, end, rootHz, 0), end
		alone := s.play(t, false)
		s.rooms = map[float64]room{0: {-10, 0.015, 0.4, 6}}
		if _, mean := s.play(t, true).under(alone, again, end); mean > 3 {
			t.Errorf("%s loses %.1f dB", preset, mean)
		}
	}
}

// echoOfTones plays tones that swell and fade, and returns what the guard
// leaves of its echo, block by block. The player's sound is added to the echo.
func echoOfTones(rate, frames int, blockLength func() int, player func(i int) float32) (g *Guard, cleaned []float32) {
	g, cleaned = New(rate), make([]float32, frames)
	random, lag := rand.New(rand.NewPCG(1, 1)), rate/50
	out := make([]float32, lag+frames)
	for range 20 { // partials under 6 kHz
		step := 2 * math.Pi * (100 + 5900*random.Float64()) / float64(rate)
		for i := range frames {
			out[lag+i] += float32(0.02 * math.Sin(step*float64(i)) * (1.1 + math.Sin(6*float64(i)/float64(rate))))
		}
	}
	for at := 0; at < frames; {
		mic := cleaned[at:min(at+blockLength(), frames)]
		for i := range mic {
			mic[i] = out[at+i]/2 + player(at+i)
		}
		g.Clean(mic)
		g.Played(out[lag+at:][:len(mic)], out[lag+at:][:len(mic)])
		at += len(mic)
	}
	return g, cleaned
}

func TestEchoIsCancelledInBlocksOfAnyLengthAndAfterNaN(t *testing.T) {
	for _, rate := range []int{22050, 48000, 96000} {
		random := rand.New(rand.NewPCG(2, 2))
		g, cleaned := echoOfTones(rate, 3*rate, func() int { return random.IntN(rate / 100) }, func(i int) float32 {
			return map[int]float32{100: float32(math.NaN()), 200: float32(math.Inf(1))}[i]
		})
		const echoLevel = -28 // dBFS
		left := take{rate: rate, out: cleaned}.level(2, 3) - 2*decibels(g.gain.value)
		if !(left < echoLevel-15) || !(g.Reduction() > 20) {
			t.Errorf("%d Hz: %.0f dBFS is left before the duck; it shows %.0f dB", rate, left, g.Reduction())
		}
	}
}

func TestWithoutAnEchoTheMicrophoneIsUntouched(t *testing.T) {
	g, voice, silence := New(48000), vowel(nil, 48000, 0, 1, rootHz, 1), make([]float32, 100)
	cleaned := slices.Clone(voice)
	for block := range slices.Chunk(cleaned, len(silence)) {
		g.Clean(block)
		g.Played(silence, silence)
	}
	if !slices.Equal(cleaned, voice) || g.Reduction() != 0 {
		t.Errorf("it changed the voice, and shows %g dB", g.Reduction())
	}
}

// working returns a function that runs one block through a guard that is cancelling.
func working(t testing.TB, rate, block int) func() {
	g, _ := echoOfTones(rate, 2*rate, func() int { return block }, func(int) float32 { return 0 })
	if !g.proved {
		t.Fatal("the guard is idle")
	}
	mic, sound := make([]float32, block), vowel(nil, rate, 0, 0.1, rootHz, 0)[rate/20:][:block]
	return func() {
		copy(mic, sound)
		g.Clean(mic)
		g.Played(sound, sound)
	}
}

func TestGuardDoesNotAllocate(t *testing.T) {
	if n := testing.AllocsPerRun(20, working(t, 48000, 600)); n != 0 {
		t.Errorf("%g allocations", n)
	}
}

// One hop is 10.7 ms, in four blocks.
func BenchmarkHop(b *testing.B) {
	for _, rate := range []int{48000, 96000, 192000} {
		b.Run(fmt.Sprint(rate), func(b *testing.B) {
			block := working(b, rate, rate/375)
			for b.Loop() {
				for range 4 {
					block()
				}
			}
		})
	}
}
