package engine

import (
	"math"
	"slices"
	"testing"

	"stringphone/internal/command"
	"stringphone/internal/testrig/sigtest"
	"stringphone/midiin"
	"stringphone/presets"
)

func (r *rig) master(target command.Target, value float64) *rig {
	return r.do(command.SetUp(command.Setup{Target: target}, value))
}

func (r *rig) tuneKey57(program byte, pitch float64, retune bool) *rig {
	s := command.Setup{Target: command.KeyPitch, Program: program, Key: 57, Retune: retune}
	return r.do(command.SetUp(s, pitch))
}

func TestAResetForgetsAllThatMIDISet(t *testing.T) {
	r := newRig(t, ringing).rpn(0, rpnZone, 4, 0).rpn(1, rpnCoarseTuning, 70, 0).bend(1, 0.1)
	r.cc(1, ccVolume, 10, ccPan, 0, ccSustain, 127, ccSoft, 127).tuneKey57(0, 60, true)
	r.master(command.MasterVolume, 0.5).master(command.MasterFine, 0.5).master(command.MasterCoarse, 3)
	r.do(command.Do(command.Reset))
	got, want := r.on(1, 57).bend(1, -1).run(0.2), newRig(t, ringing).on(1, 57).bend(1, -1).run(0.2)
	if !slices.Equal(got.X, want.X) {
		t.Error("a note after a reset differs from the first note of a new engine")
	}
	r.cc(1, ccSustain, 127).do(command.Do(command.Reset)).expectKeys(t, "a key and a pedal that were down")
}

func TestANoteRingsOutOfAResetAsItWas(t *testing.T) {
	r := newRig(t, ringing+"env.release=8").bend(0, 1).cc(0, ccVolume, 20).on(0, 57)
	before := r.settled().Level()
	r.do(command.Do(command.Reset)).expectKeys(t, "after a reset", 59)
	if after := r.settled().Level(); after > before {
		t.Errorf("the level rose from %.0f to %.0f dBFS", before, after)
	}
}

func TestMasterVolumeAndTuning(t *testing.T) {
	full := newRig(t, ringing).on(0, 57).settled().Level()
	r := newRig(t, ringing).master(command.MasterVolume, 0.5).on(0, 57)
	near(t, r.settled().Level()-full, -12.04, 0.05, "half the master volume, dB")
	r.master(command.MasterFine, 0.5).master(command.MasterCoarse, -3).expectKeys(t, "master tuning", 54.5)
	r.master(command.MasterFine, math.NaN()).rpn(0, rpnCoarseTuning, 65, 0).expectKeys(t, "with the channel's", 55.5)
	near(t, r.do(command.Do(command.Panic)).master(command.MasterFine, 0).master(command.MasterCoarse, -1).
		on(0, 57).settled().Level()-full, 0, 1, "after a panic, dB")
}

func TestTuningMessagesRetuneKeys(t *testing.T) {
	r := newRig(t, ringing+"keys.glide=1").on(0, 57)
	r.tuneKey57(5, 58.5, true).expectKeys(t, "a real-time change", 58.5)
	r.tuneKey57(5, 50, false).expectKeys(t, "a change for later notes", 58.5)
	r.on(0, 57).expectKeys(t, "the next note", 50)
	r.load(t, preset(t, ringing))
	r.expectKeys(t, "after a change of preset", 50)
	r.tuneKey57(6, 61, false).rpn(1, rpnTuningProgram, 6, 0).on(1, 57).expectKeys(t, "programs 0 and 6", 57, 61)
	r.cc(1, ccDecrement, 0).expectKeys(t, "programs 0 and 5", 57, 50)

	flatE := command.Setup{Target: command.OctaveOffset, Key: 4, Channels: 1 << 2}
	r = newRig(t, ringing).do(command.SetUp(flatE, -0.5))
	r.on(2, 64, 57).on(3, 40).expectKeys(t, "a quarter-tone E on one channel", 63.5, 57, 40)
}

func TestAHalfPedalHalfDamps(t *testing.T) {
	// loss returns by how many dB a note is below a fully pedalled one, half a second after its key came up.
	loss := func(first, then byte) float64 {
		level := func(first, then byte) float64 {
			r := newRig(t, ringing+"env.release=0.2").cc(0, ccSustain, first).on(0, 57)
			r.run(0.1)
			r.off(0, 57).run(0.25)
			return r.cc(0, ccSustain, then).run(0.3).Cut(0.2, 0.3).Level()
		}
		return level(127, 127) - level(first, then)
	}
	near(t, loss(dampersClear, dampersClear), 0, 0, "with the dampers clear")
	near(t, loss(80, 80), 0.5, 0.1, "at three quarters")
	near(t, loss(64, 64), 7.4, 0.3, "at half")
	near(t, loss(48, 48), 37, 1, "at a quarter")
	near(t, loss(64, 127), 3.7, 0.3, "caught again half way")

	r := newRig(t, ringing).on(0, 57).cc(0, ccSostenuto, 127, ccSustain, 40).on(0, 60, 64).off(0, 57, 60)
	r.run(0.3)
	r.expectKeys(t, "under the sostenuto pedal and under a finger", 57, 64)
}

