package look

import (
	"image"
	"math"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
)

// Curve is a line through points that run from left to right, with x and y
// from 0 to 1 and y upward. Fill colours the area between it and Base.
type Curve struct {
	Points       []fyne.Position
	Stroke, Fill Color
	Base         float32
	Bolder       float32 // units added to the width of the stroke
}

// Trace returns n points of a function over x from 0 to 1.
func Trace(n int, y func(x float64) float64) []fyne.Position {
	points := make([]fyne.Position, n)
	for i := range points {
		x := float64(i) / float64(n-1)
		points[i] = fyne.NewPos(float32(x), Clamp01(float32(y(x))))
	}
	return points
}

// Plot draws smooth curves, and keeps the slices. Fyne's own lines snap their
// ends to pixels, which makes a curve ragged, so these are rasterised here.
func (p *Pen) Plot(b Box, curves ...Curve) {
	if len(curves) == 0 {
		return
	}
	plot := p.plots.next()
	if plot.Generator == nil {
		plot.Generator, plot.ScaleMode = plot.render, canvas.ImageScalePixels
	}
	same := slices.EqualFunc(plot.curves, curves, func(a, b Curve) bool {
		return a.Stroke == b.Stroke && a.Fill == b.Fill && a.Base == b.Base && a.Bolder == b.Bolder &&
			slices.Equal(a.Points, b.Points)
	})
	if !same {
		plot.curves, plot.upToDate, p.changed = curves, false, true
	}
	p.Place(&plot.Raster, b)
}

const strokeWidth = 1.5 // units

type plot struct {
	canvas.Raster
	curves   []Curve
	upToDate bool // pixels shows curves
	pixels   *image.RGBA
	coverage []float32 // of each pixel by the present stroke, so that joints are not painted twice
}

func (p *plot) render(w, h int) image.Image {
	if p.pixels == nil || p.pixels.Rect.Dx() != w || p.pixels.Rect.Dy() != h {
		p.pixels, p.coverage, p.upToDate = image.NewRGBA(image.Rect(0, 0, w, h)), make([]float32, w*h), false
	}
	if p.upToDate {
		return p.pixels
	}
	p.upToDate = true
	clear(p.pixels.Pix)
	pixelsPerUnit := float32(w) / max(p.Size().Width, 1)
	inner := Box{W: float32(w), H: float32(h)}.Inset(0, strokeWidth/2*pixelsPerUnit)
	for _, curve := range p.curves {
		points := make([]fyne.Position, len(curve.Points))
		for i, point := range curve.Points {
			points[i] = inner.At(point.X, 1-point.Y)
		}
		if curve.Fill != Clear {
			p.fill(points, inner.At(0, 1-curve.Base).Y, curve.Fill)
		}
		if curve.Stroke != Clear {
			p.stroke(points, (strokeWidth+curve.Bolder)/2*pixelsPerUnit, curve.Stroke)
		}
	}
	return p.pixels
}

func (p *plot) fill(points []fyne.Position, base float32, c Color) {
	w, h := p.pixels.Rect.Dx(), p.pixels.Rect.Dy()
	for i := 1; i < len(points); i++ {
		a, b := points[i-1], points[i]
		for x := max(int(a.X+0.5), 0); x < min(int(b.X+0.5), w); x++ {
			edge := a.Y + (b.Y-a.Y)*Clamp01((float32(x)+0.5-a.X)/(b.X-a.X))
			top, bottom := min(edge, base), max(edge, base)
			for y := max(int(top), 0); y < min(int(bottom)+1, h); y++ {
				p.blend(y*w+x, c, min(bottom, float32(y+1))-max(top, float32(y)))
			}
		}
	}
}

func (p *plot) stroke(points []fyne.Position, radius float32, c Color) {
	w, reach := p.pixels.Rect.Dx(), radius+0.5
	var touched []int
	for i := 1; i < len(points); i++ {
		a, d := points[i-1], points[i].Subtract(points[i-1])
		bounds := image.Rect(int(a.X), int(a.Y), int(a.X+d.X), int(a.Y+d.Y))
		near := bounds.Inset(-int(reach + 1)).Intersect(p.pixels.Rect)
		for y := near.Min.Y; y < near.Max.Y; y++ {
			for x := near.Min.X; x < near.Max.X; x++ {
				px, py := float32(x)+0.5-a.X, float32(y)+0.5-a.Y
				along := Clamp01((px*d.X + py*d.Y) / (d.X*d.X + d.Y*d.Y))
				px, py = px-along*d.X, py-along*d.Y
				cover, at := reach-float32(math.Sqrt(float64(px*px+py*py))), y*w+x
				if cover > p.coverage[at] {
					p.coverage[at], touched = cover, append(touched, at)
				}
			}
		}
	}
	for _, at := range touched {
		p.blend(at, c, p.coverage[at])
		p.coverage[at] = 0
	}
}

// blend paints a colour over a pixel, of which it covers a share.
func (p *plot) blend(at int, c Color, cover float32) {
	alpha := uint32(Clamp01(cover) * float32(c&0xff))
	pixel := p.pixels.Pix[4*at : 4*at+4]
	for i, value := range [4]uint32{uint32(c >> 24), uint32(c >> 16 & 0xff), uint32(c >> 8 & 0xff), 0xff} {
		pixel[i] = uint8((value*alpha + uint32(pixel[i])*(0xff-alpha)) / 0xff)
	}
}
