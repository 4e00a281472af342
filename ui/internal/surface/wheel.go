package surface

import (
	"stringphone/midiin"
	"stringphone/ui/internal/look"
)

// Wheel is the pitch or the mod wheel beside the piano. It acts on the channel of the piano and
// the computer keys.
type Wheel struct {
	pointer
	shared   *Shared
	name     string
	send     func(position float32) midiin.Message
	rest     float32 // the position after a panic
	springs  bool    // it goes back to rest when it is let go
	position float32 // from 0 at the bottom to 1 at the top
	grip     float32 // position less the pointer's, so that a click does not move it
}

const wheelLabelHeight = 14

// NewBendWheel returns a pitch wheel, which springs back to its centre.
func NewBendWheel(shared *Shared) *Wheel {
	w := &Wheel{shared: shared, name: "Bend", rest: 0.5, position: 0.5, springs: true}
	w.send = func(position float32) midiin.Message {
		const steps = 1 << 14
		value := min(int(position*steps), steps-1)
		return midiin.PitchBend.On(keysChannel, byte(value&0x7f), byte(value>>7))
	}
	w.init(w, shared, "Drag up or down to bend the notes. It springs back.", w.draw)
	return w
}

// NewModWheel returns a mod wheel, which stays where it is left.
func NewModWheel(shared *Shared) *Wheel {
	w := &Wheel{shared: shared, name: "Mod"}
	w.send = func(position float32) midiin.Message {
		return midiin.ControlChange.On(keysChannel, ccModWheel, dataByte(127*position+0.5))
	}
	w.init(w, shared, "Drag up or down for the mod wheel. The Routing page says what it moves.", w.draw)
	return w
}

// Reset shows the wheel at rest, where a panic has put its controller.
func (w *Wheel) Reset() { w.position = w.rest }

// pointed returns the position that the pointer is at.
func (w *Wheel) pointed() float32 { return 1 - w.at.Y/(w.Size().Height-wheelLabelHeight) }

func (w *Wheel) press() { w.grip = w.position - w.pointed() }

func (w *Wheel) move() { w.turn(look.Clamp01(w.grip + w.pointed())) }

func (w *Wheel) release() {
	if w.springs {
		w.turn(w.rest)
	}
}

func (w *Wheel) turn(to float32) {
	if w.send(to) != w.send(w.position) {
		w.shared.Send(w.send(to))
	}
	w.position = to
}

func (w *Wheel) draw(p *look.Pen, b look.Box) {
	const thumbHeight = 10
	p.Text(b.CutBottom(wheelLabelHeight), w.name, look.Font(look.Tiny, look.Faint).Centre())
	b = b.Inset(3, 0)
	p.Framed(b, 5, look.Well, look.Hover)
	travel := b.Inset(3, 3+thumbHeight/2)
	thumb, rest := travel.At(0.5, 1-w.position), travel.At(0.5, 1-w.rest)
	moved := look.Box{X: travel.X, Y: min(thumb.Y, rest.Y), W: travel.W, H: max(thumb.Y-rest.Y, rest.Y-thumb.Y)}
	p.Fill(moved, 0, look.Hands.Alpha(0.35))
	ink := look.Faint.Or(w.Hovered, look.Bright).Or(w.position != w.rest, look.Hands)
	p.Fill(look.Around(thumb, travel.W, thumbHeight), 3, ink)
}
