package control

import (
	"cmp"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"stringphone/ui/internal/look"
)

// Face is how a Button looks at present.
type Face struct {
	Text     string
	Icon     fyne.Resource
	Lit      look.Color // fills the button, unless Clear
	Flat     bool       // no fill until the pointer is on it
	Disabled bool
	Ink      look.Color          // of the text, in place of the usual colour, unless Clear
	Tint     fyne.ThemeColorName // of the icon, in place of the usual colour, unless empty
	TextSize float32             // look.Body if 0; the icon grows with it
	menu     bool
}

// Button does one thing when clicked.
type Button struct {
	focusable
	Face
	// Update, if set, revises the Face before each drawing.
	Update func(*Face)
	action func()
}

// NewButton returns a button with a text, an icon or both.
func NewButton(hub *Hub, face Face, help string, action func()) *Button {
	b := &Button{Face: face, action: action}
	b.Hub, b.Help = hub, help
	b.Init(b, b.draw)
	return b
}

// NewMenu returns a button that opens a menu.
func NewMenu(hub *Hub, text, help string, items func() []*fyne.MenuItem) *Button {
	b := NewButton(hub, Face{Text: text, menu: true}, help, nil)
	b.action = func() { hub.ShowMenu(b, items()) }
	return b
}

// NewPicker returns a button that shows a choice and opens a menu of others.
func NewPicker(hub *Hub, help string, chosen func() string, items func() []*fyne.MenuItem) *Button {
	return NewMenu(hub, "", help, items).With(func(f *Face) { f.Text = chosen() })
}

// With sets Update, and returns the button.
func (b *Button) With(update func(*Face)) *Button {
	b.Update = update
	return b
}

// ButtonHeight is the usual height of a Button.
const ButtonHeight = 28

const (
	iconSize     = 16
	buttonMargin = 10
)

func (b *Button) face() Face {
	if b.Update != nil {
		b.Update(&b.Face)
	}
	return b.Face
}

func (f Face) font() look.TextStyle { return look.Font(cmp.Or(f.TextSize, look.Body), 0) }

func (f Face) iconSize() float32 { return iconSize * max(f.TextSize/look.Body, 1) }

func (f Face) contentWidth() float32 {
	width := f.font().Width(f.Text)
	if f.Icon != nil || f.menu {
		width += f.iconSize()
		if f.Text != "" {
			width += 4
		}
	}
	return width
}

// Width returns the width that shows the button's face whole.
func (b *Button) Width() float32 { return b.face().contentWidth() + 2*buttonMargin }

// Label returns the button's text.
func (b *Button) Label() string { return b.face().Text }

func (b *Button) draw(p *look.Pen, box look.Box) {
	face := b.face()
	fill, ink, tint := look.Raised.Or(face.Flat, look.Clear), cmp.Or(face.Ink, look.Bright),
		cmp.Or(face.Tint, theme.ColorNameForeground)
	switch {
	case face.Disabled:
		fill, ink, tint = fill.Or(!face.Flat, look.Grid), look.Faint, theme.ColorNameDisabled
	case face.Lit != look.Clear:
		fill = face.Lit.Or(b.Hovered, face.Lit.Mix(look.Bright, 0.3))
		ink, tint = look.Well, theme.ColorNameForegroundOnPrimary
	case b.Hovered:
		fill = look.Hover
	}
	if fill != look.Clear || b.focused {
		p.Framed(box, 6, fill, b.outline())
	}
	size, font := face.iconSize(), face.font()
	if face.menu {
		box = box.Inset(buttonMargin-2, 0)
		p.Icon(box.CutRight(size).Centred(size, size), theme.MenuDropDownIcon(), tint)
	} else {
		box = box.Centred(min(face.contentWidth(), max(box.W-4, size)), box.H)
	}
	if face.Icon != nil {
		p.Icon(box.CutLeft(size).Centred(size, size), face.Icon, tint)
		box.CutLeft(4)
	}
	font.Color = ink
	p.Text(box, face.Text, font.Shrunk(face.Text, box.W, max(0.8*font.Size, look.Tiny)))
}

// Tapped implements fyne.Tappable.
func (b *Button) Tapped(*fyne.PointEvent) {
	b.unfocusOthers()
	if !b.face().Disabled {
		b.action()
		b.Hub.Changed()
	}
}

// TypedKey implements fyne.Focusable. Space is the sustain pedal, so only Enter presses.
func (b *Button) TypedKey(e *fyne.KeyEvent) {
	if isEnter(e.Name) {
		b.Tapped(nil)
	}
}
