package jumps

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"stringphone/internal/testrig/musictest"
)

func analysed(t testing.TB, path string, opt Options) *Song {
	t.Helper()
	song, err := Analyse(context.Background(), path, opt)
	if err != nil {
		t.Fatal(err)
	}
	return song
}

func TestFindsTheBarAndJumpsBetweenLikePhrases(t *testing.T) {
	for format, p := range map[string]musictest.Piece{
		"a.wav":  {Rate: 44100, BPM: 123.4, Beats: 4, Offset: 0.31},
		"b.flac": {Rate: 8000, BPM: 88, Beats: 4},
		"c.ogg":  {Rate: 22050, BPM: 104, Beats: 3, Offset: 2.9},
		"d.aiff": {Rate: 16000, BPM: 115, Beats: 5, Offset: 0.1},
		"e.wav":  {Rate: 11025, BPM: 132, Beats: 7, Offset: 0.5},
		"f.wav":  {Rate: 96000, BPM: 130, Beats: 4, Offset: 0.05, Soft: true},
	} {
		t.Run(fmt.Sprint(p.BPM, "/", p.Beats), func(t *testing.T) {
			p.Form = "ABABCA"
			song := analysed(t, p.File(t, format), Options{Strictness: 0.5})
			offset := song.Seconds(song.Bars[0])
			if math.Abs(song.BPM-p.BPM) > 0.02 || song.Beats != p.Beats || math.Abs(offset-p.Offset) > 0.012 {
				t.Fatalf("found %.3f BPM, %d beats, offset %.3f s", song.BPM, song.Beats, offset)
			}
			if len(song.Jumps) < 8 {
				t.Errorf("only %d jumps", len(song.Jumps))
			}
			for _, j := range song.Jumps {
				if off := math.Remainder(song.Seconds(j.To-j.From), p.Bar()); math.Abs(off) > 0.005 {
					t.Errorf("%v is %.1f ms off a whole bar", j, 1000*off)
				}
				if j.Score > 0.7 && !slices.Contains(song.Jumps, Jump{j.To, j.From, j.Score}) {
					t.Errorf("%v has no way back", j)
				}
				from, to := int(song.InBars(j.From)+0.01), int(song.InBars(j.To)+0.01)
				if j.Score > 0.7 && (p.Form[from/4] != p.Form[to/4] || from%4 != to%4) {
					t.Errorf("%v joins the unlike bars %d and %d", j, from, to)
				}
			}
		})
	}
}

func TestMetronomeIsCountedByItsAccents(t *testing.T) {
	const rate = 22050
	for _, c := range []struct {
		bpm   float64
		beats int
	}{{137, 4}, {150, 3}, {100, 3}, {90, 5}} {
		stereo := make([]float32, 2*40*rate)
		for i := range stereo {
			beat, part := math.Modf((float64(i/2)/rate - 0.1) * c.bpm / 60)
			level, since := 0.3, part*60/c.bpm
			if int(beat)%c.beats == 0 {
				level = 0.8
			}
			if since >= 0 {
				stereo[i] = float32(level * math.Exp(-150*since) * math.Sin(6000*since))
			}
		}
		song := analysed(t, musictest.Write(t, "clicks.wav", rate, stereo), Options{})
		if math.Abs(song.BPM-c.bpm) > 0.01 || song.Beats != c.beats || math.Abs(song.Seconds(song.Bars[0])-0.1) > 0.01 {
			t.Errorf("%v: found %.3f BPM, %d beats, offset %.3f s", c, song.BPM, song.Beats, song.Seconds(song.Bars[0]))
		}
	}
}

func TestSlowAndFastMusicIsNeitherDoubledNorHalved(t *testing.T) {
	for _, c := range []struct {
		bpm, legacy float64
		beats       int
	}{{60, 120, 4}, {175, 87.5, 5}, {210, 105, 3}, {195, 97.5, 4}} {
		path := musictest.Piece{Rate: 11025, BPM: c.bpm, Beats: c.beats, Offset: 0.2, Form: "ABABCA"}.File(t, "a.wav")
		song, legacy := analysed(t, path, Options{}), analysed(t, path, Options{Legacy: true})
		if math.Abs(song.BPM-c.bpm) > 0.02 || song.Beats != c.beats || math.Abs(legacy.BPM-c.legacy) > 0.02 {
			t.Errorf("%v: found %.2f BPM and %d beats, and for an old set %.2f", c, song.BPM, song.Beats, legacy.BPM)
		}
	}
}

func TestOverridesAreTakenExactly(t *testing.T) {
	p := musictest.Piece{Rate: 8000, BPM: 120, Beats: 4, Offset: 0.25, Form: "ABABAB"}
	path := p.File(t, "song.wav")
	song := analysed(t, path, Options{BPM: 60, Beats: 2, Offset: 0.75, Pinned: true})
	if song.BPM != 60 || song.Beats != 2 || song.Bars[0] != 6000 || song.Bars[20] != 326000 || len(song.Warnings) > 0 {
		t.Errorf("got %g BPM, %d beats, bar lines %v, warnings %q", song.BPM, song.Beats, song.Bars, song.Warnings)
	}
	song, _ = Analyse(context.Background(), path, Options{BPM: 120.1})
	if len(song.Warnings) != 1 || !strings.Contains(song.Warnings[0], "at 120.100 the bars drift") {
		t.Errorf("a tempo slightly wrong gave the warnings %q", song.Warnings)
	}
	for _, j := range song.Jumps {
		if off := math.Remainder(song.Seconds(j.To-j.From), p.Bar()); math.Abs(off) > 0.02 {
			t.Errorf("at a wrong tempo, %v is %.0f ms off the beat", j, 1000*off)
		}
	}
}

