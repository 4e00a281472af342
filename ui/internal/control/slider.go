package control

import (
	"math"
	"strings"
	"unicode"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"stringphone/presets"
	"stringphone/ui/internal/look"
)

const (
	dragTravel    = 200  // units of drag for the whole range, unless the slider is wider
	notchStep     = 0.02 // of the range, for a wheel's notch or an arrow key
	fineFactor    = 0.1  // of any movement, while Shift is down
	pageNotches   = 5    // notches for Page Up and Page Down
	maxTypedRunes = 16   // runes of typed text
)

// Slider sets a number. A drag moves it from where it is, so a click never
// makes the sound jump.
type Slider struct {
	paramControl
	position float64 // before rounding, so that fine movements add up
	typing   bool
	typed    []rune
}

// NewSlider returns a slider with the parameter's range, taper and unit.
func NewSlider(hub *Hub, param presets.Param, accent look.Color, value Binding) *Slider {
	s := &Slider{paramControl: newParamControl(hub, param, accent, value)}
	s.Init(s, s.draw)
	return s
}

func (s *Slider) draw(p *look.Pen, b look.Box) {
	value := s.value.Get()
	readout, ink := Readout(s.param, value), look.Bright
	if s.typing {
		readout, ink = string(s.typed)+"|", s.accent
		if unit, _ := shownUnit(s.param, value); !strings.ContainsFunc(readout, unicode.IsLetter) {
			readout += unit
		}
	}
	label, labelInk := s.drawHighlight(p, b)
	size := cellTextSize(b)
	b = b.Centred(b.W-2*cellMargin, min(b.H-2, 2*size+3))
	track := b.CutBottom(8).Centred(b.W, trackWidth)
	s.drawLine(p, b, label, readout, look.Font(size, labelInk), ink)
	const thumb = 9
	at := func(v float64) fyne.Position { return track.Inset(thumb/2, 0).At(float32(s.param.Position(v)), 0.5) }
	span := func(from, to float32, ink look.Color) {
		p.Fill(look.Box{X: min(from, to), Y: track.Y, W: max(to-from, from-to), H: track.H}, 0, ink)
	}
	origin := track.X
	if s.param.Min == -s.param.Max {
		origin = at(0).X
	}
	p.Fill(track, 0, look.Hover)
	span(origin, at(value).X, s.tint())
	if routed, ok := s.routed(); ok {
		span(at(value).X, at(routed).X, look.Routed.Alpha(0.7))
		p.Dot(at(value), thumb+4, look.Routed)
		p.Fill(look.Around(at(routed), 3, thumb+2), 0, look.Routed)
	}
	p.Dot(at(value), thumb, s.tint().Or(s.Hovered || s.focused, look.Bright))
}

func (s *Slider) valueAt(position float64) float64 {
	return roundDragged(s.param, s.param.At(position))
}

// move changes the value by a fraction of the slider's travel.
func (s *Slider) move(share float64) {
	if value := s.value.Get(); s.valueAt(s.position) != value {
		s.position = s.param.Position(value)
	}
	if Modifiers()&fyne.KeyModifierShift != 0 {
		share *= fineFactor
	}
	s.position = min(max(s.position+share, 0), 1)
	s.set(s.valueAt(s.position))
}

func (s *Slider) step(notches int) {
	if s.param.Integer {
		s.set(min(max(math.Round(s.value.Get())+float64(notches), s.param.Min), s.param.Max))
	} else if notches != 0 {
		s.move(float64(notches) * notchStep)
	}
}

// MouseDown implements desktop.Mouseable.
func (s *Slider) MouseDown(*desktop.MouseEvent) {
	s.endGesture()
	s.Hub.Canvas.Focus(s)
}

// MouseUp implements desktop.Mouseable.
func (s *Slider) MouseUp(*desktop.MouseEvent) {}

// Dragged implements fyne.Draggable: right and up both raise the value.
func (s *Slider) Dragged(e *fyne.DragEvent) {
	s.move(float64((e.Dragged.DX - e.Dragged.DY) / max(dragTravel, s.Size().Width)))
}

// DragEnd implements fyne.Draggable.
func (s *Slider) DragEnd() { s.endGesture() }

// DoubleTapped implements fyne.DoubleTappable.
func (s *Slider) DoubleTapped(*fyne.PointEvent) { s.setAsUndoStep(s.savedValue()) }

// TappedSecondary implements fyne.SecondaryTappable.
func (s *Slider) TappedSecondary(*fyne.PointEvent) {
	s.showMenu(fyne.NewMenuItem("Type a value", func() {
		s.Hub.Canvas.Focus(s)
		s.startTyping()
	}))
}

// Scrolled implements fyne.Scrollable.
func (s *Slider) Scrolled(e *fyne.ScrollEvent) { s.step(s.wheel.Notches(e)) }

// FocusLost implements fyne.Focusable.
func (s *Slider) FocusLost() {
	s.finishTyping()
	s.endGesture()
	s.paramControl.FocusLost()
}

// KeyDown implements desktop.Keyable. A player who hits a digit or a comma by mistake starts typed
// entry, so any letter that cannot be part of the value ends it and plays its note.
func (s *Slider) KeyDown(e *fyne.KeyEvent) {
	if s.typing && isLetter(e.Name) {
		s.typing = continuesUnit(s.param, string(s.typed)+string(e.Name))
	}
	if !s.typing {
		s.paramControl.KeyDown(e)
	}
}

// TypedRune implements fyne.Focusable: the first character of a number starts typed entry.
func (s *Slider) TypedRune(r rune) {
	if !s.typing && !s.keyPlayedNote && strings.ContainsRune("0123456789-+.,", r) {
		s.startTyping()
	}
	if s.typing && len(s.typed) < maxTypedRunes {
		s.typed = append(s.typed, r)
		s.Hub.Changed()
	}
}

// TypedKey implements fyne.Focusable.
func (s *Slider) TypedKey(e *fyne.KeyEvent) {
	defer s.Hub.Changed()
	if s.typing {
		switch {
		case isEnter(e.Name):
			s.finishTyping()
		case e.Name == fyne.KeyEscape:
			s.typing = false
		case e.Name == fyne.KeyBackspace:
			s.typed = s.typed[:max(len(s.typed)-1, 0)]
		}
		return
	}
	switch e.Name {
	case fyne.KeyReturn, fyne.KeyEnter:
		s.startTyping()
	case fyne.KeyPageUp:
		s.step(pageNotches)
	case fyne.KeyPageDown:
		s.step(-pageNotches)
	case fyne.KeyDelete:
		s.setAsUndoStep(s.savedValue())
	default:
		s.step(arrowDirection(e.Name))
	}
}

func (s *Slider) startTyping() {
	s.typing, s.typed = true, nil
	s.Hub.Changed()
}

func (s *Slider) finishTyping() {
	typed := s.typing && len(s.typed) > 0
	s.typing = false
	if !typed {
		return
	}
	if value, err := parseTyped(s.param, string(s.typed), s.value.Get()); err != nil {
		s.Hub.Complain(err)
	} else {
		s.setAsUndoStep(value)
	}
}
