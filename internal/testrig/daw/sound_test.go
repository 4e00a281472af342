//go:build daw

package daw

import (
	"bytes"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"stringphone/internal/plugin/protocol"
	"stringphone/internal/testrig/sigtest"
	"stringphone/midiin"
	"stringphone/presets"
)

var phrase = []midiin.Event{
	{Time: 0.125, Message: midiin.NoteOn.On(0, 57, 100)},
	{Time: 0.25, Message: midiin.NoteOn.On(0, 64, 70)},
	{Time: 0.5, Message: midiin.PitchBend.On(0, 3, 80)},
	{Time: 0.625, Message: midiin.ControlChange.On(0, 1, 90)},
	{Time: 0.75, Message: midiin.NoteOff.On(0, 57, 64)},
}

func (h *host) playPhrase(blocks ...int) {
	check(h.t, midiin.WriteFile(h.path("keys.mid"), phrase))
	for _, e := range must(midiin.ReadFile(h.path("keys.mid"))).Events {
		h.midi(int(math.Round(e.Time*h.rate)), e.Status, e.Data1, e.Data2)
	}
	voice := ah(h.rate, 1)
	got := h.run("offline", 1, voice, blocks...)
	left, right := render(h.t, h.saved(), voice, "--midi", h.path("keys.mid"))
	wantSame(h.t, got.left, left)
	wantSame(h.t, got.right, right)
}

func TestItGivesRendersSamplesAtAnyBlockSize(t *testing.T) {
	eachFormat(t, func(_ *testing.T, h *host) {
		h.load(preset("talkbox"))
		for _, blocks := range [][]int{{256}, {1, 7, 5000, 64, 1025}, {rate}} {
			h.activate()
			h.playPhrase(blocks...)
			h.do("deactivate")
		}
	})
}

func TestTheRateChangesWhileItIsLoaded(t *testing.T) {
	for _, format := range []string{"clap", "vst3"} { // an LV2 instance keeps its rate
		h := newHost(t, format)
		for _, h.rate = range []float64{44100, 192000, 22050} {
			h.activate()
			h.playPhrase(333)
			h.do("deactivate")
		}
		if h.ask("activate 8000") != "refused" || !strings.Contains(h.log(), "8000 Hz is out of range") {
			t.Errorf("%s took a rate of 8000 Hz without a word", format)
		}
	}
}

func TestTheReportedLatencyIsAllThereIs(t *testing.T) {
	eachFormat(t, func(t *testing.T, h *host) {
		const at = 1000
		h.load(dryString("env.attack=0.001"))
		h.activate()
		h.midi(at, 0x90, 69, 127)
		out := h.offline(0.1, noVoice)
		first := slices.IndexFunc(out.X, func(x float32) bool { return x != 0 })
		if latency := must(strconv.Atoi(h.ask("latency"))); first < at+latency || first > at+latency+2 {
			t.Errorf("a note at frame %d sounds at %d, with a latency of %d", at, first, latency)
		}
	})
}

func TestKeysSoundUntilAVoiceIsRouted(t *testing.T) {
	eachFormat(t, func(t *testing.T, h *host) {
		h.load(preset("talkbox", "reverb.mix=0"))
		h.activate()
		pluck := func(voice sigtest.Signal) float64 {
			h.offline(2, voice)
			h.midi(0, 0x90, 57, 100)
			h.midi(rate/4, 0x80, 57, 0)
			return h.offline(0.3, voice).Level()
		}
		silence := sigtest.Silence(rate, 2)
		unconnected, silent := pluck(noVoice), pluck(silence)
		h.offline(0.1, ah(rate, 0.1))
		routed := pluck(silence)
		h.set(0, "voice_input", protocol.VoiceNone)
		if none := pluck(silence); min(unconnected, silent, none) < -45 || routed > -80 {
			t.Errorf("dBFS: %.0f unconnected, %.0f on silence, %.0f after a voice, %.0f with none chosen",
				unconnected, silent, routed, none)
		}
	})
}

func TestEveryParameterCanBeAutomated(t *testing.T) {
	eachFormat(t, func(t *testing.T, h *host) {
		h.activate()
		for _, position := range []float64{0.8, 0.2} {
			for _, slot := range protocol.Slots {
				h.set(10, slot.ID, slot.Clamp(slot.Travel.At(position)))
			}
			h.offline(0.01, noVoice)
			saved, _, err := protocol.ReadState(h.state())
			check(t, err)
			for i, slot := range protocol.Slots {
				want := slot.Clamp(slot.Travel.At(position))
				if math.Abs(slot.Position(saved.Values[i])-slot.Position(want)) > 1e-5 {
					t.Errorf("%s is %g, not %g", slot.ID, saved.Values[i], want)
				}
			}
		}
	})
}

