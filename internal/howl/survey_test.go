package howl

import (
	"flag"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"stringphone/internal/demo"
	"stringphone/internal/dsp"
	"stringphone/internal/file/soundfile"
	"stringphone/internal/testrig/sigtest"
	"stringphone/presets"
)

var (
	surveyRooms = flag.Int("rooms", 10, "how many rooms the survey plays in")
	surveySeed  = flag.Uint64("seed", 1, "the seed of the survey's rooms")
	singers     = flag.String("singers", "", "a pattern of recordings to sing, in place of the synthetic song")
)

// Times in seconds. A performance is two phrases, each followed by a pause.
const (
	leadIn = 0.5
	phrase = 3.0
	pause  = 4.0
	// chordChange falls in the middle of the second phrase.
	chordChange = leadIn + pause + 1.5*phrase
)

// phraseStarts returns the times at which the two phrases begin.
func phraseStarts() []float64 { return []float64{leadIn, leadIn + phrase + pause} }

// twoPhrases lays out a performance's voice.
func twoPhrases(rate int, first, second []float32) []float32 {
	voice := silence(rate, leadIn+2*(phrase+pause)+0.1)
	for i, part := range [][]float32{first, second} {
		copy(voice[int(phraseStarts()[i]*float64(rate)):], part)
	}
	return voice
}

// songbook holds the songs that phrases are cut from, by sample rate.
type songbook map[int][][]float32

func (b songbook) songs(t testing.TB, rate int) [][]float32 {
	if b[rate] != nil {
		return b[rate]
	}
	paths, err := filepath.Glob(*singers)
	check(t, err)
	for _, path := range paths {
		b[rate] = append(b[rate], recording(t, path, rate))
	}
	if *singers == "" {
		b[rate] = [][]float32{demo.New(rate).Voice[:13*rate]}
	} else if len(paths) == 0 {
		t.Fatalf("no file matches %s", *singers)
	}
	return b[rate]
}

func recording(t testing.TB, path string, rate int) []float32 {
	stream, err := soundfile.OpenAt(path, rate)
	check(t, err)
	defer func() { _ = stream.Close() }()
	voice := silence(rate, 30)
	n, err := stream.Read(voice)
	check(t, err)
	return voice[:n]
}

// atLevel returns a copy at an RMS level in dBFS.
func atLevel(x []float32, level float64) []float32 {
	s := sigtest.Signal{X: x}
	return s.Times(dsp.Gain(level - s.Level())).X
}

