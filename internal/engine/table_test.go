package engine

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/dsp/fourier"

	"stringphone/internal/command"
	"stringphone/internal/testrig/sigtest"
	"stringphone/midiin"
	"stringphone/presets"
)

// prerequisites holds what must be set before a parameter has any effect, by its ID or by its section.
var prerequisites = map[string]string{
	"input":               "exciter.pluck=0",
	"input.adapt":         "input.dry=1 input.gate=-30",
	"exciter.pluck":       "exciter.mic=0",
	"exciter.consonants":  "exciter.voice=0 exciter.tone=1",
	"exciter.replay":      "exciter.memory=1",
	"modal.contact_tone":  "modal.contact=1",
	"modal.contact_decay": "modal.contact=2 modal.material=0",
	"keys.root":           "keys.scale=major keys.chord=seventh",
	"keys.scale":          "keys.chord=seventh",
	"follow":              "keys.follow=on",
	"arp":                 "arp.mode=up arp.rate=1/16 env.release=0.02",
	"wall.glide":          "keys.glide=0.5",
	"modal.speed":         "modal.action=scratch",
	"env":                 "env.sustain=0.3",
	"body":                "body.amount=1",
	"formant":             "formant.mix=1",
	"wah":                 "wah.mix=1",
	"filter":              "filter.mode=lowpass filter.cutoff=700",
	"eq.frequency":        "eq.mid=12",
	"chorus":              "chorus.mix=0.5",
	"delay":               "delay.mix=0.5 delay.time=0.1 delay.feedback=0.7",
	"delay.sync":          "tempo=300 exciter.pluck=1",
	"space":               "space.mode=binaural keys.spread=1",
	"space.mode":          "space.azimuth=90",
	"keys.layout":         "keys.spread=1",
	"lfo1":                "lfo1.rate=5 tempo=300",
	"lfo2":                "lfo2.rate=5 tempo=300",
	"comp":                "comp.ratio=8 comp.threshold=-30",
	"reverb":              "reverb.mix=0.8 env.release=0",
}

// rigFor returns a rig on which a parameter applies, and has the given value.
func rigFor(t *testing.T, recipe, model string, p presets.Param, value float64) *rig {
	section, _, _ := strings.Cut(p.ID, ".")
	words := []string{recipe, "model=" + model, prerequisites[section], prerequisites[p.ID]}
	sound := preset(t, strings.Join(words, " ")+" "+p.ID+"="+p.Format(value))
	sound.Object = presets.Object{Root: 69, Modes: []presets.Mode{{Frequency: 440, Decay: 1, Gains: []float64{1}}}}
	for _, source := range []string{section, p.ID} {
		if (section == "macro" || strings.HasPrefix(section, "lfo")) && slices.Contains(presets.Sources(), source) {
			sound.Routes = append(sound.Routes, presets.Route{Source: source, Target: "output.gain", Depth: -0.5})
		}
	}
	return newRigAt(t, rate, sound)
}

// phrase is a loud "ah", an "s", and a soft "ee".
var phrase = sigtest.Vowel(rate, 0.25, 131, sigtest.Ah, -20).Then(sigtest.Noise(rate, 0.15, -30),
	sigtest.Vowel(rate, 0.2, 196, sigtest.Ee, -42), sigtest.Silence(rate, 0.2))

// perform plays the phrase under a chord, a bend, a legato slide, two controllers and a release.
func perform(r *rig) sigtest.Signal {
	message := func(seconds float64, kind midiin.Kind, data1, data2 byte) {
		r.at(int(seconds*rate), command.MIDI(kind.On(0, data1, data2)))
	}
	r.cc(0, ccModWheel, 40, ccFoot, 100)
	message(0.1, midiin.NoteOn, 48, 70)
	message(0.1, midiin.NoteOn, 64, 100)
	message(0.3, midiin.ControlChange, command.CCLegato, 127)
	message(0.3, midiin.NoteOn, 71, 100)
	message(0.5, midiin.PitchBend, 0, 80)
	message(0.65, midiin.ControlChange, ccAllNotesOff, 0)
	return r.process(phrase)
}

// spectrogram returns levels in dB, for frames of 43 ms and bands of about a third of an octave.
// A level more than 50 dB under the loudest is raised to that.
func spectrogram(s sigtest.Signal) (levels []float64) {
	const size = 2048
	fft, frame := fourier.NewFFT(size), make([]float64, size)
	for at := 0; at+size <= len(s.X); at += size {
		for i := range frame {
			x := 2*float64(i)/size - 1
			frame[i] = float64(s.X[at+i]) * (1 - x*x) * (1 - x*x)
		}
		bins := fft.Coefficients(nil, frame)
		for low, high := 2, 4; high < len(bins); low, high = high, high*5/4+1 {
			power := 1e-12
			for _, bin := range bins[low:high] {
				power += real(bin)*real(bin) + imag(bin)*imag(bin)
			}
			levels = append(levels, 10*math.Log10(power))
		}
	}
	floor := slices.Max(levels) - 50
	for i := range levels {
		levels[i] = max(levels[i], floor)
	}
	return levels
}

