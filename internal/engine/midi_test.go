package engine

import (
	"testing"

	"stringphone/internal/command"
	"stringphone/internal/testrig/sigtest"
	"stringphone/midiin"
	"stringphone/presets"
)

func TestPedalsHoldNotesOnEveryChannel(t *testing.T) {
	r := newRig(t, ringing)
	for ch := range channelCount {
		r.cc(ch, ccSustain, 127).on(ch, 57).off(ch, 57).cc((ch+1)%channelCount, ccSustain, 0)
		for value := byte(127); value >= dampersClear; value-- {
			r.cc(ch, ccSustain, value)
		}
		r.expectKeys(t, "with the dampers just clear", 57)
		r.cc(ch, ccSustain, dampersRest).expectKeys(t, "after the sustain pedal")

		r.on(ch, 57).cc(ch, ccSostenuto, 127).on(ch, 61).cc(ch, ccSostenuto, 100).off(ch, 57, 61)
		r.expectKeys(t, "under the sostenuto pedal", 57)
		r.on(ch, 57).off(ch, 57).expectKeys(t, "struck again under it", 57)
		r.cc(ch, ccSostenuto, 0).expectKeys(t, "after the sostenuto pedal")
	}
	level := func(soft byte) float64 { return newRig(t, ringing).cc(5, ccSoft, soft).on(5, 57).settled().Level() }
	near(t, level(127)-level(0), -3.5, 1, "the soft pedal, dB")
}

func TestEveryWayOfEndingANote(t *testing.T) {
	r := newRig(t, ringing)
	r.on(0, 57).send(midiin.NoteOn, 0, 57, 0).expectKeys(t, "velocity 0")
	r.on(0, 57, 57).off(0, 57).expectKeys(t, "two note-ons and one note-off")
	r.on(0, 57).on(1, 64).cc(0, ccAllNotesOff, 0).expectKeys(t, "all-notes-off on another channel", 64)
	r.cc(1, ccSustain, 127, ccAllNotesOff, 0).expectKeys(t, "all-notes-off under the pedal", 64)
	r.bend(1, 1).cc(1, ccExpression, 0, ccResetControllers, 0).on(1, 60).expectKeys(t, "reset-all-controllers", 60)

	for name, silence := range map[string]func(*rig){
		"all-sound-off": func(r *rig) { r.cc(3, ccAllSoundOff, 0) },
		"panic":         func(r *rig) { r.do(command.Do(command.Panic)) },
	} {
		for _, entry := range factory(t) {
			r := newRigAt(t, rate, entry.Preset).cc(3, ccSustain, 127).on(3, 36, 48, 55, 64)
			r.process(sigtest.Vowel(rate, 0.3, 215, sigtest.Ah, -20))
			silence(r)
			level := r.run(0.2).Cut(0.05, 0.2).Level()
			if level > -100 && entry.Preset.Get("input.dry") == 0 {
				t.Errorf("%s leaves %.0f dBFS of %s after 50 ms", name, level, entry.Name)
			}
		}
		// Sequencers send it just before the first note.
		r := newRig(t, ringing)
		silence(r)
		want := newRig(t, ringing).on(3, 57).run(0.02).Level()
		near(t, r.on(3, 57).run(0.02).Level(), want, 0.01, "a note right after %s", name)
	}
}

func TestVolumeAndExpressionAreSquared(t *testing.T) {
	level := func(pairs ...byte) float64 { return newRig(t, ringing).cc(0, pairs...).on(0, 57).settled().Level() }
	near(t, level(ccVolume, 64)-level(), -11.9, 0.05, "volume 64")
	near(t, level(ccVolume, 64, ccExpression, 64)-level(), -23.8, 0.05, "and expression 64")
}

func TestRegisteredParametersKeepApart(t *testing.T) {
	r := newRig(t, ringing).on(0, 57)
	r.bend(0, -1).expectKeys(t, "the default range", 55)
	r.rpn(0, rpnBendRange, 3, 50).expectKeys(t, "a range of 3.5", 53.5)
	r.rpn(0, rpnFineTuning, 96, 0).expectKeys(t, "50 cents up", 54)
	r.rpn(0, rpnCoarseTuning, 69, 0).expectKeys(t, "5 semitones up", 59)
	r.cc(0, ccIncrement, 0).expectKeys(t, "an increment", 60)
	r.cc(0, ccNRPNMSB, 0, ccNRPNLSB, 2, ccDataEntry, 1).expectKeys(t, "NRPN data", 60)
	r.cc(0, ccRPNMSB, 127, ccRPNLSB, 127, ccDataEntry, 1).expectKeys(t, "data after RPN null", 60)
	r.rpn(1, rpnCoarseTuning, 0, 0).expectKeys(t, "another channel's tuning", 60)
	r.set("keys.transpose", -2).set("keys.tune", 25).expectKeys(t, "transposed and tuned", 58.25)
}

