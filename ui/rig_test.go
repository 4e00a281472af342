package ui

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/test"

	"stringphone/internal/backing"
	"stringphone/internal/command"
	"stringphone/internal/live"
	"stringphone/internal/owner"
	"stringphone/internal/settings"
	"stringphone/midiin"
	"stringphone/presets"
	"stringphone/ui/internal/control"
	"stringphone/ui/internal/look"
	"stringphone/ui/internal/session"
)

// fakeSound stands in for the engine's process, and notes what it is told.
type fakeSound struct {
	sound       *owner.Owner
	machine     settings.Settings
	next        live.Update
	sent        []midiin.Message
	panics      int
	calibration context.Context
	closing     []live.Notice // what Close reports
}

func (f *fakeSound) SetDemo(play bool)                       { f.next.Status.Demo = play }
func (f *fakeSound) Settings() settings.Settings             { return f.machine.Clone() }
func (f *fakeSound) Configure(edit func(*settings.Settings)) { edit(&f.machine) }
func (f *fakeSound) ListDevices()                            {}
func (f *fakeSound) TestTone()                               {}
func (f *fakeSound) Learn(target string)                     { f.next.Status.Learning = target }
func (f *fakeSound) Calibrate(ctx context.Context)           { f.calibration = ctx }
func (f *fakeSound) Record(path string) error                { f.next.Status.Recording = path; return nil }
func (f *fakeSound) StopRecording()                          { f.next.Status.Recording = "" }
func (f *fakeSound) Track(backing.Command)                   {}
func (f *fakeSound) Changed() <-chan struct{}                { return nil }
func (f *fakeSound) Close()                                  { f.next.Notices = f.closing }

func (f *fakeSound) Capture(context.Context, time.Duration) (live.Clip, error) {
	return live.Clip{}, nil
}

func (f *fakeSound) Do(_ time.Time, c command.Command) {
	switch c.Kind {
	case command.KindMIDI:
		f.sent = append(f.sent, c.Message)
	case command.KindParam:
		f.machine.Master = c.Value
	case command.KindAction:
		f.panics++
	}
}

// turnKnob changes a parameter as a MIDI knob does.
func (f *fakeSound) turnKnob(id string, value float64) {
	param, _ := command.ParamIndex(id)
	f.sound.Set(param, value)
}

func (f *fakeSound) Poll() live.Update {
	update := f.next
	f.next = live.Update{Status: update.Status}
	return update
}

// rig is the whole window on Fyne's test driver.
type rig struct {
	*window
	t    *testing.T
	fake *fakeSound
}

func newRig(t *testing.T) *rig { return openRig(t, t.TempDir(), nil) }

// openRig starts the window with its files in dir, and goes to the Sound page.
func openRig(t *testing.T, dir string, first *presets.Entry) *rig {
	t.Helper()
	r := launchRig(t, dir, first)
	r.showPage(soundPage)
	return r
}

func launchRig(t *testing.T, dir string, first *presets.Entry) *rig {
	t.Helper()
	r := &rig{t: t, fake: &fakeSound{machine: settings.Default()}}
	r.fake.next.Status = live.Status{
		State: live.Running, API: "alsa", Input: "mic", Output: "speakers", Rate: 48000, Buffer: 128,
	}
	library := presets.Library{Dir: filepath.Join(dir, "presets")}
	store := session.Store{Dir: dir}
	r.window = newWindow(test.NewTempApp(t), library, store, first, func(sound *owner.Owner) instrument {
		r.fake.sound = sound
		return r.fake
	})
	r.wait(framePeriod)
	return r
}

// wait runs one frame that lasts so long.
func (r *rig) wait(length time.Duration) {
	r.changed()
	r.tick(length)
}

// walk visits all that is on top, with its place in the window.
func (r *rig) walk(visit func(fyne.CanvasObject, look.Box)) {
	r.wait(0)
	walkCanvas(r.frame.Canvas(), visit)
}