func TestStrictnessKeepsFewerAndBetterJumps(t *testing.T) {
	path := musictest.Piece{Rate: 8000, BPM: 120, Beats: 4, Form: "ABACAB"}.File(t, "song.wav")
	worst := func(s *Song) float64 {
		return slices.MinFunc(s.Jumps, func(a, b Jump) int { return cmp.Compare(a.Score, b.Score) }).Score
	}
	loose, strict := analysed(t, path, Options{}), analysed(t, path, Options{Strictness: 1})
	if len(strict.Jumps) >= len(loose.Jumps) || worst(strict) <= worst(loose) {
		t.Errorf("strict: %d jumps from %.2f; loose: %d from %.2f",
			len(strict.Jumps), worst(strict), len(loose.Jumps), worst(loose))
	}
}

func TestTheBeatIsTakenUpAgainAfterABreak(t *testing.T) {
	p := musictest.Piece{Rate: 8000, BPM: 120, Beats: 4, Offset: 0.13, Form: "ABAC"}
	once := p.Stereo()
	path := musictest.Write(t, "twice.wav", p.Rate, slices.Concat(once, once))
	song := analysed(t, path, Options{Strictness: 0.5})
	length := int64(len(once) / 2)
	across := 0
	for _, j := range song.Jumps {
		if off := math.Remainder(song.Seconds(j.To%length-j.From%length), p.Bar()); math.Abs(off) > 0.01 {
			t.Errorf("%v is %.0f ms off a whole bar", j, 1000*off)
		}
		if j.From/length != j.To/length {
			across++
		}
	}
	if song.Breaks != 1 || across < 8 {
		t.Errorf("%d breaks, and %d jumps across", song.Breaks, across)
	}
	doubled := analysed(t, path, Options{Count: Double})
	if doubled.Breaks != 1 || math.Abs(doubled.BPM-240) > 0.1 {
		t.Errorf("counted double, it has %d breaks at %g BPM", doubled.Breaks, doubled.BPM)
	}
}

func TestRefusesWhatHasNoBeat(t *testing.T) {
	const rate = 8000
	random := rand.New(rand.NewPCG(3, 4))
	sound := func(seconds int, at func(t float64) float64) []float32 {
		stereo := make([]float32, 2*rate*seconds)
		for i := range rate * seconds {
			x := float32(at(float64(i) / rate))
			stereo[2*i], stereo[2*i+1] = x, x
		}
		return stereo
	}
	var start, end, pitch float64
	syllables := func(t float64) float64 {
		if t >= end {
			start, end, pitch = t, t+0.1+0.3*random.Float64(), 100+100*random.Float64()
		}
		return 0.3 * math.Sin(math.Pi*(t-start)/(end-start)) * (math.Mod(t*pitch, 1) - 0.5)
	}

	drone := func(t float64) float64 { return 0.2*math.Sin(700*t) + 0.2*math.Sin(709*t) }
	music := musictest.Piece{Rate: rate, BPM: 120, Beats: 4, Form: "ABABAB"}.Stereo()
	accelerando := func(t float64) float64 { return float64(music[2*int(rate*t*(0.85+t/200))]) }
	for name, c := range map[string]struct {
		stereo []float32
		want   error
	}{
		"silence":     {sound(20, func(float64) float64 { return 0 }), errSilent},
		"short":       {music[:2*rate*5], ErrShort},
		"drone":       {sound(20, drone), ErrNoBeat},
		"noise":       {sound(20, func(float64) float64 { return random.Float64() - 0.5 }), ErrNoBeat},
		"syllables":   {sound(30, syllables), ErrNoBeat},
		"accelerando": {sound(40, accelerando), ErrNoBeat},
	} {
		song, err := Analyse(context.Background(), musictest.Write(t, "x.wav", rate, c.stereo), Options{})
		if !errors.Is(err, c.want) || song != nil && len(song.Jumps) > 0 {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func BenchmarkAnalyse220Seconds(b *testing.B) {
	path := musictest.Piece{Rate: 44100, BPM: 122, Beats: 4, Form: strings.Repeat("ABABCAD", 4)}.File(b, "song.ogg")
	for b.Loop() {
		analysed(b, path, Options{Strictness: 0.5})
	}
}

func TestRefusesWhatCanBeReadOnlyOnce(t *testing.T) {
	_, err := Analyse(context.Background(), os.DevNull, Options{})
	if err == nil || !strings.Contains(err.Error(), "save it as a file") {
		t.Errorf("got %v", err)
	}
}
