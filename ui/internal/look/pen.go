package look

import (
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"
)

// Pen draws one widget in immediate mode. It reuses the Fyne objects of the last drawing, in order,
// and notes whether any of them changed.
type Pen struct {
	objects []fyne.CanvasObject // back to front
	count   int
	changed bool

	rects pool[canvas.Rectangle]
	texts pool[canvas.Text]
	icons pool[icon]
	plots pool[plot]
	arcs  pool[canvas.Arc]
}

type pool[T canvas.Rectangle | canvas.Text | canvas.Arc | icon | plot] struct {
	items []*T
	used  int
}

func (p *pool[T]) next() *T {
	if p.used == len(p.items) {
		p.items = append(p.items, new(T))
	}
	p.used++
	return p.items[p.used-1]
}

func (p *Pen) begin() {
	p.count, p.changed = 0, false
	p.rects.used, p.texts.used, p.icons.used, p.plots.used, p.arcs.used = 0, 0, 0, 0, 0
}

// end reports whether the drawing differs from the one before.
func (p *Pen) end() bool {
	p.changed = p.changed || p.count != len(p.objects)
	p.objects = p.objects[:p.count]
	return p.changed
}

// update sets a field of a shape, and notes if that changes the drawing.
func update[T comparable](p *Pen, field *T, value T) {
	if *field != value {
		*field, p.changed = value, true
	}
}

// Place puts a widget or shape in a box, snapped to whole units.
func (p *Pen) Place(object fyne.CanvasObject, b Box) {
	if p.count == len(p.objects) {
		p.objects = append(p.objects, nil)
	}
	update(p, &p.objects[p.count], object)
	p.count++

	position := fyne.NewPos(round(b.X), round(b.Y))
	size := fyne.NewSize(max(round(b.X+b.W)-position.X, 0), max(round(b.Y+b.H)-position.Y, 0))
	if object.Position() != position || object.Size() != size {
		p.changed = true
		object.Move(position)
		object.Resize(size)
	}
	if child, ok := object.(interface{ sketch() *Sketch }); ok {
		child.sketch().Refresh()
	}
}

func round(x float32) float32 { return float32(math.Floor(float64(x) + 0.5)) }

// Fill draws a rectangle with rounded corners.
func (p *Pen) Fill(b Box, radius float32, fill Color) { p.Framed(b, radius, fill, Clear) }

// Dot draws a disc.
func (p *Pen) Dot(centre fyne.Position, diameter float32, fill Color) {
	diameter = round(diameter)
	p.Fill(Around(centre, diameter, diameter), diameter/2, fill)
}

// Framed draws a rectangle with a thin outline.
func (p *Pen) Framed(b Box, radius float32, fill, outline Color) {
	r := p.rects.next()
	if r.FillColor != fill || r.StrokeColor != outline {
		r.FillColor, r.StrokeColor, r.StrokeWidth, p.changed = fill, outline, 0, true
		if outline != Clear {
			r.StrokeWidth = 1
		}
	}
	update(p, &r.CornerRadius, radius)
	p.Place(r, b)
}

// Arc draws part of a ring that fills a square box. The angles are degrees clockwise from the top,
// and thickness is a share of the radius.
func (p *Pen) Arc(b Box, from, to, thickness float32, fill Color) {
	a := p.arcs.next()
	if a.FillColor != fill {
		a.FillColor, p.changed = fill, true
	}
	update(p, &a.StartAngle, from)
	update(p, &a.EndAngle, to)
	update(p, &a.CutoutRatio, 1-thickness)
	update(p, &a.CornerRadius, thickness*b.W/4)
	p.Place(a, b)
}

// Card draws a large opaque rectangle with rounded corners. Only its ends use
// the rounding shader, which is slow where OpenGL runs in software.
func (p *Pen) Card(b Box, radius float32, fill Color) {
	p.Fill(Box{b.X, b.Y, b.W, 2 * radius}, radius, fill)
	p.Fill(Box{b.X, b.Y + b.H - 2*radius, b.W, 2 * radius}, radius, fill)
	p.Fill(b.Inset(0, radius), 0, fill)
}

type icon struct {
	canvas.Image
	name string
	tint fyne.ThemeColorName
}

// Icon draws a vector picture in a colour of the theme, or in its own for "".
func (p *Pen) Icon(b Box, resource fyne.Resource, tint fyne.ThemeColorName) {
	i := p.icons.next()
	stale := i.name != resource.Name() || i.tint != tint
	if stale {
		i.name, i.tint, i.Resource, p.changed = resource.Name(), tint, resource, true
		if tint != "" {
			i.Resource = theme.NewColoredResource(resource, tint)
		}
	}
	p.Place(&i.Image, b)
	if stale {
		i.Refresh()
	}
}