func TestAutomationLandsOnItsFrame(t *testing.T) {
	for _, format := range []string{"clap", "vst3"} { // an LV2 port has one value for a block
		h := newHost(t, format)
		h.load(dryString())
		h.activate()
		h.midi(0, 0x90, 57, 100)
		h.midi(rate/2, 0x80, 57, 0)
		h.set(rate*6/10, "keys.transpose", 1)
		h.midi(rate*6/10, 0x90, 69, 100)
		out := h.run("offline", 1.2, noVoice, 2*rate).left
		wantPitch(t, out.Cut(0.1, 0.5), 57)
		wantPitch(t, out.Cut(0.7, 1.2), 70)
	}
}

// quarterToneUp tunes key 69 of the first tuning program half a semitone up, at once.
var quarterToneUp = []byte{0xF0, 0x7F, 0x7F, 0x08, 0x02, 0, 1, 69, 69, 0x40, 0, 0xF7}

func TestSysExTunesAKey(t *testing.T) {
	eachFormat(t, func(t *testing.T, h *host) {
		h.load(dryString())
		h.activate()
		h.midi(0, quarterToneUp...)
		h.midi(0, 0x90, 69, 100)
		wantPitch(t, h.offline(0.6, noVoice).Cut(0.1, 0.6), 69.5)
	})
}

func TestAnMPEZoneBendsItsMembersBy48Semitones(t *testing.T) {
	eachFormat(t, func(t *testing.T, h *host) {
		h.load(dryString())
		h.activate()
		h.set(0, "mpe_zone", 1)
		h.offline(0.02, noVoice)
		h.midi(0, 0xE3, 0, 72) // an eighth of the way up
		h.midi(0, 0x93, 57, 100)
		wantPitch(t, h.offline(0.6, noVoice).Cut(0.1, 0.6), 63)
	})
}

func TestTheArpeggioKeepsToTheHostsTempoAndPosition(t *testing.T) {
	eachFormat(t, func(t *testing.T, h *host) {
		h.load(dryString("arp.mode=up", "arp.rate=1/4", "arp.gate=0.2"))
		h.activate()
		h.do("transport 100 6.5") // the next beats are 0.3 and 0.9 s away
		h.midi(0, 0x90, 69, 100)
		out := h.offline(1.2, noVoice)
		for _, beat := range []float64{0.3, 0.9} {
			before, after := out.Cut(beat-0.02, beat).Level(), out.Cut(beat, beat+0.02).Level()
			if after < max(before+30, -50) {
				t.Errorf("%.0f dBFS before the beat at %g s, and %.0f after it", before, beat, after)
			}
		}
	})
}

func TestBypassPassesTheInputInTimeAndWithoutAClick(t *testing.T) {
	eachFormat(t, func(t *testing.T, h *host) {
		h.load(dryString())
		h.activate()
		tone := sigtest.Sine(rate, 0.5, 100, 0.5)
		tone.X = tone.X[rate/400:] // it begins on a crest
		h.offline(0.1, tone)
		h.set(0, "bypass", 1)
		h.midi(rate/10, 0x90, 57, 100)
		out := h.offline(0.4, tone)
		latency := must(strconv.Atoi(h.ask("latency")))
		if !slices.Equal(out.X[rate/50+latency:], tone.X[rate/50:len(out.X)-latency]) {
			t.Error("the output is not the input, delayed by the latency")
		}
		if click := out.Click(); click > 0.01 {
			t.Errorf("a click of %g", click)
		}
		h.set(0, "bypass", 0)
		wantPitch(t, h.offline(0.5, noVoice).Cut(0.1, 0.5), 57)
	})
}

func TestTheProjectKeepsTheWholeSound(t *testing.T) {
	fixture := must(filepath.Abs("../../../testdata/plugin/format1.toml"))
	eachFormat(t, func(t *testing.T, h *host) {
		h.do("load %q", fixture)
		h.activate()
		h.set(0, "reverb.mix", 0.25)
		h.offline(0.01, noVoice)
		want, _, err := presets.Load(fixture)
		check(t, err)
		got := h.saved()
		if mix := got.Get("reverb.mix"); math.Abs(mix-0.25) > 1e-9 || want.Set("reverb.mix", mix) != nil ||
			!got.Equal(want) {
			t.Fatalf("the project holds:\n%s", h.state())
		}
		state := h.write("project", h.state())
		if h.ask("load %q", h.write("bad", []byte("format = 1\nmodel = 'kazoo'\n"))) != "refused" ||
			!strings.Contains(h.log(), "kazoo") || !h.saved().Equal(want) {
			t.Error("a bad state was not refused by name, or it changed the sound")
		}
		h.add(plugins)
		h.do("load %q", state)
		h.activate()
		h.offline(0.01, noVoice)
		if again := h.state(); !bytes.Equal(again, must(os.ReadFile(state))) {
			t.Errorf("a second instance saves:\n%s", again)
		}
	})
}

func TestAStateThatIsLoadedOfflineCountsFromTheNextBlock(t *testing.T) {
	eachFormat(t, func(t *testing.T, h *host) {
		h.activate()
		h.offline(0.01, noVoice)
		h.load(dryString("keys.transpose=1"))
		h.midi(0, 0x90, 57, 100)
		wantPitch(t, h.offline(0.5, noVoice).Cut(0.1, 0.5), 58)
	})
}
