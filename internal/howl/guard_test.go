package howl

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"stringphone/internal/testrig/sigtest"
)

// rate is low, so that the tests are cheap.
const rate = 24000

// hardRoom is a hall in which the player sways and the loudspeakers clip.
func hardRoom(gain float64) room {
	return room{gain: gain, delay: 0.01, t60: 1.2, sway: 0.1, clip: 0.15, seed: 4}
}

// onePhrase is the start of the synthetic song over an A major chord, and then a pause.
func onePhrase(t testing.TB, preset string, r room) performance {
	sung := atLevel(songbook{}.songs(t, rate)[0][:phrase*rate], -22)
	return performance{
		preset: preset, keys: []byte{45, 52, 57, 61}, rate: rate, block: 128, rooms: map[float64]room{0: r},
		voice: slices.Concat(silence(rate, leadIn), sung, silence(rate, pause+0.1)),
	}
}

func TestHowlEndsOnlyWithTheGuard(t *testing.T) {
	dry, track := onePhrase(t, "init", hardRoom(6)), onePhrase(t, "talkbox", hardRoom(0))
	dry.dry, dry.keys, track.track = 1, nil, true
	follow := onePhrase(t, "stringphone", hardRoom(0))
	follow.follow, follow.keys = true, nil
	for name, p := range map[string]performance{
		"followed notes":   follow,
		"strings":          onePhrase(t, "stringphone", hardRoom(0)),
		"a wire":           onePhrase(t, "talkbox", room{}),
		"a return of 12dB": onePhrase(t, "talkbox", hardRoom(12)),
		"a distant return": onePhrase(t, "talkbox", room{delay: 0.15, t60: 0.5}),
		"the dry voice":    dry,
		// The pluck starts this howl, and it hardly changes under the voice.
		"a howl from the start": onePhrase(t, "talkbox", room{delay: 0.02, t60: 0.5, seed: 21}),
		// The hall's tail fades and swells again, as a new voice would.
		"a long tail": onePhrase(t, "stringphone",
			room{gain: 6, delay: 0.03, t60: 1.8, sway: 0.15, clip: 0.1, seed: 20}),
		"a backing track": track,
		// The canceller predicts this only now and then.
		"a fluctuating howl": onePhrase(t, "theremin", room{gain: 6, delay: 0.03, t60: 1.7, sway: 0.12, clip: 0.2}),
	} {
		t.Run(name, func(t *testing.T) {
			alone := p.onHeadphones(t)
			if !assess(p.unguarded(t), alone, leadIn).howls {
				t.Error("it does not howl without the guard, so this proves nothing")
			}
			if o := assess(p.guarded(t), alone, leadIn); o.howls || o.loss > 6 {
				t.Errorf("%+.3v", o)
			}
		})
	}
}

func TestHowlEndsAfterTheRoomChanges(t *testing.T) {
	for name, rooms := range map[string]map[float64]room{
		"headphones are unplugged":       {chordChange: hardRoom(0)},
		"the loudspeakers are turned up": {0: {gain: -20, delay: 0.02, t60: 0.4}, chordChange: hardRoom(6)},
	} {
		p := onePhrase(t, "stringphone", room{})
		sung := p.voice[leadIn*rate:][:phrase*rate]
		p.voice, p.rooms = twoPhrases(rate, sung, sung), rooms
		if o := assess(p.guarded(t), p.onHeadphones(t), phraseStarts()[1]); o.lingers > 2.5 || o.loss > 6 {
			t.Errorf("%s: %+.3v", name, o)
		}
	}
}

// A loudspeaker that clips holds the microphone as steady as a held note on headphones would.
func TestASteadyHowlEnds(t *testing.T) {
	p := onePhrase(t, "stringphone", room{})
	p.rooms = map[float64]room{0.3: {delay: 0.004, clip: 0.05}}
	if o := assess(p.guarded(t), p.onHeadphones(t), leadIn); o.howls {
		t.Errorf("after a phrase: %+.3v", o)
	}
	p.voice = silence(rate, 21)
	if without, with := p.unguarded(t).level(20, 21), p.guarded(t).level(20, 21); without < -20 || with > -45 {
		t.Errorf("with no voice at all, %.0f dBFS is left, and %.0f dBFS without the guard", with, without)
	}
}

func TestOnHeadphonesTheGuardIsTransparent(t *testing.T) {
	const longest = 5 // s
	twoNotes := append(heldNote(rate, 1.5, 196, 0), heldNote(rate, 2.5, 220, 0)...)
	voices := append(songbook{}.songs(t, rate), twoNotes, heldNote(rate, 3, 110, 0), heldNote(rate, 3, 220, 1))
	var mostLoss, deepestDip float64
	for _, p := range []performance{{preset: "stringphone"}, {preset: "talkbox"}, {preset: "init", dry: 1}} {
		for i, voice := range voices {
			voice = atLevel(voice[:min(len(voice), longest*rate)], -22)
			p.keys, p.rate, p.block, p.voice = []byte{57, 61, 64}, rate, 128, append(silence(rate, leadIn), voice...)
			got := p.guarded(t)
			loss, dip := got.under(p.onHeadphones(t), leadIn, float64(len(p.voice))/rate)
			spoke := got.reportsEcho()
			if loss > 0.5 || dip > 2.5 || spoke {
				t.Errorf("%s, voice %d: loses %.1f dB and dips by %.1f dB; reports an echo: %v", p.preset, i, loss, dip,
					spoke)
			}
			mostLoss, deepestDip = max(mostLoss, loss), max(deepestDip, dip)
		}
	}
	t.Logf("%d voices lose at most %.2f dB, and dip by at most %.1f dB", len(voices), mostLoss, deepestDip)
}

