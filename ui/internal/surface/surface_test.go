package surface

import (
	"image/color"
	"maps"
	"math"
	"slices"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/test"
	"pgregory.net/rapid"

	"stringphone/internal/command"
	"stringphone/internal/telemetry"
	"stringphone/internal/testrig/seeded"
	"stringphone/midiin"
	"stringphone/presets"
	"stringphone/ui/internal/control"
	"stringphone/ui/internal/look"
	"stringphone/ui/internal/picture"
)

const width, height = 1040, 120

type playable interface {
	Surface
	desktop.Mouseable
	desktop.Hoverable
	fyne.Draggable
}

// rig plays a surface at fractions of its width and height, and keeps the MIDI that it sends.
type rig struct {
	*Shared
	Layout
	on   playable
	sent []midiin.Message
}

func newRig(t *testing.T) *rig {
	test.NewTempApp(t)
	h := &rig{Layout: DefaultLayout()}
	h.Shared = &Shared{Hub: &control.Hub{Changed: func() {}}, Feed: picture.NewFeed(&presets.Preset{}),
		Send: func(m midiin.Message) { h.sent = append(h.sent, m) }}
	return h
}

func (h *rig) use(s playable) {
	h.on, h.sent = s, nil
	s.Resize(fyne.NewSize(width, height))
}

func at(x, y float32) fyne.PointEvent {
	return fyne.PointEvent{Position: fyne.NewPos(x*width, y*height)}
}

func (h *rig) down(x, y float32) {
	h.on.MouseDown(&desktop.MouseEvent{PointEvent: at(x, y), Button: desktop.MouseButtonPrimary})
}

func (h *rig) drag(x, y float32) { h.on.Dragged(&fyne.DragEvent{PointEvent: at(x, y)}) }

// struck returns the keys of the note-ons.
func (h *rig) struck() (keys []int) {
	for _, m := range h.sent {
		if m.Kind() == midiin.NoteOn {
			keys = append(keys, int(m.Data1))
		}
	}
	return keys
}

// values returns all that was sent to a controller.
func (h *rig) values(controller byte) (values []int) {
	for _, m := range h.sent {
		if m.Kind() == midiin.ControlChange && m.Data1 == controller {
			values = append(values, int(m.Data2))
		}
	}
	return values
}

func want(t *testing.T, what string, got []int, wanted ...int) {
	t.Helper()
	if !slices.Equal(got, wanted) {
		t.Errorf("%s: got %v, want %v", what, got, wanted)
	}
}

func TestPianoGlissando(t *testing.T) {
	h := newRig(t)
	h.use(NewPiano(h.Shared, NewKeyboard(h.Shared, &h.Octave)))
	h.down(0.001, 0.9)
	h.drag(1.0/whiteKeys, 0.2)
	h.drag(23.5/whiteKeys, 0.9)
	h.drag(0.999, 0.1)
	want(t, "keys", h.struck(), 21, 22, 60, 108)
}

func TestFretboardSlidesWithoutANewPluck(t *testing.T) {
	h := newRig(t)
	h.use(NewFretboard(h.Shared, &h.Layout))
	h.down(5.5/16, 0.95)
	h.drag(7.5/16, 0.75)
	h.on.MouseUp(nil)
	const channel = surfaceChannel
	wanted := []midiin.Message{
		midiin.NoteOn.On(channel, 45, 64), midiin.ControlChange.On(channel, command.CCLegato, 127),
		midiin.NoteOn.On(channel, 52, 64), midiin.NoteOff.On(channel, 45, 0),
		midiin.NoteOff.On(channel, 52, 0), midiin.ControlChange.On(channel, command.CCLegato, 0),
	}
	if !slices.Equal(h.sent, wanted) {
		t.Errorf("sent %v, want %v", h.sent, wanted)
	}

	h.sent = nil
	h.on.MouseMoved(&desktop.MouseEvent{PointEvent: at(0.5, 0.5)})
	h.on.Tick(time.Second / 30)
	h.down(0.5, 0.5)
	if note := h.sent[len(h.sent)-1]; note.Data2 < 90 {
		t.Errorf("a quick stroke has velocity %d", note.Data2)
	}
}

func TestNoviceStringsKeepToTheScale(t *testing.T) {
	h := newRig(t)
	h.Novice, h.Root, h.Scale = true, 45, slices.Index(ScaleNames(), "minor pentatonic")
	h.use(NewFretboard(h.Shared, &h.Layout))
	h.down(0, 0.9)
	for x := range 100 {
		h.drag(float32(x)/100, 0.9)
	}
	h.drag(0.99, 0.1)
	want(t, "keys", h.struck(), 45, 48, 50, 52, 55, 57, 69)
}

