package engine

import (
	"math"
	"slices"
	"testing"

	"stringphone/internal/dsp"
	"stringphone/internal/telemetry"
	"stringphone/internal/testrig/sigtest"
	"stringphone/midiin"
	"stringphone/presets"
)

const bare = " exciter.pluck=0 reverb.mix=0 comp.ratio=1 keys.spread=0"

func TestKeyAndVoiceSoundWithinTwoMilliseconds(t *testing.T) {
	for _, hz := range []int{MinRate, 44100, MaxRate} {
		r := newRigAt(t, hz, preset(t, "stringphone")).on(0, 21)
		r.pending[0].Frame = hz / 10
		near(t, r.run(0.2).Onset(), 0.1015, 0.0005, "key to sound at %d Hz", hz)
		for _, name := range []string{"init", "stringphone", "talkbox"} {
			r = newRigAt(t, hz, preset(t, name+bare)).on(0, 36)
			out := r.process(sigtest.Silence(r.rate, 0.1).Then(sigtest.Noise(r.rate, 0.1, -20)))
			near(t, out.Onset(), 0.1015, 0.00051, "voice to sound in %s at %d Hz", name, hz)
		}
	}
}

func TestEveryKeyAnswersASteadyVowelAlike(t *testing.T) {
	vowel := sigtest.Vowel(rate, 1.5, 220, sigtest.Ah, -24) // exactly on the harmonics of keys 45 and 57
	levels := func(recipe string) (all []float64) {
		for key := byte(43); key <= 72; key++ {
			all = append(all, newRig(t, recipe+bare).on(0, key).process(vowel).Cut(0.5, 1.5).Level())
		}
		return all
	}
	even, pure := levels("stringphone"), levels("init")
	if spread := slices.Max(even) - slices.Min(even); spread > 3.5 || even[57-43] < even[58-43]+0.5 {
		t.Errorf("stringphone: the keys spread over %.1f dB, and key 57 should lead: %.1f", spread, even)
	}
	if sympathy := pure[57-43] - pure[58-43]; sympathy < 25 {
		t.Errorf("init: the matching string stands out by only %.1f dB", sympathy)
	}
}

func TestLouderStaysLouderInEveryModel(t *testing.T) {
	for _, name := range []string{
		"stringphone", "talkbox", "clean-strum", "breath-cello", "rubber-mouth", "singing-glass", "rolling-marble",
	} {
		level := func(in sigtest.Signal) float64 {
			r := newRig(t, name+" exciter.pluck=0").on(0, 48, 55, 64)
			return r.process(sigtest.Silence(rate, 0.1).Then(in)).Level()
		}
		last := level(sigtest.Noise(rate, 0.6, -66))
		if last > -150 {
			t.Errorf("%s answers room noise at %.0f dBFS", name, last)
		}
		last = -62
		for dB := -48.0; dB <= -12; dB += 12 {
			got := level(sigtest.Vowel(rate, 0.6, 185, sigtest.Ah, dB))
			if got < last+2 {
				t.Errorf("%s: a voice at %g dBFS gives %.1f, after %.1f", name, dB, got, last)
			}
			last = got
		}
		sung := level(sigtest.Vowel(rate, 0.6, 185, sigtest.Ah, -30))
		whispered := level(sigtest.Noise(rate, 0.6, -30))
		near(t, whispered, sung, 9, "%s: a whisper against singing", name)
	}
}

func TestASlowSwellStrumsTheSaber(t *testing.T) {
	swell := sigtest.Make(rate, 1, func(t float64) float64 { return 0.1 * min(t*t*4, 1) * math.Sin(2*math.Pi*300*t) })
	near(t, newRig(t, "init model=saber").on(0, 52).process(swell).Cut(0.6, 1).Level(), -26, 5, "the level")
}

// openness returns how much more "ah" than "ee" a sound on key 45 is, in dB.
func openness(s sigtest.Signal) float64 { return s.Partial(770) - s.Partial(220) }

func TestStringsFollowVowelsUntilFrozen(t *testing.T) {
	for _, hz := range []float64{98, 247} {
		ah, ee := sigtest.Vowel(rate, 0.3, hz, sigtest.Ah, -24), sigtest.Vowel(rate, 0.3, hz, sigtest.Ee, -24)
		for _, name := range []string{"stringphone", "talkbox"} {
			r := newRig(t, name+bare).on(0, 45)
			first, second := openness(r.process(ah).Cut(0.1, 0.3)), openness(r.process(ee).Cut(0.1, 0.3))
			if first < second+15 {
				t.Errorf("%s, voice at %g Hz: ah and ee differ by only %.1f dB", name, hz, first-second)
			}
			near(t, openness(r.cc(0, ccFreeze, 127).process(ah).Cut(0.1, 0.3)), second, 5, "%s, frozen", name)
		}
	}
}

