package ui

import (
	"fmt"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"stringphone/internal/notename"
	"stringphone/ui/internal/control"
	"stringphone/ui/internal/look"
	"stringphone/ui/internal/surface"
)

// option is a control in the row above a surface.
type option interface {
	fyne.Widget
	Width() float32
}

// surfaceView is a playing surface with its name and the controls above it.
type surfaceView struct {
	name    string
	surface surface.Surface
	options func() []option
	tabs    *control.Tabs // switch between this surface and the piano
}

// dock is the bottom of the window: a playing surface.
type dock struct {
	look.Sketch
	w           *window
	piano       *surfaceView
	views       map[string]*surfaceView // by model
	model       string
	action      int  // the preset's last modal.action; a change is copied to the object's surface
	preferPiano bool // the piano is shown in place of the model's own surface
	shown       surface.Surface
	bend, mod   *surface.Wheel // beside the piano
	enlarged    bool
}

func (w *window) newDock() *dock {
	d := &dock{w: w, piano: w.newPianoView(), views: w.newModelViews(), model: w.doc.Preset().Model()}
	for _, b := range d.views {
		b.tabs = control.NewSwitch(w.hub, "Play this model on its own surface, or on the piano.", b.name, d.piano.name,
			func() bool { return d.preferPiano }, func(on bool) { d.preferPiano = on })
	}
	d.shown = d.currentView().surface
	d.bend, d.mod = surface.NewBendWheel(w.shared), surface.NewModWheel(w.shared)
	const enlargeHelp = "Give the surface the whole window, or go back."
	enlarge := w.iconButton(nil, enlargeHelp, func() { d.enlarged = !d.enlarged }).With(func(f *control.Face) {
		f.Icon = theme.ViewFullScreenIcon()
		if d.enlarged {
			f.Icon = theme.ViewRestoreIcon()
		}
	})
	d.Init(d, func(p *look.Pen, b look.Box) {
		p.Card(b, cardRadius, look.Panel)
		b = b.Inset(gap+2, 0)
		b.CutBottom(gap + 2)
		bar := b.CutTop(titleHeight+4).Inset(0, 4)
		p.Place(enlarge, bar.CutRight(buttonHeight))
		d.drawBar(p, bar)
		if d.shown == d.piano.surface {
			const wheelWidth, tallestWheel = 32, 220
			for _, wheel := range []*surface.Wheel{d.bend, d.mod} {
				p.Place(wheel, b.CutLeft(wheelWidth).Centred(wheelWidth, min(b.H, tallestWheel)))
			}
			b.CutLeft(gap)
		}
		p.Place(d.shown, b)
	})
	return d
}

// endGestures lets go of whatever the mouse holds.
func (d *dock) endGestures() {
	d.shown.EndGesture()
	d.bend.EndGesture()
	d.mod.EndGesture()
}

func (d *dock) drawBar(p *look.Pen, b look.Box) {
	if own, ok := d.views[d.model]; ok {
		p.Place(own.tabs, b.CutLeft(own.tabs.Width()))
	} else {
		b.CutLeft(p.Text(b.Inset(2, 0), d.piano.name, look.Font(look.Body, look.Hands).Strong()))
	}
	b.CutLeft(2 * gap)
	for _, o := range d.currentView().options() {
		b.CutLeft(gap)
		p.Place(o, b.CutLeft(o.Width()))
	}
	keyboard := d.w.keyboard
	text := fmt.Sprintf("Computer keys from %s, velocity %d", notename.Of(keyboard.Lowest()), keyboard.Velocity)
	if font := look.Font(look.Small, look.Faint).Right(); font.Width(text) <= b.W-2*gap {
		p.Text(b.Inset(gap, 0), text, font)
	}
}

func (d *dock) currentView() *surfaceView {
	if own, ok := d.views[d.model]; ok && !d.preferPiano {
		return own
	}
	return d.piano
}

// tick shows the surface of the preset's model, and reports whether it is animating.
func (d *dock) tick(elapsed time.Duration) bool {
	if model := d.w.doc.Preset().Model(); model != d.model {
		d.model, d.preferPiano = model, false
		if _, ok := d.w.frame.Canvas().Focused().(*control.Slider); ok {
			d.w.frame.Canvas().Unfocus() // it may have gone with the old model
		}
	}
	if action := int(d.w.doc.Preset().Get("modal.action")); action != d.action {
		d.action, d.w.view.Action = action, action
	}
	if next := d.currentView().surface; next != d.shown {
		d.endGestures()
		d.shown = next
		d.w.changed()
	}
	return d.shown.Tick(elapsed)
}