func TestMPE(t *testing.T) {
	for _, z := range []struct{ master, a, b int }{{lowerMaster, 1, 2}, {upperMaster, 14, 13}} {
		r := newRig(t, ringing).rpn(z.master, rpnZone, 5, 0).on(z.a, 57).on(z.b, 57)
		r.bend(z.b, 7.0/48).bend(z.master, 0.5).expectKeys(t, "member and master bend", 58, 65)
		r.rpn(z.a, rpnBendRange, 24, 0).expectKeys(t, "the members' range", 58, 61.5)
		r.cc(z.master, ccSustain, 127).off(z.b, 57).bend(z.b, 1).expectKeys(t, "a bend after the key is up", 58, 61.5)
		r.cc(z.master, ccSustain, 0).bend(z.a, 0.25).expectKeys(t, "the master's pedal", 64)
		r.rpn(z.master, rpnZone, 0, 0).expectKeys(t, "MPE switched off in mid-bend")
		r.on(z.a, 57).expectKeys(t, "the next note", 57)
		r.bend(z.a, -1).expectKeys(t, "the range afterwards", 55)
	}
}

func TestMonoAndLegatoSlideAndReturn(t *testing.T) {
	for name, r := range map[string]*rig{
		"mono mode":        newRig(t, ringing+"keys.mode=mono"),
		"the legato pedal": newRig(t, ringing).cc(0, command.CCLegato, 127),
		"MIDI's mono on":   newRig(t, ringing).cc(0, ccMonoOn, 1),
	} {
		r.on(0, 57).expectKeys(t, name, 57)
		r.set("exciter.pluck", 0).run(0.2) // from here on, only a slide can make a new pitch
		r.on(0, 60).expectKeys(t, name, 60)
		r.on(0, 64).off(0, 60).expectKeys(t, name, 64)
		r.off(0, 64).expectKeys(t, name, 57)
		r.off(0, 57).expectKeys(t, name)
	}
}

func TestLegatoLosesNoHeldKey(t *testing.T) {
	r := newRig(t, ringing).cc(0, command.CCLegato, 127).on(0, 60, 64)
	r.cc(0, command.CCLegato, 0).off(0, 64).expectKeys(t, "after the pedal came up first", 60)
	r = newRig(t, ringing+"voices=1").cc(0, command.CCLegato, 127).on(0, 60)
	r.run(0.1)
	r.on(1, 50).run(0.003)
	r.on(0, 64).expectKeys(t, "after its line was stolen", 64)
}

func TestSurfaceControllers(t *testing.T) {
	newRig(t, ringing).cc(0, command.CCDetune, 34).on(0, 57, 64).expectKeys(t, "a detuned key and the next", 56.7, 64)
	r := newRig(t, "init model=wall exciter.pluck=1").on(0, 57)
	usual := r.settled().Level()
	near(t, r.cc(0, command.CCSpeed, 32).settled().Level()-usual, -6, 1, "half speed, dB")
	r.cc(0, command.CCForce, 96).settled()
	near(t, r.value("wall.force"), 0.75, 0.01, "the force")
	level := r.cc(0, command.CCSpeed, 0).settled().Level()
	if level > -90 {
		t.Errorf("a still bow sounds at %.0f dBFS", level)
	}
	r = newRig(t, "init model=modal exciter.pluck=1").cc(0, command.CCPoint, 127).on(0, 57)
	out := r.run(0.2)
	if out.Partial(220*2.7565) > out.Partial(220)-60 {
		t.Error("a bar struck in the middle rings in its second mode")
	}
	const scratch = 3
	r = newRig(t, "init model=modal exciter.pluck=1 modal.material=0").cc(0, command.CCAction, scratch).on(0, 57)
	near(t, r.run(1).Cut(0.7, 1).Level(), -22, 8, "a scratch, long after a strike would have died")
}

func TestTuningsSilenceUnmappedKeysAndRetuneHeldOnes(t *testing.T) {
	p := preset(t, ringing)
	r := newRigAt(t, rate, p).on(0, 62)
	r.run(0.1)
	p.Tuning = presets.Tuning{Scale: "quarter tones\n1\n50.0\n", Keymap: "2\n0\n127\n60\n60\n261.625565\n1\n0\nx\n"}
	r.load(t, p)
	r.on(0, 61).expectKeys(t, "quarter tones on every second key", 60.5)

	p.Tuning = presets.Tuning{Scale: "huge steps\n1\n100/1\n"}
	r = newRigAt(t, rate, p).on(0, 0, 59, 60, 61, 127)
	r.expectKeys(t, "pitches outside hearing", 60)
	near(t, r.run(0.1).Partial(sigtest.Hz(60)), -25, 10, "the level of the one key left")
}
