package engine

import (
	"math"
	"slices"
	"testing"

	"stringphone/internal/dsp"
	"stringphone/internal/telemetry"
	"stringphone/internal/testrig/sigtest"
)

const followRate = 24000

// sing returns a legato line of pitches, each so many seconds long, with a vibrato of ± depth semitones.
func sing(seconds, depth, level float64, pitches ...float64) sigtest.Signal {
	const vibratoRate, glideTime, swellTime = 5.5, 0.015, 0.3
	phase, pitch := 0.0, pitches[0]
	s := sigtest.Make(followRate, seconds*float64(len(pitches)), func(t float64) (x float64) {
		pitch += (pitches[min(int(t/seconds), len(pitches)-1)] - pitch) / (glideTime * followRate)
		vibrato := depth * min(t/swellTime, 1) * math.Sin(2*math.Pi*vibratoRate*t)
		phase += 2 * math.Pi * sigtest.Hz(pitch+vibrato) / followRate
		for i, amplitude := range []float64{0.6, 1, 0.7, 0.3} {
			x += amplitude * math.Sin(float64(i+1)*phase)
		}
		return x
	})
	return s.Times(dsp.Gain(level - s.Level()))
}

func following(t *testing.T, recipe string) (*rig, *score) {
	r := newRigAt(t, followRate, preset(t, recipe+" keys.follow=on"))
	return r, r.transcribe(t)
}

func TestTheVoicePlaysItsNotes(t *testing.T) {
	for _, lowest := range []byte{38, 57, 77} {
		r, notes := following(t, "init")
		k := float64(lowest)
		voice := sing(0.25, 0.2, -24, k+0.3, k+1, k+4.7, k+7)
		for i, x := range sigtest.Noise(followRate, 1, -39).X {
			voice.X[i] += x
		}
		r.process(voice.Then(sigtest.Silence(followRate, 0.2)))
		if want := []byte{lowest, lowest + 1, lowest + 5, lowest + 7}; !slices.Equal(notes.keys(), want) {
			t.Fatalf("it plays %v, want %v", *notes, want)
		}
		notes.expectStarts(t, "within 100 ms", 0.05, 0.05, 0.3, 0.55, 0.8)
		near(t, (*notes)[3].end, 1.08, 0.05, "the end")
	}
}

func TestAWideVibratoIsOneNote(t *testing.T) {
	r, notes := following(t, "init")
	r.process(sing(0.9, 1, -24, 64, 66, 65, 64))
	if want := []byte{64, 66, 65, 64}; !slices.Equal(notes.keys(), want) {
		t.Errorf("it plays %v, want %v", *notes, want)
	}
}

func TestFollowedNotesSnapToTheScaleAndTheTuning(t *testing.T) {
	r, notes := following(t, "init keys.root=d keys.scale=minor")
	r.process(sing(0.25, 0.2, -24, 58.6, 61.4, 66.4))
	if want := []byte{58, 62, 67}; !slices.Equal(notes.keys(), want) {
		t.Errorf("in D minor it plays %v, want %v", *notes, want)
	}
	p := preset(t, "init keys.follow=on keys.tune=-50")
	p.Tuning.Scale = "quarter tones\n1\n50.0\n"
	r = newRigAt(t, followRate, p)
	r.process(sing(0.2, 0, -24, 62))
	r.expectHeld(t, "in quarter tones", 65)
}

func TestTheVoiceGivesVelocityAndBend(t *testing.T) {
	r, notes := following(t, "init")
	r.process(sing(0.2, 0, -14, 57).Then(sigtest.Silence(followRate, 1), sing(0.2, 0, -40, 57)))
	if len(*notes) != 2 || (*notes)[0].velocity < (*notes)[1].velocity+50 {
		t.Errorf("a loud note and a soft one give %v", *notes)
	}
	for amount, want := range map[string]float64{"0": 0, "1": 0.4} {
		r, _ = following(t, "init keys.chord=fifth follow.bend="+amount)
		voice, low, high := sing(1.5, 0.4, -24, 57.25), math.Inf(1), 0.0
		r.process(voice.Cut(0, 1))
		for at := 1.0; at < 1.4; at += 0.01 {
			var snapshot telemetry.Telemetry
			r.process(voice.Cut(at, at+0.01))
			r.Observe(&snapshot)
			pitch := dsp.KeyOf(float64(snapshot.Notes[1].Frequency))
			low, high = min(low, pitch), max(high, pitch)
		}
		near(t, (high-low)/2, want, 0.06, "semitones of vibrato in the fifth at %s", amount)
		near(t, (high+low)/2, 64, 0.03, "its centre at %s", amount)
	}
}

