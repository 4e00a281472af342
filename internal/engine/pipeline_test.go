package engine

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"stringphone/internal/command"
	"stringphone/internal/telemetry"
	"stringphone/internal/testrig/sigtest"
	"stringphone/midiin"
	"stringphone/presets"
)

// played is a note that Engine.Listen reported. Its end is 0 while its key is down.
type played struct {
	channel       int
	key, velocity byte
	start, end    float64 // s
}

type score []played

// transcribe collects the notes from now on, and fails on a note-on or a note-off that has no place.
func (r *rig) transcribe(t failer) *score {
	var s score
	r.Listen(func(frame int64, m midiin.Message) {
		now := float64(frame) / r.rate
		sameKey := func(n played) bool { return n.end == 0 && n.key == m.Data1 && n.channel == m.Channel() }
		i := slices.IndexFunc(s, sameKey)
		switch kind := m.Kind(); {
		case kind == midiin.NoteOn && i < 0:
			s = append(s, played{m.Channel(), m.Data1, m.Data2, now, 0})
		case kind == midiin.NoteOff && i >= 0:
			s[i].end = max(now, 1e-9)
		case kind == midiin.NoteOn, kind == midiin.NoteOff:
			t.Fatal("a message without its partner: ", m)
		}
	})
	return &s
}

func (s *score) keys() (keys []byte) {
	for _, n := range *s {
		keys = append(keys, n.key)
	}
	return keys
}

// expectHeld lets the pending events act, and checks the keys of the notes that have not been released.
func (r *rig) expectHeld(t *testing.T, what string, want ...byte) {
	t.Helper()
	r.run(0.01)
	if got := r.heldKeys(); !slices.Equal(got, want) {
		t.Errorf("%s: keys %v are held, want %v", what, got, want)
	}
}

func (r *rig) heldKeys() (keys []byte) {
	var snapshot telemetry.Telemetry
	r.Observe(&snapshot)
	for _, n := range snapshot.Notes[:snapshot.NoteCount] {
		if n.Held {
			keys = append(keys, n.Key)
		}
	}
	slices.Sort(keys)
	return keys
}

func (r *rig) choose(t failer, id, choice string) *rig {
	value, err := r.params.find(id).Parse(choice)
	if err != nil {
		t.Fatal(err)
	}
	return r.set(id, value)
}

func TestChordsComeFromTheScale(t *testing.T) {
	for recipe, want := range map[string][]byte{
		"keys.chord=octave":                                         {60, 72},
		"keys.chord=triad":                                          {60, 64, 67},
		"keys.chord=seventh":                                        {60, 64, 67, 70},
		"keys.chord=seventh keys.scale=major":                       {60, 64, 67, 71},
		"keys.chord=third keys.scale=minor":                         {60, 63},
		"keys.chord=fifth keys.scale=major keys.root=c#":            {60, 66},
		"keys.chord=seventh keys.scale=harmonic-minor keys.root=c#": {60, 63, 66, 69},
		"keys.chord=triad keys.scale=major keys.root=b":             {60, 63, 66}, // the key is outside the scale
		"keys.chord=triad keys.scale=major-pentatonic keys.root=a#": {60, 65, 67},
		"keys.chord=triad keys.scale=whole-tone":                    {60, 64, 66},
	} {
		r := newRig(t, ringing+recipe)
		r.on(0, 60).expectHeld(t, recipe, want...)
		r.off(0, 60).expectHeld(t, recipe+", released")
	}
	newRig(t, ringing+"keys.chord=triad").on(0, 122).expectHeld(t, "at the top", 122, 126)
}

func TestTwoChordsShareTheirCommonTones(t *testing.T) {
	r := newRig(t, ringing+"keys.chord=triad keys.scale=major")
	r.on(0, 60, 64).expectHeld(t, "both", 60, 64, 67, 71)
	r.off(0, 64).expectHeld(t, "the first alone", 60, 64, 67)
	r.choose(t, "keys.scale", "minor").expectHeld(t, "in another scale", 60, 63, 67)
	r.choose(t, "keys.chord", "off").expectHeld(t, "with no chord", 60)
}

