package control

import (
	"math"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"stringphone/presets"
	"stringphone/ui/internal/look"
)

func param(t *testing.T, id string) presets.Param {
	t.Helper()
	p, err := presets.Lookup(id)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestTypedValues(t *testing.T) {
	const refused = -999
	for _, c := range []struct {
		id, text      string
		present, want float64
	}{
		{"string.decay", "4,5", 2, 4.5},
		{"string.decay", " 4.5 S ", 2, 4.5},
		{"string.decay", "350ms", 2, 0.35},
		{"string.decay", "500", 0.3, 0.5}, // shown in ms
		{"string.decay", "3", 0.3, 3},     // 3 ms is out of range
		{"string.decay", "31", 2, refused},
		{"string.decay", "2 Hz", 2, refused},
		{"string.decay", "1,2,3", 2, refused},
		{"string.decay", "nan", 2, refused},
		{"wah.frequency", "1,2k", 600, 1200},
		{"wah.frequency", "800", 2000, 800},
		{"input.gain", "−6,5 dB", 0, -6.5},
		{"reverb.mix", ",5", 0, 0.5},
		{"reverb.mix", "35%", 0, 0.35},
		{"comp.ratio", "4:1", 1, 4},
		{"voices", "8,5", 32, refused},
	} {
		got, err := parseTyped(param(t, c.id), c.text, c.present)
		if err != nil {
			got = refused
		}
		if got != c.want {
			t.Errorf("%s: %q gave %g, %v; want %g", c.id, c.text, got, err, c.want)
		}
	}
}

func TestEveryReadoutCanBeTypedBack(t *testing.T) {
	for _, p := range presets.Params() {
		for step := 0.0; step <= 20 && p.Choices == nil; step++ {
			value := roundDragged(p, p.At(step/20))
			got, err := parseTyped(p, Readout(p, value), value)
			if err != nil || math.Abs(p.Position(got)-p.Position(value)) > 0.015 {
				t.Errorf("%s: %g shows as %q, which reads as %g, %v", p.ID, value, Readout(p, value), got, err)
			}
		}
	}
}

func FuzzTyped(f *testing.F) {
	f.Add("1,5 ms", uint8(20))
	f.Add("-3dB", uint8(8))
	params := presets.Params()
	f.Fuzz(func(t *testing.T, text string, index uint8) {
		p := params[int(index)%len(params)]
		if value, err := parseTyped(p, text, p.Default); err == nil {
			if err := new(presets.Preset).Set(p.ID, value); err != nil {
				t.Fatal(err)
			}
		}
	})
}

// countedKeys takes every key that has no name as a note.
type countedKeys struct{ down int }

func (k *countedKeys) KeyDown(e *fyne.KeyEvent) bool { k.down++; return e.Name == "" }
func (k *countedKeys) KeyUp(*fyne.KeyEvent)          { k.down-- }

func TestSliderGestures(t *testing.T) {
	test.NewTempApp(t)
	value, keys := 2.0, &countedKeys{}
	var complaint error
	complain := func(err error) { complaint = err }
	hub := &Hub{Canvas: test.NewCanvas(), Keyboard: keys, Changed: func() {}, Complain: complain}
	decay := param(t, "string.decay")
	binding := Binding{Get: func() float64 { return value }, Set: func(v float64) { value = v }}
	s := NewSlider(hub, decay, look.Hands, binding)
	drag := func(x, y float32) { s.Dragged(&fyne.DragEvent{Dragged: fyne.NewDelta(x, y)}) }
	keyDown := func(name fyne.KeyName) { s.KeyDown(&fyne.KeyEvent{Name: name}) }
	press := func(name fyne.KeyName) { s.TypedKey(&fyne.KeyEvent{Name: name}) }
	enter := func(text string, key fyne.KeyName) { test.Type(s, text); press(key) }
	letter := func(before string, key fyne.KeyName) { test.Type(s, before); keyDown(key) }
	ratio := func(share float64) float64 { return math.Pow(decay.Max/decay.Min, share) }

	for _, step := range []struct {
		name string
		do   func()
		want float64
	}{
		{"a click", func() { s.MouseDown(nil); s.MouseUp(nil) }, 2},
		{"a drag, by the taper", func() { drag(dragTravel/10, 0) }, 2 * ratio(0.1)},
		{"a drag past the end", func() { drag(0, -5000) }, 30},
		{"the wheel", func() { s.Scrolled(&fyne.ScrollEvent{Scrolled: fyne.NewDelta(0, -25)}) }, 30 / ratio(notchStep)},
		{"a double click", func() { test.DoubleTap(s) }, 2},
		{"an arrow", func() { press(fyne.KeyUp) }, 2 * ratio(notchStep)},
		{"typing", func() { enter("4,5", fyne.KeyReturn) }, 4.5},
		{"typing given up", func() { enter("9", fyne.KeyEscape) }, 4.5},
		{"a note key that types a comma", func() {
			keyDown("")
			enter(",", fyne.KeyUp)
			press(fyne.KeyDown)
		}, 4.5},
		{"a slip on to a digit while playing", func() {
			keyDown(fyne.Key2)
			letter("2", fyne.KeyA)
			press(fyne.KeyUp)
			press(fyne.KeyDown)
		}, 4.5},
		{"typing a unit", func() {
			letter("350", fyne.KeyM)
			letter("m", fyne.KeyS)
			enter("s", fyne.KeyReturn)
		}, 0.35},
		{"typing out of range", func() { keyDown(fyne.Key9); enter("9999999", fyne.KeyReturn) }, 0.35},
	} {
		step.do()
		if math.Abs(value/step.want-1) > 0.005 {
			t.Fatalf("%s gave %g, want %g", step.name, value, step.want)
		}
	}
	if complaint == nil || keys.down != 4 {
		t.Errorf("complaint %v; %d keys passed on", complaint, keys.down)
	}
}
