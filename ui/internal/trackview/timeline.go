package trackview

import (
	"math"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"stringphone/internal/backing"
	"stringphone/internal/backing/setfile"
	"stringphone/ui/internal/control"
	"stringphone/ui/internal/look"
)

const (
	laneHeight     = 22 // the strip of section names
	rulerHeight    = 15
	edgeGrip       = 6    // how near to a section's edge a drag takes hold of it
	minViewSeconds = 16.0 // s across, fully zoomed in
	zoomStep       = 1.3
)

// timeline is the picture of the song, on which sections are marked.
type timeline struct {
	control.HelpArea
	panel *Panel

	start, span float64 // the seconds in view; span is 0 for all of them
	song        string  // the file that they are of
	inView      bool    // the playhead was in view, so the view scrolls to follow it
	wheel       control.Wheel
	pointer     fyne.Position
	drag        *drag
}

// drag is a section being marked or changed. Its ends are indices of bar lines.
type drag struct {
	name          string // empty for a new section
	anchor, other int
	moves         bool // the whole section moves, held by the bar line grabbed
	grabbed       int
	song          editor
	bars          []float64
}

func newTimeline(p *Panel) *timeline {
	t := &timeline{panel: p}
	t.Hub, t.Help = p.hub, "Drag to mark a section, click to play from a bar, and scroll to zoom. "+
		"Click a section's name for its menu, or drag its edges."
	// Each layer is a widget of its own, so that the playhead's moves leave the others' textures alone.
	layers := []fyne.Widget{
		look.NewSketch(t.drawGrid), look.NewSketch(t.drawSections), t.newPicture(),
		look.NewSketch(t.drawRoute), look.NewSketch(t.drawPlayhead),
	}
	t.Init(t, func(pen *look.Pen, b look.Box) {
		t.followPlayhead()
		for _, layer := range layers {
			pen.Place(layer, b)
		}
	})
	return t
}

// splitTimeline divides the timeline below the lane of names, from top to bottom.
func splitTimeline(b look.Box) (arcs, wave, ruler look.Box) {
	b.CutTop(laneHeight)
	ruler = b.CutBottom(rulerHeight)
	return b.CutTop(0.48 * b.H), b, ruler
}

// view returns the seconds at the left edge, and across.
func (t *timeline) view() (start, span float64) {
	if length := t.panel.sheet.Length; t.span == 0 || t.span >= length {
		return 0, max(length, 1e-3)
	}
	return min(max(t.start, 0), t.panel.sheet.Length-t.span), t.span
}

// viewFraction returns a time's position across the view, which is from 0 to 1 if it is visible.
func (t *timeline) viewFraction(seconds float64) float32 {
	start, span := t.view()
	return float32((seconds - start) / span)
}

func (t *timeline) x(seconds float64) float32 { return t.viewFraction(seconds) * t.Size().Width }

func (t *timeline) seconds(x float32) float64 {
	start, span := t.view()
	return start + span*float64(x/t.Size().Width)
}

func (t *timeline) followPlayhead() {
	if p := t.panel; p.loaded() && p.song().File != t.song {
		t.song, t.span = p.song().File, 0
	}
	share := t.viewFraction(t.panel.status.Position)
	if out := share < 0 || share > 1; out && t.inView && t.drag == nil && !t.Hovered {
		t.start = t.panel.status.Position - t.span/10
	} else {
		t.inView = !out || t.inView && !t.Hovered
	}
}

// nearestBar returns the index of the bar line nearest to a time.
func nearestBar(bars []float64, seconds float64) int {
	i, _ := slices.BinarySearch(bars, seconds)
	if i == len(bars) || i > 0 && seconds-bars[i-1] < bars[i]-seconds {
		i--
	}
	return i
}

// sectionAt returns the section at x, and which of its edges is there: -1, 0 for neither, or 1.
func (t *timeline) sectionAt(x float32) (section setfile.Section, edge int, found bool) {
	for _, s := range t.panel.sheet.Sections {
		left, right := t.x(s.Start), t.x(s.End)
		if inside := x >= left && x < right; inside || !found && x >= left-edgeGrip && x < right+edgeGrip {
			section, edge, found = s, 0, true
			if near := min(edgeGrip, (right-left)/3); x < left+near {
				edge = -1
			} else if x > right-near {
				edge = 1
			}
		}
	}
	return section, edge, found
}

