package look

import (
	"sort"
	"strings"

	"fyne.io/fyne/v2"

	"stringphone/internal/file/textfile"
)

// The sizes of text.
const (
	Tiny    = 10
	Small   = 11.5
	Body    = 13
	Heading = 16
)

// TextSize returns a size between two limits. It is a whole number, as Fyne keeps the letters of every size.
func TextSize(wanted, smallest, largest float32) float32 {
	return min(max(round(wanted), smallest), largest)
}

// lineSpacing is the distance between lines, in text sizes.
const lineSpacing = 1.45

// TextStyle is the size, colour, weight and alignment of text.
type TextStyle struct {
	Size  float32
	Color Color
	Bold  bool
	Align fyne.TextAlign
}

// Font returns a style of regular weight, aligned to the left.
func Font(size float32, c Color) TextStyle { return TextStyle{Size: size, Color: c} }

// Prose returns the style of running text.
func Prose() TextStyle { return Font(Body, Plain) }

// Strong returns the style in bold.
func (t TextStyle) Strong() TextStyle { t.Bold = true; return t }

// Centre returns the style centred.
func (t TextStyle) Centre() TextStyle { t.Align = fyne.TextAlignCenter; return t }

// Right returns the style aligned to the right.
func (t TextStyle) Right() TextStyle { t.Align = fyne.TextAlignTrailing; return t }

// Shrunk returns the style at the largest size at which a text fits a width, down to smallest.
func (t TextStyle) Shrunk(text string, width, smallest float32) TextStyle {
	for t.Size > smallest && t.Width(text) > width {
		t.Size = max(t.Size-max(round(t.Size/12), 1)/2, smallest)
	}
	return t
}

// Leading is the height of one line of a paragraph.
func (t TextStyle) Leading() float32 { return round(t.Size * lineSpacing) }

// Width measures a line of text.
func (t TextStyle) Width(text string) float32 { return t.measure(text).Width }

func (t TextStyle) measure(text string) fyne.Size {
	return fyne.MeasureText(text, t.Size, fyne.TextStyle{Bold: t.Bold})
}

// runesThatFit returns how many runes fit in a width, with a suffix after them.
func (t TextStyle) runesThatFit(runes []rune, suffix string, width float32) int {
	limit := min(len(runes), int(max(width, 0))) // no letter is under a unit wide
	return sort.Search(limit, func(n int) bool { return t.Width(string(runes[:n+1])+suffix) > width })
}

// Wrap breaks text into lines no wider than width: after a space or a
// slash, or inside a word if it must.
func (t TextStyle) Wrap(text string, width float32) []string {
	var lines []string
	for rest := []rune(textfile.Printable(text)); len(rest) > 0; {
		line := string(rest[:max(t.runesThatFit(rest, "", width), 1)])
		if gap := strings.LastIndexAny(line, ` /\`); gap > 0 && len([]rune(line)) < len(rest) {
			line = line[:gap+1]
		}
		lines, rest = append(lines, line), rest[len([]rune(line)):]
	}
	return lines
}

// Text draws one line in the middle of a box's height, cut short with an
// ellipsis if it is too long, and returns its width.
func (p *Pen) Text(b Box, text string, t TextStyle) float32 {
	if text == "" {
		return 0
	}
	const longest = 1000 // bytes: more than any screen shows, and quick to measure
	text = textfile.Printable(text[:min(len(text), longest)])
	size := t.measure(text)
	if size.Width > b.W+0.5 {
		runes := []rune(text)
		text = strings.TrimRight(string(runes[:t.runesThatFit(runes, "…", b.W)]), " ") + "…"
		size = t.measure(text)
	}
	switch t.Align {
	case fyne.TextAlignCenter:
		b.X += (b.W - size.Width) / 2
	case fyne.TextAlignTrailing:
		b.X += b.W - size.Width
	}
	shape := p.texts.next()
	update(p, &shape.Text, text)
	update(p, &shape.TextSize, t.Size)
	update(p, &shape.TextStyle.Bold, t.Bold)
	if shape.Color != t.Color {
		shape.Color, p.changed = t.Color, true
	}
	p.Place(shape, Box{b.X, b.Y + (b.H-size.Height)/2, round(size.Width), float32(int(size.Height))})
	return size.Width
}

// Paragraph draws wrapped text at the top of a box, and cuts that part from it.
// What does not fit ends in an ellipsis.
func (p *Pen) Paragraph(b *Box, text string, t TextStyle) {
	const longest = 4000 // bytes
	lines := t.Wrap(text[:min(len(text), longest)], b.W)
	for i, line := range lines {
		if b.H < 2*t.Leading() {
			p.Text(b.CutTop(t.Leading()), strings.Join(lines[i:], ""), t)
			return
		}
		p.Text(b.CutTop(t.Leading()), strings.TrimRight(line, " "), t)
	}
}
