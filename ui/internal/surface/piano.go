package surface

import (
	"slices"

	"fyne.io/fyne/v2"

	"stringphone/internal/notename"
	"stringphone/ui/internal/look"
)

// The 88 keys of a piano.
const (
	lowestKey  = 21
	highestKey = 108
	whiteKeys  = 52
)

// Piano plays with the mouse and lights the notes from any source.
type Piano struct {
	pointer
	shared   *Shared
	keyboard *Keyboard
	key      int // held by the mouse; 0 for none
}

// NewPiano returns a piano that marks the keys which keyboard plays.
func NewPiano(shared *Shared, keyboard *Keyboard) *Piano {
	p := &Piano{shared: shared, keyboard: keyboard}
	const help = "Click a key, lower down for louder. The lettered keys are on your computer keyboard; Space sustains."
	p.init(p, shared, help, p.draw)
	return p
}

func isBlack(key int) bool { return slices.Contains([]int{1, 3, 6, 8, 10}, key%12) }

// KeyBox returns the place of a key from 21 to 108.
func (p *Piano) KeyBox(key int) look.Box {
	const firstWhite = 12 // A0, in white keys from MIDI's lowest C
	// Each key's centre in its octave, in white keys.
	centres := [12]float32{0.5, 0.92, 1.5, 2.08, 2.5, 3.5, 3.9, 4.5, 5, 5.5, 6.1, 6.5}
	b := p.Bounds()
	white := b.W / whiteKeys
	centre := (float32(key/12*7-firstWhite) + centres[key%12]) * white
	b.H = min(b.H, 9*white)
	b.Y = (p.Size().Height - b.H) / 2
	if isBlack(key) {
		return look.Box{X: centre - 0.32*white, Y: b.Y, W: 0.64*white - 1, H: 0.6 * b.H}
	}
	return look.Box{X: centre - white/2, Y: b.Y, W: white, H: b.H}
}

// keyAt returns the key at a point, or 0.
func (p *Piano) keyAt(point fyne.Position) (found int) {
	for key := lowestKey; key <= highestKey; key++ {
		if p.KeyBox(key).Contains(point) && (found == 0 || isBlack(key)) {
			found = key
		}
	}
	return found
}

func (p *Piano) press() { p.move() }

func (p *Piano) move() {
	key := p.keyAt(p.at)
	if key == p.key {
		return
	}
	p.release()
	p.key = key
	if key != 0 {
		const softest = 45
		box := p.KeyBox(key)
		p.shared.press(key, dataByte(softest+(127-softest)*(p.at.Y-box.Y)/box.H))
	}
}

func (p *Piano) release() {
	if p.key != 0 {
		p.shared.release(p.key)
		p.key = 0
	}
}

func (p *Piano) draw(pen *look.Pen, _ look.Box) {
	for _, black := range []bool{false, true} {
		for key := lowestKey; key <= highestKey; key++ {
			if isBlack(key) == black {
				p.drawKey(pen, key)
			}
		}
	}
}

func (p *Piano) drawKey(pen *look.Pen, key int) {
	box, letter := p.KeyBox(key), p.keyboard.letter(key)
	fill, ink := look.Ivory.Mix(look.Plain, 0.45).Or(letter != "", look.Bright), look.Hover
	if isBlack(key) {
		fill, ink = look.Backdrop.Or(letter != "", look.Raised), look.Plain
	} else {
		box.W--
	}
	switch {
	case p.shared.Feed.KeysDown[key] || p.shared.holdCount[key] > 0:
		fill, ink = look.Hands, look.Well
	case p.shared.sustained(key):
		fill, ink = look.Hands.Mix(look.Well, 0.25), look.Well
	default:
		fill = fill.Mix(look.Hands, 0.7*p.shared.amplitude(key))
	}
	pen.Fill(box, 0, fill)
	box = box.Inset(-2, 2)
	const twoLines = 66 // the height from which a white key has room for its letter and its name
	if !isBlack(key) && (box.H >= twoLines || letter == "") {
		name := box.CutBottom(13)
		if key%12 == 0 {
			pen.Text(name, notename.Of(key), look.Font(look.Tiny, look.Hover).Centre())
		}
	}
	pen.Text(box.CutBottom(14), letter, look.Font(look.Tiny, ink).Centre().Strong())
}