// checkEffect compares a slider near its two ends, and each of a selector's choices with the one before.
func checkEffect(t *testing.T, p presets.Param, model string) error {
	const audible = 1 // dB, somewhere in the spectrogram
	values := []float64{p.At(0), p.At(0.9)}
	if p.Choices != nil {
		values = nil
		for i := range p.Choices {
			values = append(values, float64(i))
		}
	}
	var before []float64
	for i, value := range values {
		levels, most := spectrogram(perform(rigFor(t, "init exciter.pluck=0.3", model, p, value))), 0.0
		for cell := range before {
			most = max(most, math.Abs(levels[cell]-before[cell]))
		}
		if i > 0 && most < audible {
			return fmt.Errorf("%s = %s changes %s by only %.2f dB", p.ID, p.Format(value), model, most)
		}
		before = levels
	}
	return nil
}

// claim is something that a help text can say, and how to measure it in dB.
type claim struct {
	help    string // a regular expression
	recipe  string
	measure func(*rig) float64
	sign    float64 // of the change as the value rises
}

const (
	byKey   = "init exciter.pluck=1 env.release=20 env.shape=linear"
	byVoice = "init"
)

// ringOut returns how much of a band is left 0.4 s after the key is let go.
func ringOut(low, high float64) func(*rig) float64 {
	return func(r *rig) float64 {
		held := r.on(0, 57).run(0.25).Cut(0.15, 0.25)
		return r.off(0, 57).run(0.45).Cut(0.35, 0.45).Band(low, high) - held.Band(low, high)
	}
}

// voiceTail returns how much of a held note is left 0.4 s after the voice stops.
func voiceTail(r *rig) float64 {
	sung := r.on(0, 57).process(phrase.Cut(0, 0.25)).Cut(0.15, 0.25)
	return r.run(0.45).Cut(0.35, 0.45).Level() - sung.Level()
}

func loudness(r *rig) float64 { return r.on(0, 48).process(phrase.Cut(0, 0.25)).Level() }

func brightness(r *rig) float64 {
	bands := r.on(0, 57).run(0.3).Bands(100, 500, 1500, 8000)
	return bands[2] - bands[0]
}

// comesToRest is the one claim that the table need not make.
const comesToRest = `comes? to rest|[Dd]amps`

var claims = []claim{
	{`fall by 60 dB|fall silent|rings longer|Decay time below`, byKey, ringOut(150, 300), +1},
	{`partials last|Decay time above`, byKey, ringOut(4000, 8000), +1},
	{comesToRest, byKey, ringOut(150, 300), -1},
	{`quickly .* once the voice stops`, byVoice, voiceTail, -1},
	{`louder as it rises|^Level (of|while)|^Gain|gain\.|^How hard`, byVoice, loudness, +1},
	{`is bright|brighter as it rises|to a sawtooth|to a steel`, byKey, brightness, +1},
}

// checkHelp measures each claim that a parameter's help makes.
func checkHelp(t *testing.T, p presets.Param, model string) error {
	const least = 2 // dB
	for _, c := range claims {
		if said := regexp.MustCompile(c.help).FindString(p.Help); said != "" {
			low := c.measure(rigFor(t, c.recipe, model, p, p.At(0.2)))
			high := c.measure(rigFor(t, c.recipe, model, p, p.At(0.9)))
			if !(c.sign*(high-low) >= least) {
				return fmt.Errorf("%s says %q, but on %s that goes from %.1f to %.1f dB", p.ID, said, model, low, high)
			}
		}
	}
	return nil
}

func TestEveryParameterChangesTheSoundAsItsHelpSays(t *testing.T) {
	for _, p := range newRig(t, "init").params.list {
		if p.ID == "tempo" || p.ID == "keys.latch" {
			continue // tempo_test.go and pipeline_test.go measure them
		}
		on := slices.DeleteFunc(models(), func(model string) bool { return !p.AppliesTo(model) })
		if !p.inSynth {
			on = on[:1] // no model sees this parameter, so one is enough
		}
		for _, model := range on {
			if err := errors.Join(checkEffect(t, p.Param, model), checkHelp(t, p.Param, model)); err != nil {
				t.Error(err)
			}
		}
	}
	for _, c := range claims {
		says := func(p presets.Param) bool { return regexp.MustCompile(c.help).MatchString(p.Help) }
		if c.help != comesToRest && !slices.ContainsFunc(presets.Params(), says) {
			t.Errorf("no help says %q any more", c.help)
		}
	}
}

func TestTheChecksCatchADeadParameterAndAFalseHelp(t *testing.T) {
	p, _ := presets.Lookup("rub.friction")
	if checkEffect(t, p, "string") == nil {
		t.Error("a parameter of another model passed")
	}
	p.Help = "How quickly a mass comes to rest." // it changes the tone, and not the ring-out
	if checkHelp(t, p, "rub") == nil {
		t.Error("a false help passed")
	}
}