func walkCanvas(c fyne.Canvas, visit func(fyne.CanvasObject, look.Box)) {
	var descend func(fyne.CanvasObject, fyne.Position)
	descend = func(object fyne.CanvasObject, origin fyne.Position) {
		at := origin.Add(object.Position())
		visit(object, look.Box{X: at.X, Y: at.Y, W: object.Size().Width, H: object.Size().Height})
		var children []fyne.CanvasObject
		switch parent := object.(type) {
		case *fyne.Container:
			children = parent.Objects
		case fyne.Widget:
			children = test.WidgetRenderer(parent).Objects()
		}
		for _, child := range children {
			if child.Visible() {
				descend(child, at)
			}
		}
	}
	descend(cmp.Or(c.Overlays().Top(), c.Content()), fyne.Position{})
}

// texts returns all the words on top.
func (r *rig) texts() (texts []string) {
	r.walk(func(object fyne.CanvasObject, _ look.Box) {
		if text, ok := object.(*canvas.Text); ok {
			texts = append(texts, text.Text)
		}
	})
	return texts
}

func (r *rig) wantText(part string) {
	r.t.Helper()
	unwrapped := strings.NewReplacer(" ", "").Replace
	if all := strings.Join(r.texts(), " "); !strings.Contains(unwrapped(all), unwrapped(part)) {
		r.t.Fatalf("the window does not say %q, but: %s", part, all)
	}
}

// place finds the last text that reads so, which is the one in front.
func (r *rig) place(label string) (found look.Box) {
	r.t.Helper()
	r.walk(func(object fyne.CanvasObject, box look.Box) {
		if text, ok := object.(*canvas.Text); ok && text.Text == label {
			found = box
		}
	})
	if found.H == 0 {
		r.t.Fatalf("nothing reads %q among %q", label, r.texts())
	}
	return found
}

// click taps each text in turn.
func (r *rig) click(labels ...string) {
	r.t.Helper()
	for _, label := range labels {
		test.TapCanvas(r.frame.Canvas(), r.place(label).At(0, 0.5).AddXY(3, 0))
	}
	r.wait(0)
}

// find returns the first widget or shape of a type that matches, and its place.
func find[T fyne.CanvasObject](r *rig, matches func(T, look.Box) bool) (found T, place look.Box) {
	r.t.Helper()
	r.walk(func(object fyne.CanvasObject, box look.Box) {
		if candidate, ok := object.(T); ok && place.H == 0 && matches(candidate, box) {
			found, place = candidate, box
		}
	})
	if place.H == 0 {
		r.t.Fatalf("no %T matches among %q", found, r.texts())
	}
	return found, place
}

// findButton finds the first button with a label.
func (r *rig) findButton(label string) (*control.Button, look.Box) {
	r.t.Helper()
	return find(r, func(b *control.Button, _ look.Box) bool { return b.Label() == label })
}

// unfold shows every control of a section of the Sound page.
func (r *rig) unfold(title string) {
	r.t.Helper()
	if link, _ := r.findButton(title); link.Lit == look.Clear {
		test.Tap(link)
	}
}

func (r *rig) typeText(text string) { test.Type(r.frame.Canvas().Focused(), text) }

// slider finds the first slider with a label.
func (r *rig) slider(label string) (*control.Slider, look.Box) {
	r.t.Helper()
	return find(r, func(s *control.Slider, _ look.Box) bool { return s.Label() == label })
}

// drag moves a slider to the right, in several steps.
func (r *rig) drag(label string, by float32) {
	r.t.Helper()
	slider, _ := r.slider(label)
	slider.MouseDown(nil)
	for range 4 {
		slider.Dragged(&fyne.DragEvent{Dragged: fyne.NewDelta(by/4, 0)})
	}
	slider.DragEnd()
}

// saveAsNamed saves the sound through the dialog.
func (r *rig) saveAsNamed(name string) {
	r.t.Helper()
	r.saveAs()
	test.Type(r.frame.Canvas().Focused(), name)
	r.click("Save")
}

func (r *rig) asking() bool { return r.frame.Canvas().Overlays().Top() != nil }

func write(t *testing.T, path, content string) string {
	t.Helper()
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}
