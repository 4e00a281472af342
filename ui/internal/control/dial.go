package control

import (
	"fyne.io/fyne/v2"

	"stringphone/presets"
	"stringphone/ui/internal/look"
)

// NewDial returns a slider from 0 to 1 that is drawn as a ring above its name, as large as its box allows.
func NewDial(hub *Hub, param presets.Param, accent look.Color, value Binding) *Slider {
	param.Unit = percent
	s := &Slider{paramControl: newParamControl(hub, param, accent, value)}
	s.Init(s, s.drawDial)
	return s
}

func (s *Slider) drawDial(p *look.Pen, b look.Box) {
	const (
		sweep     = 270  // degrees from the least value to the greatest
		thickness = 0.22 // of the radius
	)
	label, labelInk := s.drawHighlight(p, b)
	b = b.Inset(4, 4)
	size := look.TextSize(min(b.H/7, b.W/7), look.Body, 30)
	diameter := min(b.W-8, b.H-1.3*size)
	b = b.Centred(b.W, diameter+1.3*size)
	ring := b.CutTop(diameter).Centred(diameter, diameter)
	angle := func(value float64) float32 { return sweep * (float32(s.param.Position(value)) - 0.5) }

	value := s.value.Get()
	p.Arc(ring, -sweep/2, sweep/2, thickness, look.Hover)
	p.Arc(ring, -sweep/2, max(angle(value), 4-sweep/2), thickness, s.tint())
	if routed, ok := s.routed(); ok {
		p.Arc(ring, angle(routed)-2, angle(routed)+2, thickness, look.Routed)
	}
	readout := Readout(s.param, value)
	if s.typing {
		readout = string(s.typed) + "|"
	} else if s.inactive() && !s.Hovered {
		readout = "Unused"
	}
	p.Text(ring, readout, look.Font(look.TextSize(diameter/5.5, look.Small, 32), look.Plain).Centre())
	b.Y -= diameter / 20 // into the gap of the ring
	font := look.Font(size, labelInk.Or(labelInk == look.Plain && !s.inactive(), look.Bright)).Strong().Centre()
	p.Text(b, label, font.Shrunk(label, b.W, look.Small))
	if s.learned() {
		p.Dot(fyne.NewPos(ring.X+ring.W, ring.Y+4), 7, look.Good)
	}
}
