package engine

import (
	"slices"
	"strings"
	"testing"

	"stringphone/internal/command"
	"stringphone/internal/testrig/sigtest"
	"stringphone/presets"
)

// dark is a sound with nothing in the top octaves, so that a click stands out.
const dark = "init exciter.pluck=1 input.dry=0.5 string.brightness=0 string.decay=20 " +
	"saber.brightness=0 saber.direction=0.98 wall.roughness=0 " +
	"modal.object=marimba modal.material=1 modal.hardness=0 env.attack=0.02 "

// expectNoClick makes a change under a hummed note, and compares the treble
// during it with that before and after.
func expectNoClick(t *testing.T, what string, r *rig, change func()) {
	t.Helper()
	const faint = 4e-4 // what a step of 0.2% of full scale would give
	hum := sigtest.Sine(rate, 1.2, 200, 0.1)
	before := r.process(hum.Cut(0, 0.6))
	change()
	after := r.process(hum.Cut(0.6, 1.2))
	during := before.Cut(0.599, 0.6).Then(after.Cut(0, 0.15)).Click()
	if usual := max(before.Cut(0.5, 0.6).Click(), after.Cut(0.15, 0.6).Click()); during > 2*usual+faint {
		t.Errorf("%s clicks: %.5f, against %.5f", what, during, usual)
	}
}

func TestNoSliderClicks(t *testing.T) {
	const effects = "formant.mix=0.5 wah.mix=0.3 body.amount=0.3 comp.ratio=4 comp.threshold=-30 reverb.mix=0.3 "
	switchedOn := map[string]string{
		"filter": "filter.mode=lowpass filter.cutoff=300 filter.resonance=0.5 ", "eq": "eq.mid=6 ",
		"chorus": "chorus.mix=0.5 ", "delay": "delay.mix=0.5 delay.time=0.05 ",
		"space": "space.mode=binaural space.azimuth=70 space.distance=3 keys.spread=1 ",
	}
	for _, p := range presets.Params() {
		section, _, _ := strings.Cut(p.ID, ".")
		recipe := dark + effects + switchedOn[section]
		if p.Models != nil {
			recipe += "model=" + p.Models[0]
		}
		for _, jump := range [][2]float64{{p.Min, p.Max}, {p.Max, p.Min}} {
			r := newRig(t, recipe+" "+p.ID+"="+p.Format(jump[0])).on(0, 52, 57)
			expectNoClick(t, p.ID+" to "+p.Format(jump[1]), r, func() { r.set(p.ID, jump[1]) })
		}
	}
}

func TestNoGestureClicks(t *testing.T) {
	for _, model := range models() {
		for what, gesture := range map[string]func(*rig){
			"a bend of two octaves": func(r *rig) { r.rpn(0, rpnBendRange, 24, 0).bend(0, -1) },
			"a jump of volume":      func(r *rig) { r.cc(0, ccVolume, 0) },
			"stealing":              func(r *rig) { r.set("exciter.pluck", 0).set("voices", 1) },
			"a moving pedal": func(r *rig) {
				r.cc(0, ccSustain, 70).off(0, 52).cc(0, ccSustain, 60, ccSustain, 70)
			},
			"panic":              func(r *rig) { r.do(command.Do(command.Panic)) },
			"a change of model":  func(r *rig) { r.set("model", float64(slices.Index(models(), "rub"))) },
			"a change of preset": func(r *rig) { r.load(t, preset(t, "rubbed-masses")) },
		} {
			r := newRig(t, dark+"reverb.mix=0.2 model="+model).on(0, 52, 57)
			expectNoClick(t, model+": "+what, r, func() { gesture(r) })
		}
	}
}

func TestLeavingAPresetUnderHeldNotesDoesNotClick(t *testing.T) {
	for _, name := range []string{"church-bells", "scraped-gong", "glass-harmonica", "marimba"} {
		r := newRig(t, name).on(0, 45, 52)
		before := r.run(1).Cut(0.9, 1).Click()
		r.load(t, preset(t, "talkbox"))
		during := r.run(0.2).Click()
		if during > 2*before+4e-4 {
			t.Errorf("%s clicks: %.5f, against %.5f", name, during, before)
		}
	}
}

func TestHeldNotesCarryOnInANewModel(t *testing.T) {
	r := newRig(t, ringing+"modal.position=0").on(0, 57, 64)
	for i, name := range slices.Backward(models()) {
		r.set("model", float64(i)).expectKeys(t, "after a change to "+name, 57, 64)
	}
}
