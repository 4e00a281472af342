package engine

import (
	"math"
	"slices"
	"testing"

	"stringphone/internal/command"
	"stringphone/internal/testrig/sigtest"
	"stringphone/presets"
)

// beats returns a kick drum and a snare as a beatboxer makes them, each as long as a sixteenth at 120 BPM.
func beats(rate float64) (kick, snare sigtest.Signal) {
	const length = 0.125 // s
	kick = sigtest.Make(rate, length, func(t float64) float64 {
		return 0.3 * math.Exp(-t/0.03) * math.Sin(2*math.Pi*110*t)
	})
	snare = sigtest.Noise(rate, length, -14)
	for i := range snare.X {
		snare.X[i] *= float32(math.Exp(-float64(i) / rate / 0.025))
	}
	return kick, snare
}

// strokeDelay returns the seconds from a sound, which follows another, to half the peak of what it adds.
func strokeDelay(t *testing.T, p *presets.Preset, keys []byte, before, sound sigtest.Signal) float64 {
	play := func(sound sigtest.Signal) sigtest.Signal {
		r := newRigAt(t, int(sound.Rate), p).on(0, keys...)
		r.process(before)
		return r.process(sound)
	}
	change := play(sound)
	for i, x := range play(sound.Times(0)).X {
		change.X[i] -= x
	}
	half := change.Peak() / 2
	if half < 0.005 {
		t.Errorf("%s on keys %d: there is no stroke", p.Name, keys)
	}
	return float64(slices.IndexFunc(change.X, func(x float32) bool { return math.Abs(float64(x)) > half })) / sound.Rate
}

func TestStrokesOfTheVoiceReachHalfTheirPeakWithin15Milliseconds(t *testing.T) {
	recipes := []string{"init model=saber", "init model=modal"}
	for _, entry := range factory(t) {
		p := entry.Preset
		if p.Get("exciter.mic") > 0 && (p.Model() == "saber" || p.Model() == "modal" && p.Get("modal.action") == 0) {
			recipes = append(recipes, entry.Name)
		}
	}
	for _, recipe := range recipes {
		p := preset(t, recipe+" exciter.pluck=0 reverb.mix=0")
		// On lower keys the stroke starts as soon, but an object takes half a period to swing that far.
		for hz, keys := range map[float64][]byte{MinRate: {76}, 44100: {48}, rate: {48, 55, 64}} {
			kick, snare := beats(hz)
			silence := sigtest.Silence(hz, 0.15)
			for name, delay := range map[string]float64{
				"a kick":               strokeDelay(t, p, keys, silence, kick),
				"a snare":              strokeDelay(t, p, keys, silence, snare),
				"a snare after a kick": strokeDelay(t, p, keys, silence.Then(kick), snare),
			} {
				if delay > 0.015 {
					t.Errorf("%s, keys %d at %g Hz: %s takes %.1f ms", recipe, keys, hz, name, 1000*delay)
				}
			}
		}
	}
}

func TestFastStrumsDoNotPileUp(t *testing.T) {
	_, snare := beats(rate)
	for _, key := range []byte{40, 76} {
		r := newRig(t, "init model=saber saber.decay=14 saber.brightness=1"+bare).on(0, key)
		first := r.process(snare).Cut(0.05, 0.12).Level()
		r.process(snare.Then(slices.Repeat([]sigtest.Signal{snare}, 10)...))
		near(t, r.process(snare).Cut(0.05, 0.12).Level(), first, 3, "key %d: the level of the last strum", key)
	}
}

func TestAControllerPicksOneNoteUpOrDown(t *testing.T) {
	treble := func(r *rig) float64 {
		out := r.run(0.2)
		return out.Band(3000, 10000) - out.Band(100, 1000)
	}
	const saber = "init model=saber exciter.pluck=1 saber.direction=0.9"
	down := treble(newRig(t, saber).on(0, 57))
	if up := treble(newRig(t, saber).cc(0, command.CCPoint, 1).on(0, 57)); up < down+10 {
		t.Errorf("an up-stroke has %.1f dB more treble than a down-stroke, want over 10", up-down)
	}
	near(t, treble(newRig(t, saber).cc(1, command.CCPoint, 1).on(0, 57)), down, 0.01, "a note on another channel, dB")
}