func TestWallRisesByTheScaleAndBowsAtTheSpeedOfTheDrag(t *testing.T) {
	h := newRig(t)
	h.use(NewWall(h.Shared, &h.Layout))
	h.down(0, 1)
	for y := 100; y >= 0; y-- {
		h.drag(0, float32(y)/100)
	}
	want(t, "keys", h.struck(), 48, 50, 52, 53, 55, 57, 59, 60)

	var speeds []int
	for _, pace := range []float32{nominalSpeed, 4 * nominalSpeed, 0} {
		for frame := range 30 {
			h.drag(float32(frame%2)*pace/30/width, 0)
			h.on.Tick(time.Second / 30)
		}
		sent := h.values(command.CCSpeed)
		speeds = append(speeds, (sent[len(sent)-1]+2)/4*4)
	}
	want(t, "bow speeds, to the nearest 4", speeds, 64, 128, 0)
}

func TestMassesSoundAtTheirOwnFrequencies(t *testing.T) {
	h := newRig(t)
	masses := NewMasses(h.Shared)
	h.use(masses)
	masses.Scrolled(&fyne.ScrollEvent{Scrolled: fyne.NewDelta(0, 50)})
	h.down(0, 0.5)
	for x := range 100 {
		h.drag(float32(x)/100, 0.5)
	}
	keys, detunes := h.struck(), h.values(command.CCDetune)
	if len(keys) != massCount {
		t.Fatalf("keys: %v", keys)
	}
	for i, key := range keys {
		hertz := 440 * math.Exp2((float64(key-69)+float64(detunes[2*i]-64)/100)/12)
		if cents := 1200 * math.Log2(hertz/(55+27.5*float64(i))); math.Abs(cents) > 0.5 {
			t.Errorf("mass %d is %.1f cents off", i, cents)
		}
	}
	want(t, "force", h.values(command.CCForce), 80)
}

func TestObjectIsStruckOrScratchedAtAPoint(t *testing.T) {
	h := newRig(t)
	h.use(NewObject(h.Shared, &h.Layout))
	h.down(0.5, 0.5)
	h.drag(0, 0.5)
	h.Action = 2
	h.down(1, 0.5)
	h.drag(0.75, 0.5)
	want(t, "points", h.values(command.CCPoint), 127, 0, 1, 64)
	want(t, "actions", h.values(command.CCAction), 1, 0, 3)
}

func TestAnyGestureEndsWithAllReleasedAndNeutral(t *testing.T) {
	h := newRig(t)
	rapid.Check(t, func(t *rapid.T) {
		h.Novice, h.Root = rapid.Bool().Draw(t, "novice"), rapid.IntRange(LowestRoot, HighestRoot).Draw(t, "root")
		h.Action, h.Scale = rapid.IntRange(0, 2).Draw(t, "action"), rapid.IntRange(0, len(Scales())-1).Draw(t, "scale")
		h.use([]playable{
			NewPiano(h.Shared, NewKeyboard(h.Shared, &h.Octave)), NewFretboard(h.Shared, &h.Layout),
			NewWall(h.Shared, &h.Layout), NewMasses(h.Shared), NewObject(h.Shared, &h.Layout),
		}[rapid.IntRange(0, 4).Draw(t, "surface")])
		share := rapid.Float32Range(-0.5, 1.5)
		t.Repeat(map[string]func(*rapid.T){
			"down": func(t *rapid.T) { h.down(share.Draw(t, "x"), share.Draw(t, "y")) },
			"drag": func(t *rapid.T) { h.drag(share.Draw(t, "x"), share.Draw(t, "y")) },
			"up":   func(*rapid.T) { h.on.MouseUp(nil) },
			"tick": func(*rapid.T) { h.on.Tick(time.Second / 30) },
			"wheel": func(t *rapid.T) {
				if s, ok := h.on.(fyne.Scrollable); ok {
					s.Scrolled(&fyne.ScrollEvent{Scrolled: fyne.NewDelta(0, 200*share.Draw(t, "turn"))})
				}
			},
		})
		h.on.Refresh()
		h.on.EndGesture()
		h.on.MouseOut()

		latest := map[[2]byte]midiin.Message{}
		for _, m := range h.sent {
			if m.Data1 > 127 || m.Data2 > 127 {
				t.Fatalf("%v is not MIDI", m)
			}
			latest[[2]byte{m.Status &^ 0x10, m.Data1}] = m // a note's on and off share a place
		}
		rest := map[byte]byte{command.CCSpeed: neutral, command.CCForce: neutral, command.CCDetune: neutral}
		for _, m := range latest {
			if m.Kind() == midiin.NoteOn || m.Kind() == midiin.ControlChange && m.Data2 != rest[m.Data1] {
				t.Fatalf("%v was never taken back", m)
			}
		}
	})
}

func TestKeyboardGoesByPositionAndReleasesWhatItPlayed(t *testing.T) {
	h := newRig(t)
	k := NewKeyboard(h.Shared, &h.Octave)
	// On a French keyboard these two keys are named Q and X.
	first := &fyne.KeyEvent{Name: fyne.KeyQ, Physical: fyne.HardwareKey{ScanCode: ScanCodes()[0]}}
	up := &fyne.KeyEvent{Name: fyne.KeyX, Physical: fyne.HardwareKey{ScanCode: ScanCodes()[len(noteKeys)+1]}}
	k.KeyDown(first)
	k.KeyDown(up)
	k.KeyUp(first)
	k.KeyDown(first)
	k.KeyDown(&fyne.KeyEvent{Name: fyne.KeySpace})
	k.ReleaseAll()
	wanted := []midiin.Message{
		midiin.NoteOn.On(0, 48, 95), midiin.NoteOff.On(0, 48, 0), midiin.NoteOn.On(0, 60, 95),
		midiin.ControlChange.On(0, ccSustain, 127), midiin.NoteOff.On(0, 60, 0),
		midiin.ControlChange.On(0, ccSustain, 0),
	}
	if !slices.Equal(h.sent, wanted) {
		t.Errorf("sent %v, want %v", h.sent, wanted)
	}
}