func TestALongNoteOnHeadphonesIsNotTakenForAnEcho(t *testing.T) {
	for waver, p := range map[float64]performance{
		0.3: {preset: "stringphone", keys: []byte{48, 55, 60, 64}}, 1: {preset: "init", dry: 0.6},
	} {
		p.rate, p.block = rate, 128
		p.voice = append(silence(rate, leadIn), atLevel(heldNote(rate, 8, 196, waver), -22)...)
		if p.guarded(t).reportsEcho() {
			t.Errorf("%s: the guard reports an echo", p.preset)
		}
	}
}

// Short notes are over before their echo arrives.
func TestALateEchoIsNotTakenForAVoice(t *testing.T) {
	const block, lag = 2048, 2048 + rate/10
	notes := sigtest.Make(rate, 6, func(t float64) float64 {
		count, since := math.Modf(2 * t)
		hz := 220 * math.Exp2(float64(5*int(count)%12)/12)
		return 0.1 * math.Sin(math.Pi*min(since/0.3, 1)) * math.Sin(2*math.Pi*hz*t)
	}).X
	g, echo, mistakes := New(rate), append(make([]float32, lag), notes...), 0
	for at := 0; at+block <= len(notes); at += block {
		g.Clean(echo[at:][:block])
		g.Played(notes[at:][:block], notes[at:][:block], false)
		if g.voice.inMic && at > 2*rate {
			mistakes++
		}
	}
	if mistakes > 0 {
		t.Errorf("it hears a voice in %d blocks", mistakes)
	}
}

// The dry voice predicts a smooth singer, though the spectrum changes from note to note.
func TestALegatoDryVoiceIsNotTakenForAnEcho(t *testing.T) {
	var phase float64
	legato := sigtest.Make(rate, 4, func(t float64) float64 {
		semitones := math.Tanh(2 * math.Sin(math.Pi*t/0.6))
		phase += 2 * math.Pi * 400 / rate * math.Exp2(semitones/12)
		return math.Sin(phase) + 0.2*math.Sin(2*phase)
	})
	p := performance{preset: "init", dry: 1, rate: rate, block: 128}
	p.voice = append(silence(rate, leadIn), atLevel(legato.X, -22)...)
	if p.guarded(t).reportsEcho() {
		t.Error("the guard reports an echo on headphones")
	}
}

func TestStatusSaysHowFarToTurnDown(t *testing.T) {
	for _, c := range []struct{ gain, trim, excess float64 }{{0, 0, 15}, {0, 20, 15}, {-20, 0, 0}} {
		p := onePhrase(t, "stringphone", room{gain: c.gain, delay: 0.01, t60: 0.4, seed: 1})
		p.trim, p.track = c.trim, true
		statuses := p.guarded(t).statuses
		last := statuses[len(statuses)-1]
		if last.State != Holding || math.Abs(float64(last.Excess)-c.excess) > 5 {
			t.Errorf("%+v: after the phrase the status is %+v", c, last)
		}
		if !slices.ContainsFunc(statuses, func(s Status) bool { return s.State == Cancelling }) {
			t.Errorf("%+v: it never says that it is cancelling", c)
		}
		if strings.Contains(last.Advice(), "Turn down") != (c.excess > 0) {
			t.Errorf("%+v: the advice is %q", c, last.Advice())
		}
	}
}

// echoOfTones plays tones that swell and fade, and returns what the guard
// leaves of their echo, block by block. The player's sound is added to the echo.
func echoOfTones(rate, frames int, blockLength func() int, player func(i int) float32) (*Guard, sigtest.Signal) {
	g, cleaned := New(rate), make([]float32, frames)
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
		g.Played(out[lag+at:][:len(mic)], out[lag+at:][:len(mic)], false)
		at += len(mic)
		g.gate.open(1) // so that what is left is the canceller's alone
	}
	return g, sigtest.Signal{X: cleaned, Rate: float64(rate)}
}

func TestEchoIsCancelledInBlocksOfAnyLengthAndAfterNaN(t *testing.T) {
	const echoLevel = -28 // dBFS
	spoilt := map[int]float32{100: float32(math.NaN()), 200: float32(math.Inf(1))}
	for _, rate := range []int{22050, 48000, 96000} {
		random := rand.New(rand.NewPCG(2, 2))
		blockLength := func() int { return random.IntN(rate / 100) }
		_, cleaned := echoOfTones(rate, 3*rate, blockLength, func(i int) float32 { return spoilt[i] })
		if left := cleaned.Cut(2, 3).Level(); !(left < echoLevel-15) {
			t.Errorf("%d Hz: %.0f dBFS is left", rate, left)
		}
	}
}

func TestWithoutAnEchoTheMicrophoneIsUntouched(t *testing.T) {
	g, voice, out := New(rate), heldNote(rate, 3, 220, 1), silence(rate, 0.01)
	cleaned := slices.Clone(voice)
	for block := range slices.Chunk(cleaned, len(out)) {
		g.Clean(block)
		g.Played(out, out, false)
	}
	if !slices.Equal(cleaned, voice) {
		t.Error("it changed the voice")
	}
	if !g.resting() {
		t.Error("it works on while the loudspeakers are silent")
	}
}

// working returns a function that runs one block through a guard that is cancelling.
func working(t testing.TB, rate, block int) func() {
	g, _ := echoOfTones(rate, 2*rate, func() int { return block }, func(int) float32 { return 0 })
	if g.Status(0).State == Idle {
		t.Fatal("the guard is idle")
	}
	mic, sound := make([]float32, block), heldNote(rate, 0.1, 220, 0)[rate/20:][:block]
	return func() {
		copy(mic, sound)
		g.Clean(mic)
		g.Played(sound, sound, false)
		g.Status(0)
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