func TestAMonoChordSlidesAsAWhole(t *testing.T) {
	r := newRig(t, ringing+"keys.chord=triad keys.scale=major keys.mode=mono")
	r.on(0, 60).run(0.02)
	r.on(0, 64).expectKeys(t, "the second key", 64, 67, 71)
	r.off(0, 64).expectKeys(t, "back on the first", 60, 64, 67)
}

func TestALatchHoldsAChordUntilTheNext(t *testing.T) {
	r := newRig(t, ringing).on(0, 48, 55).set("keys.latch", 1)
	r.off(0, 48).on(0, 64).off(0, 55, 64).expectHeld(t, "a chord that was spread", 48, 55, 64)
	r.on(1, 50).off(1, 50).expectHeld(t, "the next", 50)
	r.on(0, 52, 53).off(0, 52).set("keys.latch", 0).expectHeld(t, "switched off under a finger", 53)
	for _, action := range []command.Action{command.Panic, command.ReleaseAll, command.Reset} {
		r.set("keys.latch", 1).on(0, 60).off(0, 60).do(command.Do(action)).expectHeld(t, "after an action")
	}
}

func TestMPENotesKeepTheirExpression(t *testing.T) {
	const semitone = 1. / memberBendRange
	r := newRig(t, ringing+"keys.latch=on keys.chord=fifth").rpn(0, rpnZone, 4, 0)
	r.on(1, 48).on(2, 64).bend(1, semitone).expectKeys(t, "one chord of two is bent", 49, 56, 64, 71)
	r.off(1, 48).off(2, 64).bend(1, 0).bend(2, 0.5).expectKeys(t, "latched, with the channels moved", 49, 56, 64, 71)
	r.bend(0, -0.5).expectKeys(t, "the master's bend", 48, 55, 63, 70)

	p := preset(t, ringing+"keys.latch=on arp.mode=up arp.rate=1/4 arp.gate=1 arp.octaves=2 string.brightness=0.2")
	p.Routes = []presets.Route{
		{Source: "pressure", Target: "string.brightness", Depth: 0.5},
		{Source: "slide", Target: "keys.spread", Depth: 1},
	}
	r = newRigAt(t, rate, p).rpn(0, rpnZone, 4, 0)
	r.on(1, 48).bend(1, semitone).send(midiin.ChannelPressure, 1, 127, 0).cc(1, ccSlide, 127)
	r.on(2, 52).send(midiin.KeyPressure, 2, 52, 127).off(1, 48)
	r.bend(1, 0).send(midiin.ChannelPressure, 1, 0, 0).cc(1, ccSlide, 0).bend(2, -2*semitone)
	for step, want := range []float64{49, 50, 61, 62} {
		r.expectKeys(t, "a step of the arpeggio", want)
		near(t, r.value("string.brightness"), 0.7, 0.01, "the pressure of step %d", step)
		near(t, r.value("keys.spread"), float64(1-step%2), 0.01, "the slide of step %d", step)
		r.run(0.05)
	}
}

// performance is the state of a random performer's hands and feet.
type performance struct {
	*rig
	down map[[2]byte]bool // by channel and key
}

var pipelineIDs = []string{
	"keys.follow", "keys.root", "keys.scale", "keys.chord", "keys.latch", "keys.mode", "arp.mode", "arp.rate",
	"arp.octaves", "arp.gate", "arp.swing", "tempo", "voices",
}

func anyValue(t *rapid.T, p presets.Param) float64 {
	return p.At(rapid.OneOf(rapid.Just(0.0), rapid.Just(1.0), rapid.Float64Range(0, 1)).Draw(t, p.ID))
}

var performedChannels = []int{0, 1, 2}

