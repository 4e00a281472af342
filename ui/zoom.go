package ui

import (
	"fmt"
	"os"
	"slices"
	"strconv"
	"time"

	"fyne.io/fyne/v2"

	"stringphone/ui/internal/control"
	"stringphone/ui/internal/look"
	"stringphone/ui/internal/session"
)

// scaleVariable multiplies the desktop's scale. Fyne reads it again when the theme is set, and has
// no other way to change a window's scale.
const scaleVariable = "FYNE_SCALE"

// zoomSteps are in per cent. Fyne rounds a scale to tenths.
var zoomSteps = []int{session.MinZoom, 60, 70, 80, 90, session.NoZoom, 110, 120, 140, 160, 180, 200, 250,
	session.MaxZoom}

// screen is what the window knows of the display.
type screen struct {
	size      fyne.Size // pixels that a window's inside can take; zero if that is not known
	scale     float32   // pixels to a unit, without zoom
	userScale float64   // the player's own value of scaleVariable, or 1
	kept      fyne.Size // pixels of the window, which a change of zoom keeps
	zoomedAt  time.Time
}

// fits reports whether the smallest window fits the screen at a zoom.
func (s screen) fits(zoom int) bool {
	scale := s.scale * float32(zoom) / session.NoZoom
	return s.size.IsZero() || minWidth*scale <= s.size.Width && minHeight*scale <= s.size.Height
}

// fitScreen applies the remembered zoom, or the largest that fits, and keeps the window within the
// screen. Call it once the window is open, as its scale is not known before.
func (w *window) fitScreen(size fyne.Size) {
	w.screen = screen{size: size, scale: w.frame.Canvas().Scale(), userScale: 1}
	if own, err := strconv.ParseFloat(os.Getenv(scaleVariable), 64); err == nil && own > 0 {
		w.screen.userScale = own
	} else if own := fyne.CurrentApp().Settings().Scale(); own > 0 {
		w.screen.userScale = float64(own)
	}
	for _, step := range slices.Backward(zoomSteps) {
		if !w.screen.fits(w.view.Zoom) {
			w.view.Zoom = min(w.view.Zoom, step)
		}
	}
	wanted := w.frame.Canvas().Size()
	if w.view.Zoom != session.NoZoom {
		w.rescale()
	}
	fitted := wanted
	if scale := w.frame.Canvas().Scale(); !size.IsZero() {
		fitted = wanted.Min(fyne.NewSize(size.Width/scale, size.Height/scale)).Max(w.root.Minimum)
	}
	if fitted != wanted || w.view.Zoom != session.NoZoom {
		w.frame.Resize(fitted)
		w.frame.CenterOnScreen()
	}
}

func (w *window) rescale() {
	w.complain(os.Setenv(scaleVariable, fmt.Sprint(w.screen.userScale*float64(w.view.Zoom)/session.NoZoom)))
	fyne.CurrentApp().Settings().SetTheme(look.Theme{})
}

// setZoom makes everything larger or smaller within the same window, which grows only if it must.
func (w *window) setZoom(zoom int) {
	if zoom > w.view.Zoom && !w.screen.fits(zoom) {
		w.tell("At a zoom of %s%% the window would not fit this screen.", strconv.Itoa(zoom))
		return
	}
	// Fyne resizes the window for a moment when the scale changes, and the desktop may report that late.
	// So steps in quick succession all keep the size that the first one found.
	const settling = 2 * time.Second
	canvas, s := w.frame.Canvas(), &w.screen
	if time.Since(s.zoomedAt) > settling {
		s.kept = fyne.NewSize(canvas.Size().Width*canvas.Scale(), canvas.Size().Height*canvas.Scale())
	}
	w.view.Zoom = zoom
	w.rescale()
	if scale := canvas.Scale(); !w.frame.FullScreen() {
		w.frame.Resize(fyne.NewSize(s.kept.Width/scale, s.kept.Height/scale).Max(w.root.Minimum))
	}
	s.zoomedAt = time.Now()
}

// stepZoom goes to the next larger (1) or smaller (-1) zoom.
func (w *window) stepZoom(direction int) {
	i, exact := slices.BinarySearch(zoomSteps, w.view.Zoom)
	if exact || direction < 0 {
		i += direction
	}
	w.setZoom(zoomSteps[min(max(i, 0), len(zoomSteps)-1)])
}

func (w *window) newZoomPicker() *control.Button {
	name := func(zoom int) string { return strconv.Itoa(zoom) + "%" }
	const help = "Make everything larger or smaller (Ctrl+Plus, Ctrl+Minus, Ctrl+0)."
	return control.NewPicker(w.hub, help, func() string { return name(w.view.Zoom) }, func() (items []*fyne.MenuItem) {
		for _, zoom := range zoomSteps {
			if w.screen.fits(zoom) {
				items = append(items, control.Choice(name(zoom), zoom == w.view.Zoom, func() { w.setZoom(zoom) }))
			}
		}
		return items
	})
}

func (w *window) toggleFullScreen() { w.frame.SetFullScreen(!w.frame.FullScreen()) }
