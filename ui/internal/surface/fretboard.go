package surface

import (
	"math"
	"slices"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"stringphone/internal/command"
	"stringphone/internal/notename"
	"stringphone/ui/internal/control"
	"stringphone/ui/internal/look"
)

const frets = 15

// Fretboard is the saber's surface. The speed of the pointer as it lands sets
// the dynamics, its direction picks up or down, and a drag slides along and across the strings.
type Fretboard struct {
	pointer
	monoNote
	layout   *Layout
	course   int    // the index of the string being played
	strummed []int  // keys held by a strum
	lastKeys [6]int // the key that each string last played
	stroke   byte   // the last value sent of the controller for the pick's direction
	modWheel int    // the controller's value
}

// NewFretboard returns a fretboard that follows layout.
func NewFretboard(shared *Shared, layout *Layout) *Fretboard {
	f := &Fretboard{monoNote: monoNote{Shared: shared}, layout: layout}
	const help = "Click to pluck, up or down as the pointer moves. Drag to slide, Shift-drag to strum. " +
		"The wheel is the mod wheel."
	f.init(f, shared, help, f.draw)
	return f
}

// grid returns the number of strings, and of playing positions along each.
func (f *Fretboard) grid() (courses, places int) {
	if f.layout.Novice {
		return 2, len(Scales()[f.layout.Scale].Steps) + 1
	}
	return len(f.layout.Strings), frets + 1
}

func (f *Fretboard) keyOf(course, place int) int {
	if f.layout.Novice {
		return f.layout.degree(place) + 12*course
	}
	return f.layout.Strings[course] + place
}

func (f *Fretboard) pointed() (course, place int) {
	courses, places := f.grid()
	return cellAt(1-f.at.Y/f.Size().Height, courses), cellAt(f.at.X/f.Size().Width, places)
}

func (f *Fretboard) strokeVelocity() byte {
	const still = 64 // the velocity from a pointer at rest
	return dataByte(still + still/2*float32(math.Sqrt(float64(f.speed))))
}

// The values of command.CCPoint, which is the pick's direction on the saber.
const (
	presetStroke = 0
	upStroke     = 1   // saber.direction is 0
	downStroke   = 117 // saber.direction is 0.9
)

// pick sets the direction of the next pluck.
func (f *Fretboard) pick(stroke byte) {
	if stroke != f.stroke {
		f.stroke = stroke
		f.control(command.CCPoint, stroke)
	}
}

func strokeOf(rising bool) byte {
	if rising {
		return upStroke
	}
	return downStroke
}

func (f *Fretboard) press() {
	const moving = 0.15 // the least speed that has a direction
	if f.speed >= moving {
		f.pick(strokeOf(f.rising))
	}
	course, place := f.pointed()
	f.course, f.lastKeys[course] = course, f.keyOf(course, place)
	f.noteOn(f.lastKeys[course], f.strokeVelocity())
}

func (f *Fretboard) move() {
	course, place := f.pointed()
	if control.Modifiers()&fyne.KeyModifierShift != 0 {
		f.strum(course, place)
		return
	}
	f.lastKeys[f.course] = 0
	f.course, f.lastKeys[course] = course, f.keyOf(course, place)
	f.slide(f.lastKeys[course])
}

// strum plucks each string after the current one up to another, at one position, and leaves them
// all held.
func (f *Fretboard) strum(to, place int) {
	for f.course != to {
		f.pick(strokeOf(to > f.course))
		f.course += max(min(to-f.course, 1), -1)
		f.strummed, f.down = append(f.strummed, f.key), false
		f.lastKeys[f.course] = f.keyOf(f.course, place)
		f.noteOn(f.lastKeys[f.course], f.strokeVelocity())
	}
}

func (f *Fretboard) release() {
	f.noteOff()
	for _, key := range f.strummed {
		f.key, f.down = key, true
		f.noteOff()
	}
	f.strummed = nil
	f.pick(presetStroke)
}

