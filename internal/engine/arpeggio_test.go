package engine

import (
	"math"
	"slices"
	"testing"

	"stringphone/internal/command"
	"stringphone/midiin"
)

const frame = 1. / rate // s

func (s *score) expectStarts(t *testing.T, what string, within float64, want ...float64) {
	t.Helper()
	if len(*s) != len(want) {
		t.Fatalf("%s: the notes are %v, want starts at %v", what, *s, want)
	}
	for i, n := range *s {
		near(t, n.start*1000, want[i]*1000, within*1000, "%s: ms at which step %d starts", what, i)
	}
}

func TestArpeggioOrders(t *testing.T) {
	play := func(recipe string, steps int) []byte {
		r := newRig(t, ringing+"tempo=300 arp.rate=1/32 "+recipe)
		notes := r.transcribe(t)
		r.on(0, 64, 60, 67).run(float64(steps) * 0.025)
		return notes.keys()
	}
	for recipe, want := range map[string][]byte{
		"arp.mode=up arp.octaves=2":         {60, 64, 67, 72, 76, 79, 60},
		"arp.mode=down arp.octaves=2":       {79, 76, 72, 67, 64, 60, 79},
		"arp.mode=up-down":                  {60, 64, 67, 64, 60, 64, 67},
		"arp.mode=played arp.octaves=2":     {64, 60, 67, 76, 72, 79, 64},
		"arp.mode=up keys.chord=fifth":      {60, 64, 67, 71, 74, 60, 64},
		"arp.mode=played keys.chord=octave": {64, 76, 60, 72, 67, 79, 64},
	} {
		if got := play(recipe, len(want)); !slices.Equal(got, want) {
			t.Errorf("%s plays %v, want %v", recipe, got, want)
		}
	}
	if got := play("arp.mode=chord arp.octaves=2", 2); !slices.Equal(got, []byte{64, 60, 67, 76, 72, 79}) {
		t.Errorf("chord plays %v", got)
	}
	random := play("arp.mode=random", 30)
	if len(slices.Compact(slices.Clone(random))) != 30 || slices.Equal(random[:27], random[3:]) {
		t.Errorf("random repeats a note or a cycle: %v", random)
	}
}

func TestTheFirstKeyStartsTheGridAtAnyBlockSize(t *testing.T) {
	for _, block := range []int{37, 4096} {
		r := newRig(t, ringing+"arp.mode=up arp.rate=1/8 tempo=150 arp.swing=65 arp.gate=0.5")
		r.block = block
		notes := r.transcribe(t)
		r.run(0.07)
		r.on(0, 60).run(0.9)
		notes.expectStarts(t, "swung", frame, 0.07, 0.33, 0.47, 0.73, 0.87)
		near(t, (*notes)[0].end, 0.20, frame, "the end of a long step")
		near(t, (*notes)[1].end, 0.40, frame, "the end of a short step")
	}
}

func TestAnArpeggioKeepsToATransport(t *testing.T) {
	r := newRig(t, ringing+"arp.mode=up arp.rate=1/4")
	notes := r.transcribe(t)
	locate := func(beat float64) *rig {
		return r.do(command.SetTransport(command.Transport{Tempo: 240, Beat: beat, Playing: true}))
	}
	locate(7.6).on(0, 60).run(0.5)
	locate(-0.2).run(0.25)
	r.off(0, 60).run(0.07)
	r.on(0, 62).run(0.25)
	notes.expectStarts(t, "an early key, a jump back, and a late key", frame, 0.1, 0.35, 0.55, 0.82, 1.05)
}

func TestPedalsHoldKeysInTheArpeggio(t *testing.T) {
	for pedal, want := range map[byte][]byte{ccSustain: {60, 64, 67, 60}, ccSostenuto: {60, 64, 60, 64}} {
		r := newRig(t, ringing+"arp.mode=up arp.rate=1/16")
		notes := r.transcribe(t)
		r.on(0, 60, 64).cc(0, pedal, 127).on(0, 67).off(0, 60, 64, 67).run(0.4)
		r.expectHeld(t, "the steps do not pile up", want[3])
		r.cc(0, pedal, 0).run(0.2)
		if !slices.Equal(notes.keys(), want) {
			t.Errorf("under controller %d it plays %v, want %v", pedal, notes.keys(), want)
		}
	}
}

// pulse queues MIDI clock from a time on, with a jitter of up to 1 ms, and returns the time of the next pulse.
func (r *rig) pulse(from, bpm float64, pulses int) float64 {
	for i := range pulses {
		late := 0.0005 * (1 + math.Sin(float64(i*i)))
		r.at(int((from+late)*rate), command.MIDI(midiin.Message{Status: midiin.TimingClock}))
		from += 60 / bpm / pulsesPerBeat
	}
	return from
}

func TestAnArpeggioKeepsToMIDIClock(t *testing.T) {
	r := newRig(t, ringing+"arp.mode=up arp.rate=1/8 tempo=77")
	notes := r.transcribe(t)
	next := r.pulse(0, 150, 30) // until 0.5 s
	r.at(int(next*rate)-10, command.MIDI(midiin.Message{Status: midiin.SongPosition, Data1: 1}),
		command.MIDI(midiin.Message{Status: midiin.Continue}))
	next = r.pulse(next, 150, 2)
	r.at(int(next*rate), command.MIDI(midiin.NoteOn.On(0, 60, 100)))
	next = r.pulse(next, 150, 52) // until 1.4 s
	r.pulse(next, 100, 48)
	r.run(2.58)
	notes.expectStarts(t, "from the second sixteenth, and slower", 0.002, 0.6, 0.8, 1, 1.2, 1.4, 1.7, 2, 2.3)
	bpm, _ := r.Tempo()
	near(t, bpm, 100, 0.3, "BPM")
	r.run(0.3)
	bpm, _ = r.Tempo()
	near(t, bpm, 77, 0, "BPM after the clock has gone")
}
