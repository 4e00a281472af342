package surface

import (
	"math"
	"time"

	"fyne.io/fyne/v2"

	"stringphone/internal/command"
	"stringphone/internal/notename"
	"stringphone/ui/internal/look"
)

// Actions returns what the pointer can do to the object, in the order of command.CCAction.
func Actions() []string { return []string{"strike", "roll", "scratch"} }

const rippleLife = 600 * time.Millisecond

// Object is a modal object to strike at a point, roll on or scratch.
type Object struct {
	bow
	layout *Layout
	point  byte // the latest strike point sent
	hit    fyne.Position
	ripple time.Duration // left to run
}

// NewObject returns an object that follows layout.
func NewObject(shared *Shared, layout *Layout) *Object {
	o := &Object{bow: bow{monoNote: monoNote{Shared: shared}}, layout: layout}
	const help = "Click to strike, lower down for harder; the edge and the middle ring differently. " +
		"Drag to roll or scratch."
	o.init(o, shared, help, o.draw)
	return o
}

func (o *Object) press() {
	o.move()
	o.control(command.CCAction, byte(o.layout.Action+1))
	if o.layout.Action > 0 {
		o.startBowing()
	}
	const softest = 50
	o.noteOn(o.layout.Note, dataByte(softest+(127-softest)*look.Clamp01(o.at.Y/o.Size().Height)))
	o.hit, o.ripple = o.at, rippleLife
}

func (o *Object) move() {
	if o.down && !o.bowing {
		return // a strike keeps its first point
	}
	x := look.Clamp01(o.at.X / o.Size().Width)
	inward := 2 * min(x, 1-x) // 0 at an edge, 1 in the middle
	// The controller runs from 1 to 127, as 0 leaves the point to the preset.
	if point := 1 + dataByte(126*inward+0.5); point != o.point {
		o.point = point
		o.control(command.CCPoint, point)
	}
}

func (o *Object) release() {
	o.bow.release()
	o.point = 0
	o.control(command.CCPoint, 0)
	o.control(command.CCAction, 0)
}

// Tick implements Surface.
func (o *Object) Tick(elapsed time.Duration) bool {
	rippling := o.ripple > 0
	o.ripple = max(o.ripple-elapsed, 0)
	return o.bow.Tick(elapsed) || rippling
}

func (o *Object) draw(p *look.Pen, b look.Box) {
	p.Card(b, 5, look.Well)
	body := b.Inset(8, 4)
	labels, font := body.CutBottom(14), look.Font(look.Tiny, look.Faint)
	p.Text(labels, "edge", font)
	p.Text(labels, "middle", font.Centre())
	p.Text(labels, "edge", font.Right())

	var amplitude float32
	for _, note := range o.Feed.Notes[:o.Feed.NoteCount] {
		amplitude = max(amplitude, o.amplitude(int(note.Key)))
	}
	// The object is one bar, drawn in touching slices that bend like its first free modes.
	const slices = 96
	struck := float64(o.hit.X / b.W)
	bar := body.Centred(body.W, min(0.56*body.H, 160))
	bend := func(x float64) (offset float32) {
		for mode := 2.0; mode <= 4; mode++ {
			shape := math.Cos(mode*math.Pi*x) * math.Cos(mode*math.Pi*struck)
			offset += float32(shape * math.Sin(11*mode*o.Feed.Clock) / mode)
		}
		return offset * amplitude * bar.H * 0.3
	}
	fill := look.Hover.Mix(look.Faint, 0.25).Mix(look.Hands, 0.6*amplitude)
	for i := range slices {
		slice := bar.Column(i, slices, 0)
		slice.W++ // or rounding would leave lines between some
		slice.Y += bend((float64(i) + 0.5) / slices)
		p.Fill(slice, 0, fill)
	}
	const node = 0.224 // where the first mode of a free bar is still, and a cord holds it
	for _, x := range []float32{node, 1 - node} {
		p.Dot(bar.At(x, 0.5).AddXY(0, bend(float64(x))), min(bar.H/3, 14), look.Well)
	}
	name := look.Font(look.TextSize(bar.H/2.5, look.Body, 40), look.Bright).Strong().Centre()
	p.Text(bar, notename.Of(o.layout.Note), name)
	if age := 1 - float32(o.ripple)/float32(rippleLife); o.ripple > 0 && !o.bowing {
		diameter := min(16+120*age, 2*o.hit.Y, 2*(b.H-o.hit.Y))
		ring := look.Around(o.hit, diameter, diameter)
		p.Framed(ring, diameter/2, look.Voice.Alpha(0.3*(1-age)), look.Voice.Alpha(1-age))
	}
	if o.Hovered || o.pressed {
		centre := b.At(look.Clamp01(o.at.X/b.W), look.Clamp01(o.at.Y/b.H))
		p.Dot(centre, 14, look.Voice.Alpha(0.6).Or(o.pressed, look.Voice))
	}
}