func TestAnEmptyZoneTakesNoChannel(t *testing.T) {
	for _, z := range [][2]int{{lowerMaster, upperMaster}, {upperMaster, lowerMaster}} {
		r := newRig(t, ringing).rpn(z[0], rpnZone, 15, 0).rpn(5, rpnBendRange, 24, 0).on(z[1], 57)
		r.rpn(z[1], rpnZone, 0, 0).bend(z[1], 0.25).expectKeys(t, "the last member", 63)
	}
}

func TestAChangeOfZonesEndsNotesAndPedalsOnTheChannelsThatMove(t *testing.T) {
	r := newRig(t, ringing).cc(0, ccSustain, 127).cc(2, ccSustain, 127).on(0, 50).on(2, 57).on(9, 64)
	r.rpn(0, rpnZone, 4, 0).expectKeys(t, "entering", 64)
	r.on(2, 57).off(2, 57).expectKeys(t, "with the pedals reset", 64)
	r.on(1, 55).on(4, 60).rpn(0, rpnZone, 4, 0).expectKeys(t, "the same zone again", 55, 60, 64)
	r.cc(0, ccSustain, 127, ccDataEntry, 2).expectKeys(t, "a smaller zone", 55, 64)
}

func TestTheMasterChannelSlidesItsZone(t *testing.T) {
	p := preset(t, ringing)
	p.Routes = []presets.Route{{Source: "slide", Target: "string.brightness", Depth: -0.4}}
	play := func(master, member byte) sigtest.Signal {
		r := newRigAt(t, rate, p).rpn(0, rpnZone, 4, 0)
		return r.cc(0, ccSlide, master).cc(1, ccSlide, member).on(1, 57).run(0.1)
	}
	if !slices.Equal(play(127, 0).X, play(0, 127).X) || slices.Equal(play(127, 0).X, play(0, 0).X) {
		t.Error("the master's slide does not act as the member's does")
	}
	if slices.Equal(play(64, 100).X, play(64, 127).X) {
		t.Error("the master's slide leaves the member's no room")
	}
}

func TestATouchBelongsToOneKeyAndItsChord(t *testing.T) {
	touch := func(kind midiin.Kind, key byte, bend float64) command.Command {
		return command.Touched(kind.On(0, key, 100), command.Touch{Bend: bend})
	}
	r := newRig(t, ringing).do(touch(midiin.NoteOn, 57, 0.5)).on(0, 64)
	r.expectKeys(t, "a fractional key", 57.5, 64)
	r.do(touch(midiin.KeyPressure, 57, 3)).expectKeys(t, "after a slide", 60, 64)
	r.on(0, 57).expectKeys(t, "the same key from MIDI", 57, 64)
	r = newRig(t, ringing+"keys.chord=fifth keys.latch=on").do(touch(midiin.NoteOn, 57, -0.25)).off(0, 57)
	r.expectKeys(t, "a latched chord", 56.75, 63.75)
}

func TestATouchActsAsTheControllersDo(t *testing.T) {
	p := preset(t, "friction-wall")
	p.Routes = []presets.Route{{Source: "pressure", Target: "env.level", Depth: -0.2}}
	for _, c := range []struct {
		touch command.Touch
		midi  midiin.Message
	}{
		{command.Touch{Speed: -0.5}, midiin.ControlChange.On(0, command.CCSpeed, 32)},
		{command.Touch{Force: -0.5}, midiin.ControlChange.On(0, command.CCForce, 32)},
		{command.Touch{Pressure: 1}, midiin.ChannelPressure.On(0, 127, 0)},
	} {
		play := func(before midiin.Message, touch command.Touch) []float32 {
			r := newRigAt(t, rate, p).do(command.MIDI(before))
			return r.do(command.Touched(midiin.NoteOn.On(0, 57, 100), touch)).run(0.1).X
		}
		got, plain := play(midiin.Message{}, c.touch), play(midiin.Message{}, command.Touch{})
		if !slices.Equal(got, play(c.midi, command.Touch{})) || slices.Equal(got, plain) {
			t.Errorf("%+v does not sound as %v does", c.touch, c.midi)
		}
	}
}

func TestPanKeepsThePower(t *testing.T) {
	levels := func(pan byte) (left, right float64) {
		r := newRig(t, ringing).cc(0, ccPan, pan).on(0, 57)
		l, rt := sigtest.Silence(rate, 0.2), sigtest.Silence(rate, 0.2)
		r.run(0.05)
		r.Process(sigtest.Silence(rate, 0.2).X, l.X, rt.X, nil)
		return l.Level(), rt.Level()
	}
	centre, _ := levels(64)
	left, right := levels(0)
	near(t, left-centre, 3.01, 0.05, "dB that the left gains at hard left")
	if right > centre-60 {
		t.Errorf("at hard left, the right is at %.0f dBFS", right)
	}
	left, right = levels(96)
	near(t, right-left, 4.86, 0.05, "dB of right over left, half way")
}