// Scrolled implements fyne.Scrollable.
func (f *Fretboard) Scrolled(e *fyne.ScrollEvent) {
	const step = 8
	f.modWheel = min(max(f.modWheel+step*f.wheel.Notches(e), 0), 127)
	f.control(ccModWheel, byte(f.modWheel))
}

// MouseOut implements desktop.Hoverable.
func (f *Fretboard) MouseOut() {
	if f.modWheel != 0 {
		f.modWheel = 0
		f.control(ccModWheel, 0)
	}
	f.pointer.MouseOut()
}

func (f *Fretboard) draw(p *look.Pen, b look.Box) {
	courses, places := f.grid()
	p.Card(b, 5, look.Well)
	for place := 1; place < places; place++ {
		fret := b.Column(place, places, 0)
		if f.layout.Novice {
			p.Fill(fret.CutLeft(1), 0, look.Hover)
		} else {
			drawFret(p, fret, place)
		}
	}
	pointedCourse, pointedPlace := f.pointed()
	var shown [128]bool
	for course := courses - 1; course >= 0; course-- {
		row := b.Row(courses-1-course, courses, 0)
		f.drawString(p, row, course)
		for place := range places {
			key, centre := f.keyOf(course, place), row.Column(place, places, 0).At(0.5, 0.5)
			pointed := (f.Hovered || f.pressed) && course == pointedCourse && place == pointedPlace
			// A key from another source shows at its lowest fret, and one played here shows where it was played.
			lit := (f.Feed.KeysDown[key] || f.sustained(key)) && !shown[key]
			if f.pressed && slices.Contains(f.lastKeys[:], key) {
				lit = f.lastKeys[course] == key && (f.Feed.KeysDown[key] || pointed)
			}
			shown[key] = true
			if lit || pointed || place == 0 || f.layout.Novice {
				tag := look.Around(centre, 34, min(row.H-1, 22))
				p.Fill(tag, tag.H/2, look.Raised.Or(pointed, look.Hover).Or(lit, look.Hands))
				p.Text(tag, notename.Of(key), look.Font(look.Tiny, look.Bright.Or(lit, look.Well)).Centre())
				if pointed && f.stroke != presetStroke {
					f.drawStroke(p, centre.AddXY(tag.W/2+tag.H/2, 0), tag.H)
				}
			}
		}
	}
}

// drawStroke draws an arrow in the direction of the pick.
func (f *Fretboard) drawStroke(p *look.Pen, centre fyne.Position, size float32) {
	arrow := theme.MoveDownIcon()
	if f.stroke == upStroke {
		arrow = theme.MoveUpIcon()
	}
	p.Icon(look.Around(centre, size, size), arrow, theme.ColorNameWarning)
}

func drawFret(p *look.Pen, b look.Box, fret int) {
	if fret == 1 {
		p.Fill(b.CutLeft(4), 0, look.Plain)
	} else {
		p.Fill(b.CutLeft(2), 0, look.Hover)
	}
	switch fret {
	case 3, 5, 7, 9:
		p.Dot(b.At(0.5, 0.5), 9, look.Faint)
	case 12:
		p.Dot(b.At(0.5, 1.0/3), 9, look.Faint)
		p.Dot(b.At(0.5, 2.0/3), 9, look.Faint)
	default:
		return
	}
	label := look.Around(b.At(1, 5.0/6).SubtractXY(10, 0), 16, 12)
	p.Text(label, strconv.Itoa(fret), look.Font(look.Tiny, look.Faint).Centre())
}

func (f *Fretboard) drawString(p *look.Pen, row look.Box, course int) {
	thickness, amplitude := float32(3-course/2), f.amplitude(f.lastKeys[course])
	if amplitude > 0 {
		flutter := 0.8 + 0.2*float32(math.Sin(50*f.Feed.Clock+float64(course)))
		p.Fill(row.Centred(row.W, thickness+min(row.H, 16)*amplitude*flutter), 0, look.Hands.Alpha(0.25))
	}
	p.Fill(row.Centred(row.W, thickness), 0, look.Faint.Mix(look.Hands, 2*amplitude))
}