func TestTune(t *testing.T) {
	var l Layout
	if err := l.Tune("eb2, Ab2 C#3 F♯3 bb3 B3"); err != nil {
		t.Fatal(err)
	}
	for _, bad := range []string{"E A D G B E", "E2 A2", "E2 A2 D3 G3 H3 E4", "E2 A2 D3 G3 B3 E9"} {
		if l.Tune(bad) == nil {
			t.Errorf("took %q", bad)
		}
	}
	want(t, "strings", l.Strings[:], 39, 44, 49, 54, 58, 59)
}

func TestMain(m *testing.M) { seeded.Main(m, 100) }

func TestWheelsMoveFromWhereTheyAreAndBendSpringsBack(t *testing.T) {
	h := newRig(t)
	h.use(NewBendWheel(h.Shared))
	h.down(0.5, 0.6)
	h.drag(0.5, 0)
	h.on.MouseUp(nil)
	wanted := []midiin.Message{midiin.PitchBend.On(keysChannel, 127, 127), midiin.PitchBend.On(keysChannel, 0, 64)}
	if !slices.Equal(h.sent, wanted) {
		t.Errorf("the bend wheel sent %v", h.sent)
	}
	h.use(NewModWheel(h.Shared))
	h.down(0.5, 0.5)
	h.drag(0.5, 0.5-0.25*(height-wheelLabelHeight)/height)
	h.on.MouseUp(nil)
	want(t, "the mod wheel", h.values(ccModWheel), 32)
}

// fills returns the rectangles that a surface draws, by their place.
func (h *rig) fills() map[look.Box]color.Color {
	h.on.Refresh()
	found := map[look.Box]color.Color{}
	for _, object := range test.WidgetRenderer(h.on).Objects() {
		if r, ok := object.(*canvas.Rectangle); ok {
			found[look.Box{X: r.Position().X, Y: r.Position().Y, W: r.Size().Width, H: r.Size().Height}] = r.FillColor
		}
	}
	return found
}

func TestANoteThatThePedalHoldsIsLit(t *testing.T) {
	h := newRig(t)
	piano := NewPiano(h.Shared, NewKeyboard(h.Shared, &h.Octave))
	h.use(piano)
	before := h.fills()
	h.Feed.Notes[0], h.Feed.NoteCount = telemetry.Note{Key: 60, Held: true}, 1 // silent, as it waits for a voice
	var lit []int
	for box, fill := range h.fills() {
		if before[box] != fill {
			lit = append(lit, piano.keyAt(box.At(0.5, 0.9)))
		}
	}
	want(t, "lit keys", lit, 60)
}

func TestTheObjectIsOnePiece(t *testing.T) {
	h := newRig(t)
	h.use(NewObject(h.Shared, &h.Layout))
	for _, wide := range []float32{width, 996, 1008, 1312} { // the edges of the slices round differently
		h.on.Resize(fyne.NewSize(wide, height))
		fills := slices.Collect(maps.Keys(h.fills()))
		for x := float32(10.5); x < wide-10; x++ {
			covers := func(b look.Box) bool { return b.W < wide/2 && b.Contains(fyne.NewPos(x, height/2)) }
			if !slices.ContainsFunc(fills, covers) {
				t.Fatalf("%g wide, it has a gap at %g, so it looks like a row of bars", wide, x)
			}
		}
	}
}

func TestFretboardPicksInThePointersDirection(t *testing.T) {
	direction, _ := presets.Lookup("saber.direction")
	if direction.Role != presets.RolePoint {
		t.Fatal("the controller does not reach the pick")
	}
	h := newRig(t)
	for _, c := range []struct {
		from float32
		want []float64
	}{{0.9, []float64{0}}, {0.1, []float64{0.9}}, {0.5, nil}} {
		h.use(NewFretboard(h.Shared, &h.Layout))
		h.on.MouseIn(&desktop.MouseEvent{PointEvent: at(0.5, c.from)})
		h.on.MouseMoved(&desktop.MouseEvent{PointEvent: at(0.5, 0.5)})
		h.on.Tick(time.Second / 30)
		h.down(0.5, 0.5)
		var got []float64
		for _, value := range h.values(command.CCPoint) {
			got = append(got, math.Round(100*direction.At(float64(value-1)/126))/100)
		}
		h.on.MouseUp(nil)
		sent := h.values(command.CCPoint)
		if !slices.Equal(got, c.want) || len(sent) > 0 && sent[len(sent)-1] != 0 {
			t.Errorf("from %g: picked at %v, want %v; sent %v", c.from, got, c.want, sent)
		}
	}
}