func TestKeysTakeOverFromTheVoice(t *testing.T) {
	r, notes := following(t, "init")
	voice := sing(1, 0, -24, 57)
	r.process(voice.Cut(0, 0.2))
	r.on(0, 48).process(voice.Cut(0.2, 0.3))
	r.off(0, 48).process(voice.Cut(0.3, 0.4))
	r.on(0, 50).cc(0, ccSustain, 127).off(0, 50).process(voice.Cut(0.4, 0.7))
	r.cc(0, ccSustain, 0).process(voice.Cut(0.7, 1))
	notes.expectStarts(t, "voice, key, pedalled key, voice", 0.03, 0.04, 0.2, 0.4, 0.87)
	near(t, (*notes)[0].end, 0.2, 0.001, "the end of the first sung note")
}

func TestHumNoiseAndWhispersPlayNothing(t *testing.T) {
	r, notes := following(t, "init")
	r.process(sigtest.Sine(followRate, 1, 100, dsp.Gain(-45))) // mains hum, which opens the gate
	r.process(sigtest.Noise(followRate, 1, -15))
	for _, formant := range []float64{150, 400, 800} {
		const bandwidth = 200 // Hz
		whisper, radius := sigtest.Noise(followRate, 2, 0), math.Exp(-math.Pi*bandwidth/followRate)
		a, b := float32(2*radius*math.Cos(2*math.Pi*formant/followRate)), float32(-radius*radius)
		for i := 2; i < len(whisper.X); i++ {
			whisper.X[i] += a*whisper.X[i-1] + b*whisper.X[i-2]
		}
		r.process(whisper.Times(dsp.Gain(-25 - whisper.Level())))
	}
	if len(*notes) > 0 {
		t.Errorf("it plays %v", *notes)
	}
}

// throughRoom plays a voice while the output returns to the microphone by three paths, at a gain in dB.
func (r *rig) throughRoom(voice sigtest.Signal, gain float64) {
	in, out, right := make([]float32, r.block), voice.Times(0).X, make([]float32, r.block)
	for at := 0; at+r.block <= len(out); at += r.block {
		copy(in, voice.X[at:])
		for _, path := range [][2]float64{{0.011, 0.8}, {0.023, -0.5}, {0.041, 0.33}} {
			for i, from := 0, at-int(path[0]*r.rate); i < len(in) && from >= 0; i++ {
				in[i] += float32(path[1]*dsp.Gain(gain)) * out[from+i]
			}
		}
		r.Process(in, out[at:at+r.block], right, nil)
	}
}

func TestItDoesNotFollowItsOwnEcho(t *testing.T) {
	pause := sigtest.Silence(followRate, 1.5)
	voice := sing(0.4, 0.2, -22, 57, 60).Then(pause, sing(0.4, 0.2, -26, 64), pause)
	for _, recipe := range []string{"harmony", "stringphone keys.chord=fifth exciter.pluck=1 env.release=4"} {
		for _, gain := range []float64{-36, -26} {
			r, notes := following(t, recipe)
			r.throughRoom(voice, gain)
			for _, n := range *notes {
				if sung := n.end > 0 && n.end < 1.1 || n.start > 2.3 && n.end > 0 && n.end < 3; !sung {
					t.Errorf("%s at %g dB plays %v by itself", recipe, gain, n)
				}
			}
			if keys := notes.keys(); !slices.Contains(keys, 57) || (*notes)[len(keys)-1].start < 2.3 {
				t.Errorf("%s at %g dB misses the singer: %v", recipe, gain, *notes)
			}
		}
	}
}

func TestItFollowsWhileTheDryVoiceIsHeard(t *testing.T) {
	pause := sigtest.Silence(followRate, 2)
	for _, recipe := range []string{"init input.dry=0.4", "init input.dry=1", "init input.dry=1 output.gain=12"} {
		r, notes := following(t, recipe+" reverb.mix=0")
		r.process(sing(0.4, 0.2, -18, 57).Then(pause, sing(0.4, 0.2, -36, 64), pause))
		if !slices.Equal(notes.keys(), []byte{57, 64}) {
			t.Errorf("%s plays %v", recipe, *notes)
		}
	}
}

func TestTheEchoOfAChordDoesNotPullTheNoteDown(t *testing.T) {
	r, notes := following(t, "init")
	voice, fifth := sing(0.6, 0, -24, 57), sing(0.6, 0, -32, 64)
	for i := len(voice.X) / 3; i < len(voice.X); i++ {
		voice.X[i] += fifth.X[i] // together they repeat an octave under the voice
	}
	r.process(voice)
	if !slices.Equal(notes.keys(), []byte{57}) {
		t.Errorf("it plays %v", *notes)
	}
}
