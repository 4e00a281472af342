package look

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/widget"
)

// Sketch is the base of a widget that is drawn, and lays out its children, by
// one function of the present state. Fyne repaints the whole window for any
// change, so Refresh asks for a repaint only if the drawing came out different.
type Sketch struct {
	widget.BaseWidget
	Minimum fyne.Size // the minimum size

	self fyne.Widget
	draw func(*Pen, Box)
	pen  Pen
}

// NewSketch returns a widget that only draws.
func NewSketch(draw func(*Pen, Box)) *Sketch {
	s := &Sketch{}
	s.Init(s, draw)
	return s
}

// Init readies the Sketch that is embedded in self.
func (s *Sketch) Init(self fyne.Widget, draw func(*Pen, Box)) {
	s.self, s.draw = self, draw
	s.ExtendBaseWidget(self)
}

// Self returns the widget that embeds the Sketch, which is the one that Fyne knows.
func (s *Sketch) Self() fyne.Widget { return s.self }

// Bounds returns the widget's area in its own coordinates.
func (s *Sketch) Bounds() Box { return Box{W: s.Size().Width, H: s.Size().Height} }

// MinSize implements fyne.Widget.
func (s *Sketch) MinSize() fyne.Size { return s.Minimum }

// Refresh draws the widget and every Sketch that it places.
func (s *Sketch) Refresh() {
	if s.Size().IsZero() {
		return
	}
	// Fyne drops the renderer of a widget that has been out of sight for a minute, and cannot focus
	// the widget's children until it has another. Asking for the minimum size makes one.
	s.BaseWidget.MinSize()
	s.pen.begin()
	s.draw(&s.pen, s.Bounds())
	if s.pen.end() {
		canvas.Refresh(s.self)
	}
}

func (s *Sketch) sketch() *Sketch { return s }

// CreateRenderer implements fyne.Widget.
func (s *Sketch) CreateRenderer() fyne.WidgetRenderer { return &renderer{of: s} }

type renderer struct {
	of   *Sketch
	size fyne.Size
}

func (r *renderer) Destroy()                     {}
func (r *renderer) MinSize() fyne.Size           { return r.of.Minimum }
func (r *renderer) Objects() []fyne.CanvasObject { return r.of.pen.objects }
func (r *renderer) Refresh()                     { r.of.Refresh() }

// Layout is also called whenever a text changes its length, which needs nothing.
func (r *renderer) Layout(size fyne.Size) {
	if size != r.size {
		r.size = size
		r.of.Refresh()
	}
}