func TestConversationPlaysWhatTheVoiceLeft(t *testing.T) {
	answer := func(vowel [2]float64, wait float64) sigtest.Signal {
		r := newRig(t, "conversation"+bare)
		r.process(sigtest.Vowel(rate, 0.2, 150, vowel, -24).Then(sigtest.Silence(rate, wait)))
		return r.on(0, 45).settled()
	}
	soon, later := answer(sigtest.Ah, 1), answer(sigtest.Ah, 4)
	near(t, soon.Cents(110), 0, 1, "the key's own pitch")
	near(t, soon.Level(), -26, 6, "its level")
	near(t, later.Level()-soon.Level(), -60*3/20, 1, "three seconds of a 20 s decay")
	gap := openness(later) - openness(answer(sigtest.Ee, 4))
	if gap < 15 {
		t.Errorf("the two vowels differ by only %.1f dB", gap)
	}
}

func TestTheReportedStoredLevelIsThatOfTheNextNote(t *testing.T) {
	r := newRig(t, "conversation"+bare+" comp.makeup=0 output.gain=0 env.velocity=0")
	var meters telemetry.Telemetry
	for _, step := range []struct {
		what  string
		voice sigtest.Signal
		want  float64
	}{
		{"a vowel", sigtest.Vowel(rate, 0.2, 150, sigtest.Ah, -24), -25},
		{"a softer one", sigtest.Vowel(rate, 0.2, 150, sigtest.Ee, -40), -37},
		{"a pause", sigtest.Silence(rate, 1), -44},
	} {
		r.process(step.voice.Then(sigtest.Silence(rate, 0.4)))
		r.Observe(&meters)
		stored := dsp.Decibels(float64(meters.StoredLevel))
		near(t, stored, step.want, 1.5, "the stored level after %s", step.what)
		near(t, float64(slices.Max(meters.StoredOutline[:])), 1, 1e-6, "its outline after %s", step.what)
		near(t, r.on(0, 45).run(0.4).Cut(0.3, 0.4).Level(), stored-1, 1.5, "the note after %s", step.what)
		r.cc(0, ccAllSoundOff, 0).run(0.3)
	}
}

func TestBadMicrophonesDoNoLastingHarm(t *testing.T) {
	vowel := sigtest.Vowel(rate, 1.5, 185, sigtest.Ah, -24)
	want := newRig(t, "talkbox").on(0, 48, 55).process(vowel).Cut(1, 1.5).Level()
	for name, at := range map[string]func(float64) float64{
		"DC":       func(float64) float64 { return 1 },
		"hum":      func(t float64) float64 { return 0.3 * math.Sin(2*math.Pi*50*t) },
		"whistle":  func(t float64) float64 { return math.Sin(2 * math.Pi * 3000 * t) },
		"clipping": func(t float64) float64 { return math.Copysign(1, math.Sin(2*math.Pi*110*t)) },
		"NaN":      func(float64) float64 { return math.NaN() },
		"huge":     func(t float64) float64 { return 1e30 / math.Floor(math.Mod(t*1000, 3)) },
		"denormal": func(float64) float64 { return 1e-42 },
	} {
		r := newRig(t, "talkbox").on(0, 48, 55)
		out := r.process(sigtest.Make(rate, 0.5, at).Then(sigtest.Silence(rate, 2)))
		if left := out.Cut(2.3, 2.5).Level(); !(out.Peak() < 0.8913) || left > -100 {
			t.Errorf("%s: peak %g, and %.0f dBFS is left", name, out.Peak(), left)
		}
		near(t, r.process(vowel).Cut(1, 1.5).Level(), want, 0.5, "the level after %s", name)
	}
}

func TestWithNoMicrophoneEveryPresetAnswersTheKeys(t *testing.T) {
	for _, entry := range factory(t) {
		r := newRigAt(t, rate, entry.Preset)
		r.SetMachine(Machine{NoMic: true})
		r.run(0.2)
		level := r.on(0, 57).run(0.5).Level()
		if level < -42 {
			t.Errorf("%s sounds at %.0f dBFS", entry.Name, level)
		}
	}
}

func TestMachineTrimsGatesAndSetsTheVolume(t *testing.T) {
	level := func(m Machine) float64 {
		r := newRig(t, "init").on(0, 57)
		r.SetMachine(m)
		return r.process(sigtest.Noise(rate, 0.3, -40)).Level()
	}
	near(t, level(Machine{Trim: 6, Master: -10})-level(Machine{}), -4, 0.1, "trim and master")
	near(t, level(Machine{GateOffset: 25}), -200, 0, "under a raised gate")
}

