package surface

import (
	"math"
	"time"

	"fyne.io/fyne/v2"

	"stringphone/internal/command"
	"stringphone/ui/internal/look"
)

// bow sends the speed of a drag, and a force set with the wheel, as MIDI controllers.
type bow struct {
	pointer
	monoNote
	force     int  // notches from neutral
	bowing    bool // the controllers are away from neutral
	sentSpeed byte // the latest speed
}

const forceNotches = 8 // from neutral to either end

// forceShare is the force from 0 to 1.
func (b *bow) forceShare() float32 { return 0.5 + float32(b.force)/(2*forceNotches) }

// speedByte returns the speed controller's value: the square root of the speed, which gives slow
// strokes more of the range.
func (b *bow) speedByte() byte { return dataByte(neutral * float32(math.Sqrt(float64(b.speed)))) }

func (b *bow) startBowing() {
	b.bowing, b.sentSpeed = true, b.speedByte()
	b.control(command.CCSpeed, b.sentSpeed)
	b.control(command.CCForce, dataByte(128*b.forceShare()))
}

func (b *bow) release() {
	b.noteOff()
	if b.bowing {
		b.bowing = false
		b.control(command.CCSpeed, neutral)
		b.control(command.CCForce, neutral)
	}
}

// Tick implements Surface.
func (b *bow) Tick(elapsed time.Duration) bool {
	active := b.pointer.Tick(elapsed)
	if speed := b.speedByte(); b.bowing && speed != b.sentSpeed {
		b.sentSpeed = speed
		b.control(command.CCSpeed, speed)
	}
	return active
}

// Scrolled implements fyne.Scrollable.
func (b *bow) Scrolled(e *fyne.ScrollEvent) {
	b.force = min(max(b.force+b.wheel.Notches(e), -forceNotches), forceNotches)
	if b.bowing {
		b.control(command.CCForce, dataByte(128*b.forceShare()))
	}
	b.Shared.Hub.Changed()
}

// drawStick draws the pointer as a stick, more opaque for a greater force.
func (b *bow) drawStick(p *look.Pen, stick look.Box) {
	if b.Hovered || b.pressed {
		p.Framed(stick, min(stick.W, stick.H)/2, look.Voice.Alpha(0.1+0.9*b.forceShare()), look.Voice)
	}
}