// Tapped implements fyne.Tappable.
func (t *timeline) Tapped(e *fyne.PointEvent) {
	switch p := t.panel; {
	case !p.loaded():
		if p.status.Loading == "" {
			p.ChooseAndOpen()
		}
	case e.Position.Y < laneHeight:
		t.TappedSecondary(e)
	default:
		bar := min(nearestBar(p.sheet.Bars, t.seconds(e.Position.X)), len(p.sheet.Bars)-2)
		p.send(backing.Command{Op: backing.Seek, Seconds: p.sheet.Bars[bar]})
	}
}

// TappedSecondary implements fyne.SecondaryTappable.
func (t *timeline) TappedSecondary(e *fyne.PointEvent) {
	if section, _, found := t.sectionAt(e.Position.X); found {
		menu := fyne.NewMenu("", t.panel.sectionMenu(section)...)
		widget.ShowPopUpMenuAtPosition(menu, t.Hub.Canvas, e.AbsolutePosition)
	}
}

// Dragged implements fyne.Draggable.
func (t *timeline) Dragged(e *fyne.DragEvent) {
	if t.drag == nil && t.panel.loaded() {
		t.drag = t.grab(e.Position.Subtract(e.Dragged))
	}
	d := t.drag
	if d == nil {
		return
	}
	line := nearestBar(d.bars, t.seconds(e.Position.X))
	if d.moves {
		by := min(max(line-d.grabbed, -d.anchor), len(d.bars)-1-d.other)
		d.anchor, d.other, d.grabbed = d.anchor+by, d.other+by, d.grabbed+by
	} else {
		d.other = line
	}
	t.Refresh()
}

func (t *timeline) grab(from fyne.Position) *drag {
	bars := t.panel.sheet.Bars
	line := nearestBar(bars, t.seconds(from.X))
	d := &drag{anchor: line, other: line, grabbed: line, song: t.panel.editor(), bars: bars}
	if section, edge, found := t.sectionAt(from.X); found && from.Y < laneHeight {
		d.name, d.moves = section.Name, edge == 0
		d.anchor, d.other = nearestBar(bars, section.Start), nearestBar(bars, section.End)
		if edge < 0 {
			d.anchor, d.other = d.other, d.anchor
		}
	}
	return d
}

// DragEnd implements fyne.Draggable. A section dragged to nothing is removed.
func (t *timeline) DragEnd() {
	d := t.drag
	t.drag = nil
	if d == nil || d.name == "" && d.anchor == d.other {
		return
	}
	start, end := d.ends()
	d.song.edit(func(set *setfile.Set, song *setfile.Song) {
		switch i := song.Find(d.name); {
		case d.name == "":
			song.Sections = append(song.Sections, setfile.Section{Name: freeName(*song), Start: start, End: end})
		case start == end:
			set.RemoveSection(d.song.index, d.name)
		case i >= 0:
			song.Sections[i].Start, song.Sections[i].End = start, end
		}
	})
}

// ends returns the dragged times, to the millisecond, as they read best in a file.
func (d *drag) ends() (start, end float64) {
	round := func(line int) float64 { return math.Round(1000*d.bars[line]) / 1000 }
	return round(min(d.anchor, d.other)), round(max(d.anchor, d.other))
}

// freeName returns the first of A to Z, then AA and so on, that the song has not used.
func freeName(song setfile.Song) string {
	for prefix := ""; ; prefix += "A" {
		for letter := 'A'; letter <= 'Z'; letter++ {
			if name := prefix + string(letter); song.Find(name) < 0 {
				return name
			}
		}
	}
}

// Scrolled implements fyne.Scrollable: up and down zoom about the pointer, and sideways pans.
func (t *timeline) Scrolled(e *fyne.ScrollEvent) {
	notches := float64(t.wheel.Notches(e))
	start, span := t.view()
	if e.Scrolled.DY == 0 {
		t.start = start - notches*span/8
	} else {
		under := t.seconds(e.Position.X)
		t.span = max(span/math.Pow(zoomStep, notches), minViewSeconds)
		t.start = under - (under-start)*t.span/span
	}
	t.Refresh()
}

// MouseMoved implements desktop.Hoverable.
func (t *timeline) MouseMoved(e *desktop.MouseEvent) { t.pointer = e.Position }

// Cursor implements desktop.Cursorable.
func (t *timeline) Cursor() desktop.Cursor {
	switch _, edge, found := t.sectionAt(t.pointer.X); {
	case !found || t.pointer.Y >= laneHeight:
		return desktop.DefaultCursor
	case edge != 0:
		return desktop.HResizeCursor
	default:
		return desktop.PointerCursor
	}
}