// syllables is "ah, see", the same waveform at every rate.
func syllables(rate float64) sigtest.Signal {
	hiss := sigtest.Make(rate, 0.2, func(t float64) (x float64) {
		for hz := 3000.0; hz < 16000; hz *= 1.007 {
			x += 0.001 * math.Sin(2*math.Pi*hz*t+hz*hz)
		}
		return x
	})
	faded := func(s sigtest.Signal) sigtest.Signal {
		for i := range s.X {
			s.X[i] *= float32(min(1, float64(min(i, len(s.X)-i))/(0.02*rate)))
		}
		return s
	}
	pause := sigtest.Silence(rate, 0.2)
	ah, ee := sigtest.Vowel(rate, 0.5, 175, sigtest.Ah, -24), sigtest.Vowel(rate, 0.5, 233, sigtest.Ee, -24)
	return pause.Then(faded(ah), pause, faded(hiss), faded(ee), pause)
}

func TestPresetsSoundAlikeAtEveryRate(t *testing.T) {
	const unheard = 80 // dB under the loudest octave
	voices := map[int]sigtest.Signal{44100: syllables(44100), 48000: syllables(48000), 96000: syllables(96000)}
	octaves := func(rate int, p *presets.Preset) []float64 {
		// The reverb's delays are whole frames, so its response to any one partial differs between rates.
		take := newRigAt(t, rate, p).set("reverb.mix", 0).on(0, 48, 55, 64).process(voices[rate])
		return take.Bands(88, 176, 352, 704, 1408, 2816, 5632, 11264, 20000)
	}
	for _, entry := range factory(t) {
		t.Run(entry.Name, func(t *testing.T) {
			t.Parallel()
			want := octaves(48000, entry.Preset)
			if entry.Preset.Get("filter.mode") != 0 || entry.Preset.Get("wah.mix") != 0 {
				want = want[:len(want)-1] // a filter's slope steepens towards half the rate
			}
			for _, hz := range []int{44100, 96000} {
				for i, got := range octaves(hz, entry.Preset)[:len(want)] {
					if want[i] > slices.Max(want)-unheard {
						near(t, got, want[i], 3, "at %d Hz, octave from %d", hz, 88<<i)
					}
				}
			}
		})
	}
}

func TestRoutes(t *testing.T) {
	routed := func(recipe string, routes ...presets.Route) *rig {
		p := preset(t, recipe)
		p.Routes = routes
		return newRigAt(t, rate, p)
	}
	r := routed("init",
		presets.Route{Source: "modwheel", Target: "reverb.mix", Depth: 0.5},
		presets.Route{Source: "cc20", Target: "reverb.mix", Depth: -0.2},
		presets.Route{Source: "cc20", Target: "formant.freeze", Depth: 1},
		presets.Route{Source: "breath", Target: "wah.mix", Depth: 1, Smoothing: 0.45})
	r.cc(4, ccModWheel, 127, 20, 127).run(0.01)
	r.cc(0, ccBreath, 127).run(0.465)
	near(t, r.value("reverb.mix"), 0.3, 1e-3, "two sources on one target")
	near(t, r.value("formant.freeze"), 1, 0, "a flipped switch")
	near(t, r.value("wah.mix"), 1-1/math.E, 0.02, "one time constant of smoothing")

	r = routed(ringing, presets.Route{Source: "pressure", Target: "keys.tune", Depth: 0.25}).on(0, 57, 64)
	r.send(midiin.KeyPressure, 0, 64, 127).expectKeys(t, "key pressure", 57, 64.5)
	r.load(t, preset(t, ringing))
	r.expectKeys(t, "once the route has gone", 57, 64)
	r = routed(ringing, presets.Route{Source: "slide", Target: "keys.tune", Depth: 0.5}).rpn(0, rpnZone, 15, 0)
	r.cc(2, ccSlide, 127).on(1, 57).on(2, 64).expectKeys(t, "an MPE slide", 57, 65)

	for source, want := range map[string]float64{
		"voice.level": 0.75, "voice.pitch": 0.43, "voice.noisiness": 0, "voice.openness": 0.9, "voice.brightness": 0.33,
	} {
		r = routed("init", presets.Route{Source: source, Target: "body.amount", Depth: 1})
		r.process(sigtest.Vowel(rate, 0.3, 220, sigtest.Ah, -24))
		near(t, r.value("body.amount"), want, 0.1, "%s for a sung ah", source)
	}
}

func TestWahFollowsAControllerOrTheVoice(t *testing.T) {
	for follow, open := range map[string]func(*rig){
		"wheel": func(r *rig) { r.cc(0, ccModWheel, 127).run(0.1) },
		"pedal": func(r *rig) { r.cc(0, ccFoot, 127).run(0.1) },
		"voice": func(r *rig) { r.process(sigtest.Vowel(rate, 0.2, 220, sigtest.Ah, -10)) },
	} {
		r := newRig(t, "guitar-saber wah.follow="+follow)
		r.run(0.1)
		near(t, r.value("wah.frequency"), 500, 1, "%s at rest", follow)
		open(r)
		near(t, r.value("wah.frequency"), 3000, 400, "%s open", follow)
	}
}
