package owner

import (
	"math"
	"testing"

	"stringphone/internal/command"
	"stringphone/presets"
)

func TestTheEngineGetsTheSoundAndThenEachChange(t *testing.T) {
	mix, _ := command.ParamIndex("reverb.mix")
	first := &presets.Preset{}
	o := New(first)
	o.Set(mix, 7)
	var got []command.Command
	if err := o.Attach(func(c command.Command) { got = append(got, c) }); err != nil {
		t.Fatal(err)
	}
	o.Set(mix, 0.5)
	o.Set(mix, 0.5)
	o.Set(mix, math.NaN())
	o.Set(-1, 0)
	if len(got) != 2 || got[0].Sound.Values[mix] != 1 || got[1] != command.Set(mix, 0.5) {
		t.Errorf("the engine got %+v", got)
	}
	if first.Get("reverb.mix") != 0 {
		t.Error("an earlier version of the sound was changed")
	}
	if o.Load(&presets.Preset{Routes: []presets.Route{{Source: "nothing"}}}) == nil ||
		o.Preset().Get("reverb.mix") != 0.5 {
		t.Error("a bad preset replaced the sound")
	}
}

func TestAKnobsChangeToAReplacedSoundIsIgnored(t *testing.T) {
	mix, _ := command.ParamIndex("reverb.mix")
	o := New(&presets.Preset{})
	if o.Attach(func(command.Command) {}) != nil || o.Load(&presets.Preset{}) != nil {
		t.Fatal("an empty preset was refused")
	}
	for loads, want := range []float64{0, 0, 0.25} {
		o.Follow(mix, 0.25, loads)
		if got := o.Preset().Get("reverb.mix"); got != want {
			t.Errorf("after %d loads the value is %g", loads, got)
		}
	}
}