func pick[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

func between(random *rand.Rand, low, high float64) float64 { return low + (high-low)*random.Float64() }

// randomPhrase is part of a song, or one time in four a note held on a key's pitch.
func (b songbook) randomPhrase(t testing.TB, random *rand.Rand, rate int) []float32 {
	level, song := between(random, -28, -20), pick(random, b.songs(t, rate)...)
	if random.IntN(4) == 0 {
		return atLevel(heldNote(rate, phrase, pick(random, 110.0, 220, 329.63), 1), level)
	}
	length := min(int(phrase*float64(rate)), len(song))
	return atLevel(song[int(random.Float64()*float64(len(song)-length)):][:length], level)
}

// roomKinds names the kinds of room that randomRoom makes.
func roomKinds() []string { return []string{"wire", "still", "swaying", "clipping", "hall"} }

func randomRoom(random *rand.Rand, kind string) room {
	r := room{gain: pick(random, -20.0, -10, 0, 0, 6), delay: between(random, 0.004, 0.03), seed: random.Uint64()}
	if r.seed%6 == 0 {
		r.delay *= 4 // distant loudspeakers, or slow devices
	}
	if kind == "wire" {
		return r
	}
	r.t60, r.bass, r.treble = between(random, 0.3, 0.6), pick(random, 40.0, 80, 200), between(random, 5000, 10000)
	if kind == "swaying" || kind == "hall" {
		r.sway = between(random, 0.05, 0.2)
	}
	if kind == "clipping" || kind == "hall" {
		r.clip = between(random, 0.08, 0.25)
	}
	if kind == "hall" {
		r.t60 = between(random, 1, 1.8)
	}
	return r
}

// randomPerformance has no room yet.
func (b songbook) randomPerformance(t testing.TB, random *rand.Rand) performance {
	p := performance{
		preset: pick(random, "stringphone", "stringphone", "talkbox", "talkbox", "init",
			pick(random, "conversation", "whisper-harp", "beatbox-wires", "robot-lead", "glass-choir", "breath-cello")),
		keys: pick(random, []byte{45, 52, 57, 61}, []byte{57, 61, 64}, []byte{48, 55, 60, 64}, []byte{57}),
		rate: pick(random, 22050, 24000, 44100, 48000), block: pick(random, 64, 128, 256, 500, 1024),
		track: random.IntN(5) == 0,
	}
	if random.IntN(5) == 0 {
		p.dry, p.keys = between(random, 0.5, 1), pick(random, p.keys, nil)
	}
	p.voice = twoPhrases(p.rate, b.randomPhrase(t, random, p.rate), b.randomPhrase(t, random, p.rate))
	p.trim, p.noise = pick(random, 0.0, 0, 20, -6), pick(random, 0.0, 0, 12)
	p.nextKeys = pick(random, nil, []byte{50, 57, 62, 66})
	if random.IntN(8) == 0 {
		p.follow, p.keys, p.nextKeys = true, nil, nil
	}
	if random.IntN(3) == 0 {
		factory, _ := presets.Library{}.List()
		p.preset = pick(random, factory...).Name
	}
	return p
}

func (p performance) String() string {
	return fmt.Sprintf(
		"%s, keys %v, follow %v, dry %.1f, track %v, trim %g, noise %g, %d Hz in blocks of %d, rooms %.3v",
		p.preset, p.keys, p.follow, p.dry, p.track, p.trim, p.noise, p.rate, p.block, p.rooms)
}

// outcome is how one phrase fared, against the same on headphones.
type outcome struct {
	lingers   float64 // s after the phrase for which the engine still hears something of the room
	left      float64 // dBFS at the output, in the second that starts 3 s after the phrase
	howls     bool    // that is above -45 dBFS, and 10 dB above the instrument's own tail
	loss, dip float64 // dB
}

func assess(got, alone take, start float64) outcome {
	const step, audible = 0.1, -50 // s; dBFS
	end := start + phrase
	o := outcome{left: got.level(end+3, end+4)}
	o.howls = !(o.left < max(-45, alone.level(end+3, end+4)+10))
	for after := step; after < pause; after += step {
		if got.mic.Cut(end+after-step, end+after).Level() > audible {
			o.lingers = after
		}
	}
	o.loss, o.dip = got.under(alone, start, end)
	return o
}

// row is the line of a table that sums up some outcomes.
func row(name string, outcomes []outcome) string {
	var howls, over6 int
	var lingers, losses, dips []float64
	for _, o := range outcomes {
		if o.howls {
			howls++
		}
		if o.loss > 6 {
			over6++
		}
		lingers, losses, dips = append(lingers, o.lingers), append(losses, o.loss), append(dips, o.dip)
	}
	spread := func(values []float64, shares ...float64) string {
		slices.Sort(values)
		var texts []string
		for _, share := range shares {
			texts = append(texts, fmt.Sprintf("%.1f", values[int(math.Round(share*float64(len(values)-1)))]))
		}
		return strings.Join(texts, ", ")
	}
	return fmt.Sprintf("| %s | %d | %d | %s | %d | %s | %s |", name, len(outcomes), howls,
		spread(lingers, 0.5, 1), over6, spread(losses, 0.05, 0.5, 1), spread(dips, 0.5, 0.95))
}

// TestSurvey sings two phrases in each of some random rooms. The loop must be broken within 3 s of every
// phrase. One phrase in ten may still be ringing then, or lose over 6 dB, since the rooms are very hard.
func TestSurvey(t *testing.T) {
	book, table := songbook{}, map[string][]outcome{}
	flawed := 0
	for i := range *surveyRooms {
		random, kind := rand.New(rand.NewPCG(*surveySeed, uint64(i))), roomKinds()[i%len(roomKinds())]
		p, r := book.randomPerformance(t, random), randomRoom(random, kind)
		p.rooms = map[float64]room{0: r}
		got, alone := p.guarded(t), p.onHeadphones(t)
		for _, start := range phraseStarts() {
			o := assess(got, alone, start)
			if o.lingers > 3 {
				t.Errorf("room %d, phrase at %g s: %+.3v: %v", i, start, o, p)
			} else if o.howls || o.loss > 6 {
				t.Logf("room %d, phrase at %g s: %+.3v: %v", i, start, o, p)
				flawed++
			}
			for _, name := range []string{kind, fmt.Sprintf("%+g dB", r.gain), "all"} {
				table[name] = append(table[name], o)
			}
		}
	}
	if phrases := len(table["all"]); flawed*10 > phrases {
		t.Errorf("%d of %d phrases ring on or lose too much", flawed, phrases)
	}
	for _, name := range slices.Sorted(maps.Keys(table)) {
		t.Log(row(name, table[name]))
	}
}
