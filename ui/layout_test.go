package ui

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"

	"stringphone/presets"
	"stringphone/ui/internal/control"
	"stringphone/ui/internal/look"
)

var testSizes = []fyne.Size{
	{Width: minWidth, Height: minHeight}, {Width: defaultWidth, Height: defaultHeight}, {Width: 1920, Height: 1080},
}

func TestEveryParameterBelongsToOneSection(t *testing.T) {
	for _, param := range presets.Params() {
		homes := slices.DeleteFunc(sections(), func(s section) bool { return !s.contains(param.ID) })
		if len(homes) != 1 {
			t.Errorf("%s is in %d sections: give its prefix to one in chain()", param.ID, len(homes))
		}
	}
}

func TestEveryIDThatTheWindowNamesExists(t *testing.T) {
	names := slices.Concat(macroIDs, noteIDs)
	for _, s := range sections() {
		names = slices.Concat(names, s.main, s.switches)
	}
	for _, name := range names {
		if !slices.ContainsFunc(presets.Params(), func(p presets.Param) bool { return lists([]string{name}, p.ID) }) {
			t.Errorf("no parameter has the ID or the prefix %s", name)
		}
	}
}

func TestTheSmallestWindowFitsSmallScreens(t *testing.T) {
	const bars = 70 // pixels of a title bar and a desktop's panel
	for _, s := range []screen{
		{size: fyne.NewSize(1024, 600-bars), scale: 1}, {size: fyne.NewSize(1920, 1080-bars), scale: 2},
	} {
		if !s.fits(100) || s.fits(120) {
			t.Errorf("%+v: fits at 100%% %t, at 120%% %t", s, s.fits(100), s.fits(120))
		}
	}
}

// wantWhole fails if a control lies outside the window or on another, or if a text is cut short.
func (r *rig) wantWhole(where string) {
	r.t.Helper()
	size := r.frame.Canvas().Size()
	var taken []look.Box
	var buttonLabel string // the last, which may end in dots of its own
	r.walk(func(object fyne.CanvasObject, b look.Box) {
		if text, ok := object.(*canvas.Text); ok && strings.HasSuffix(text.Text, "…") {
			if text.Text != buttonLabel {
				r.t.Errorf("%s at %v: %q is cut short", where, size, text.Text)
			}
		}
		if button, ok := object.(*control.Button); ok {
			buttonLabel = button.Label()
		}
		if _, ok := object.(fyne.Focusable); !ok {
			return
		}
		overlaps := func(o look.Box) bool {
			return min(b.X+b.W, o.X+o.W)-max(b.X, o.X) > 1 && min(b.Y+b.H, o.Y+o.H)-max(b.Y, o.Y) > 1
		}
		outside := b.X < 0 || b.Y < 0 || b.X+b.W > size.Width || b.Y+b.H > size.Height
		if outside || b.H < 20 || b.W < 20 || slices.ContainsFunc(taken, overlaps) {
			r.t.Errorf("%s at %v: a %T lies at %v", where, size, object, b)
		}
		taken = append(taken, b)
	})
}

func TestEveryPageFits(t *testing.T) {
	r := newRig(t)
	for _, size := range testSizes {
		r.frame.Resize(size)
		for page, name := range pageNames {
			r.showPage(page)
			r.wantWhole(name)
		}
	}
}

// labelsIn returns the labels of a section's controls that are in sight, or nil if it is not.
func (r *rig) labelsIn(title string) (labels []string) {
	r.walk(func(object fyne.CanvasObject, _ look.Box) {
		if c, ok := object.(*panel); ok && c.title == title {
			cells, _ := c.shown()
			for _, x := range cells {
				labels = append(labels, x.param.Label)
			}
		}
	})
	return labels
}

func TestEverySectionUnfoldsToAllItsControls(t *testing.T) {
	r := newRig(t)
	r.frame.Resize(testSizes[0])
	for i, model := range parameter("model").Choices {
		r.doc.Set("model", float64(i))
		for _, s := range slices.Concat(chain()[0], chain()[1]) {
			var want []string
			for _, param := range s.params() {
				if param.AppliesTo(model) && param.ID != "model" {
					want = append(want, param.Label)
				}
			}
			if len(want) == 0 || i > 0 && s.title != "Resonator" && s.title != "Exciter" {
				continue
			}
			r.unfold(s.title)
			if got := r.labelsIn(s.title); !slices.Equal(got, want) {
				t.Errorf("%s of %s shows %q, want %q", s.title, model, got, want)
			}
			r.wantWhole(fmt.Sprint(s.title, " of ", model))
		}
	}
}

func TestWhatIsExpertOrOffIsFoldedAway(t *testing.T) {
	r := newRig(t)
	r.open("init")
	if exciter := r.labelsIn("Exciter"); !slices.Contains(exciter, "Mic") || slices.Contains(exciter, "Whiten") {
		t.Errorf("Exciter shows %q", exciter)
	}
	for i, step := range []struct {
		do    func()
		shown bool
	}{
		{func() {}, false},
		{func() { r.doc.Set("wah.mix", 0.5) }, true},
		{func() { r.doc.Set("wah.mix", 0) }, true}, // it must not vanish from under the pointer
		{func() { r.open("talkbox"); r.wait(0); r.open("init") }, false},
		{func() { r.addRoute("modwheel", "wah.mix"); r.showPage(soundPage) }, true},
	} {
		step.do()
		if shown := r.labelsIn("Wah") != nil; shown != step.shown {
			t.Errorf("step %d: Wah is shown: %t", i, shown)
		}
	}
}

func TestNoticesCoverNothing(t *testing.T) {
	r := newRig(t)
	long := strings.Repeat("A long story. ", 40) + "The end."
	for _, size := range testSizes {
		r.frame.Resize(size)
		for _, enlarged := range []bool{false, true} {
			r.dock.enlarged = enlarged
			r.notices.add("Saved.", false)
			r.notices.add(long, true)
			var notice look.Box
			var others []look.Box
			r.walk(func(object fyne.CanvasObject, b look.Box) {
				switch object.(type) {
				case *notices:
					notice = b
				case *panel, *dock, *control.Button, *canvas.Text:
					if notice.W == 0 || !notice.Contains(b.At(0, 0)) { // not a part of the notice
						others = append(others, b)
					}
				}
			})
			for _, b := range others {
				if b.X < notice.X+notice.W && notice.X < b.X+b.W && b.Y < notice.Y+notice.H && notice.Y < b.Y+b.H {
					t.Errorf("at %v, the notice at %v covers %v", size, notice, b)
				}
			}
		}
	}
	r.click("1 more")
	r.wantText("The end.")
	r.wantText("Saved.")
}