func (p performance) move(t *rapid.T, sung []sigtest.Signal) {
	channel := rapid.SampledFrom(performedChannels).Draw(t, "channel")
	switch rapid.IntRange(0, 12).Draw(t, "move") {
	case 0, 1, 2, 3:
		number := rapid.SampledFrom([]byte{57, 60, 61, 64, 67, 125}).Draw(t, "key")
		finger := [2]byte{byte(channel), number}
		p.down[finger] = !p.down[finger] || rapid.IntRange(0, 4).Draw(t, "strike again") == 0
		if p.down[finger] {
			p.on(channel, number)
		} else {
			p.off(channel, number)
		}
	case 4:
		pedal := rapid.SampledFrom([]byte{ccSustain, ccSostenuto, command.CCLegato}).Draw(t, "pedal")
		p.cc(channel, pedal, rapid.SampledFrom([]byte{127, 0, 64}).Draw(t, "depth"))
	case 5, 6, 7:
		id := rapid.SampledFrom(pipelineIDs).Draw(t, "parameter")
		p.set(id, anyValue(t, p.params.find(id).Param))
	case 8:
		p.load(t, anyPipelinePreset(t))
	case 9:
		p.do(rapid.SampledFrom([]command.Command{
			command.Do(command.TapTempo), command.SetTransport(command.Transport{}),
			command.SetTransport(command.Transport{Tempo: 200, Beat: -3, Playing: true}),
			command.MIDI(midiin.ControlChange.On(channel, ccMonoOn, 0)),
			command.MIDI(midiin.ControlChange.On(channel, ccResetControllers, 0)),
		}).Draw(t, "command"))
	case 10:
		p.rpn(0, rpnZone, rapid.ByteRange(0, 2).Draw(t, "members"), 0)
	default:
		p.process(sung[rapid.IntRange(0, len(sung)-1).Draw(t, "voice")])
	}
}

func anyPipelinePreset(t *rapid.T) *presets.Preset {
	p := preset(t, ringing)
	for _, id := range pipelineIDs {
		param, _ := presets.Lookup(id)
		if err := p.Set(id, anyValue(t, param)); err != nil {
			t.Fatal(err)
		}
	}
	if rapid.Bool().Draw(t, "only every other key sounds") {
		p.Tuning.Keymap = "2\n0\n127\n60\n60\n261.6\n2\n0\nx\n"
	}
	return p
}

func TestNoChangeLeavesANoteStuck(t *testing.T) {
	sung := []sigtest.Signal{
		sigtest.Silence(MinRate, 0.01), sigtest.Vowel(MinRate, 0.25, 220, sigtest.Ah, -20),
		sigtest.Vowel(MinRate, 0.1, 262, sigtest.Ah, -20),
	}
	rapid.Check(t, func(t *rapid.T) {
		p := performance{newRigAt(t, MinRate, anyPipelinePreset(t)), map[[2]byte]bool{}}
		notes := p.transcribe(t)
		for range 5 {
			for range rapid.IntRange(1, 30).Draw(t, "moves") {
				p.move(t, sung)
			}
			p.letGo()
			unended := slices.ContainsFunc(*notes, func(n played) bool { return n.end == 0 })
			if held := p.heldKeys(); len(held) > 0 || unended || len(p.keyboard.down) > 0 {
				t.Fatalf("keys %v are held, and %v down, after %v", held, p.keyboard.down, *notes)
			}
		}
	})
}

// letGo lifts each finger and foot and switches the latch off. It sends nothing that would end all notes.
func (p performance) letGo() {
	for _, channel := range performedChannels {
		for number := range byte(128) {
			if p.down[[2]byte{byte(channel), number}] {
				p.off(channel, number)
			}
		}
		p.cc(channel, ccSustain, 0, ccSostenuto, 0)
	}
	clear(p.down)
	p.run(0.2)
	p.set("keys.latch", 0).run(0.01)
}

func TestThePipelineAllocatesNothing(t *testing.T) {
	r := newRig(t, "harmony keys.chord=seventh keys.latch=on arp.mode=random arp.rate=1/32 arp.octaves=4")
	in := sigtest.Vowel(rate, 0.3, 220, sigtest.Ah, -20).X
	left, right := make([]float32, len(in)), make([]float32, len(in))
	for number := range byte(128) {
		r.on(int(number%4), number)
	}
	r.choose(t, "arp.mode", "off").choose(t, "arp.mode", "random").pulse(0, 120, 12)
	release := []Event{{0, command.Do(command.ReleaseAll)}}
	count := testing.AllocsPerRun(1, func() {
		r.Process(in, left, right, r.pending)
		r.Process(in, left, right, release)
	})
	if count != 0 || !r.pipeline.follower.singing {
		t.Errorf("%g allocations; the voice plays: %t", count, r.pipeline.follower.singing)
	}
}
