package surface

import (
	"stringphone/internal/notename"
	"stringphone/ui/internal/look"
)

const (
	wallZones   = 8
	bowVelocity = 100
)

// Wall is the friction wall: zones of a scale from floor to top, bowed by dragging.
type Wall struct {
	bow
	layout *Layout
}

// NewWall returns a wall that follows layout.
func NewWall(shared *Shared, layout *Layout) *Wall {
	w := &Wall{bow: bow{monoNote: monoNote{Shared: shared}}, layout: layout}
	const help = "Hold the button and rub from side to side: faster is louder, higher is a higher note. " +
		"The wheel sets the force."
	w.init(w, shared, help, w.draw)
	return w
}

func (w *Wall) pointedKey() int { return w.layout.degree(cellAt(1-w.at.Y/w.Size().Height, wallZones)) }

func (w *Wall) press() {
	w.startBowing()
	w.noteOn(w.pointedKey(), bowVelocity)
}

func (w *Wall) move() { w.slide(w.pointedKey()) }

func (w *Wall) draw(p *look.Pen, b look.Box) {
	const bricks = 9
	for zone := range wallZones {
		key, row := w.layout.degree(zone), b.Row(wallZones-1-zone, wallZones, 1)
		held := w.Feed.KeysDown[key] || w.down && w.key == key
		fill := look.Raised.Mix(look.Hover, float32(zone)/wallZones).Or(held, look.Hover.Mix(look.Hands, 0.2))
		p.Fill(row, 0, fill.Mix(look.Hands, 0.8*w.amplitude(key)))
		for joint := 1; joint < bricks+zone%2; joint++ {
			x := row.At((float32(joint)-float32(zone%2)/2)/bricks, 0).X
			p.Fill(look.Box{X: x, Y: row.Y, W: 1, H: row.H}, 0, look.Panel)
		}
		p.Text(row.Inset(8, 0), notename.Of(key), look.Font(look.Tiny, look.Plain.Or(held, look.Bright)))
	}
	w.drawStick(p, look.Around(b.At(look.Clamp01(w.at.X/b.W), look.Clamp01(w.at.Y/b.H)), 56, 8))
}
