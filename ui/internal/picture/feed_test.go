package picture

import (
	"math"
	"slices"
	"testing"
	"time"

	"stringphone/internal/telemetry"
	"stringphone/presets"
)

func TestSpectrumShowsASineAtItsPitchAndLevel(t *testing.T) {
	for _, rate := range []int{22050, 48000, 96000} {
		for _, hertz := range []float64{440, 3000} {
			telemetry := &telemetry.Telemetry{GateOpen: true}
			for i := range telemetry.Scope {
				telemetry.Scope[i] = float32(0.1 * math.Sin(2*math.Pi*hertz*float64(i)/float64(rate)))
			}
			f := NewFeed(&presets.Preset{})
			f.Advance(telemetry, rate, 0)
			level := slices.Max(f.spectrum.levels)
			at := frequencyAt(float64(slices.Index(f.spectrum.levels, level)) / (spectrumPoints - 1))
			if math.Abs(level+20) > 1.5 || math.Abs(at/hertz-1) > 0.06 {
				t.Errorf("%g Hz at %d: a peak of %.1f dB at %.0f Hz", hertz, rate, level, at)
			}
		}
	}
}

func TestPicturesComeToRestInANoisyRoom(t *testing.T) {
	f := NewFeed(&presets.Preset{})
	f.Advance(&telemetry.Telemetry{GateOpen: true, InputClip: true, OutputPeak: [2]float32{1, 1}}, 48000, 0)
	room := &telemetry.Telemetry{InputLevel: -63, InputPeak: 0.002}
	f.Advance(room, 48000, time.Second/30)
	if !f.Moving() || !f.OutputAudible() || f.clipHold == 0 {
		t.Error("the meters and lamps did not hold")
	}
	room.InputLevel = -61
	f.Advance(room, 48000, 2*time.Second)
	if f.Moving() || f.OutputAudible() || f.clipHold != 0 || f.noiseLevel != -63 {
		t.Errorf("still moving; the room reads %g dB", f.noiseLevel)
	}
}

func TestCompressorCurve(t *testing.T) {
	// At 4:1 from -20 dB, with a knee of 8 dB.
	for level, want := range map[float64]float64{-40: 0, -24: 0, -20: 0.75, -16: 3, 0: 15} {
		if got := gainReduction(level, -20, 4, 8); got != want {
			t.Errorf("at %g dB it takes %g, want %g", level, got, want)
		}
	}
}

func TestTheStoredSoundIsShownOnlyWhereKeysPlayIt(t *testing.T) {
	entry, err := presets.Library{}.Open("conversation")
	if err != nil {
		t.Fatal(err)
	}
	f := NewFeed(entry.Preset)
	f.Advance(&telemetry.Telemetry{StoredLevel: 0.01}, 48000, 0)
	if math.Abs(f.storedLevel()+40) > 0.01 {
		t.Errorf("it is at %g dBFS, want -40", f.storedLevel())
	}
	f.Preset = &presets.Preset{}
	if f.storedLevel() != meterFloor {
		t.Errorf("a preset without memory stores %g dBFS", f.storedLevel())
	}
}

func TestAnLFODoesNotRepaintAnIdleWindow(t *testing.T) {
	f := NewFeed(&presets.Preset{Routes: []presets.Route{
		{Source: "lfo1", Target: "reverb.mix"}, {Source: "modwheel", Target: "delay.mix"},
	}})
	var report telemetry.Telemetry
	for _, step := range []struct {
		what     string
		do       func()
		followed bool
	}{
		{"at first", func() {}, true},
		{"when idle", func() { f.Advance(nil, 48000, time.Minute) }, false},
		{"after an edit", func() { f.Preset = f.Preset.Clone() }, true},
		{"during a note", func() { f.Advance(&telemetry.Telemetry{NoteCount: 1}, 48000, time.Minute) }, true},
	} {
		step.do()
		report.Values[f.index["reverb.mix"]] += 0.125
		report.Values[f.index["delay.mix"]] += 0.125
		f.Advance(&report, 48000, time.Second/30)
		want := float64(report.Values[f.index["delay.mix"]])
		if lfo, wheel := f.value("reverb.mix"), f.value("delay.mix"); (lfo == want) != step.followed || wheel != want {
			t.Errorf("%s: the LFO shows %g and the wheel %g, while both are at %g", step.what, lfo, wheel, want)
		}
	}
}
