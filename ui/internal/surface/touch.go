package surface

import (
	"math"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"stringphone/internal/live"
	"stringphone/ui/internal/control"
	"stringphone/ui/internal/look"
)

// Surface is an instrument for the mouse.
type Surface interface {
	fyne.Widget
	// Tick lets time pass, and reports whether the surface is moving.
	Tick(elapsed time.Duration) bool
	// Lift ends any gesture, as if the button had been let go.
	Lift()
}

// player is what a surface does when touched. The point is in touch.at.
type player interface {
	fyne.Widget
	press()
	move()
	release()
}

const (
	speedSmoothing = 0.06 // s
	easySpeed      = 350  // units a second: a stroke that plays at the preset's own speed
)

// touch is the base of a Surface. It is both Mouseable and Draggable, or Fyne
// would send the button's release to whatever lies under the pointer.
type touch struct {
	control.Hint
	player  player
	at      fyne.Position
	pressed bool
	travel  float32 // since the last Tick
	speed   float32 // in easySpeeds
	wheel   control.Wheel
}

func (t *touch) init(self player, stage *Stage, help string, draw func(*look.Pen, look.Box)) {
	t.player, t.Hub, t.Help = self, stage.Hub, help
	t.Init(self, draw)
}

func (t *touch) follow(to fyne.Position) {
	t.travel += float32(math.Hypot(float64(to.X-t.at.X), float64(to.Y-t.at.Y)))
	t.at = to
}

// MouseIn implements desktop.Hoverable.
func (t *touch) MouseIn(e *desktop.MouseEvent) {
	t.at = e.Position
	t.Hint.MouseIn(e)
}

// MouseMoved implements desktop.Hoverable.
func (t *touch) MouseMoved(e *desktop.MouseEvent) {
	t.follow(e.Position)
	t.Hub.Changed()
}

// MouseDown implements desktop.Mouseable.
func (t *touch) MouseDown(e *desktop.MouseEvent) {
	if e.Button != desktop.MouseButtonPrimary {
		return
	}
	t.Lift()
	t.at, t.pressed = e.Position, true
	t.player.press()
	t.Hub.Changed()
}

// Dragged implements fyne.Draggable.
func (t *touch) Dragged(e *fyne.DragEvent) {
	if t.pressed {
		t.follow(e.Position)
		t.player.move()
		t.Hub.Changed()
	}
}

// MouseUp implements desktop.Mouseable.
func (t *touch) MouseUp(*desktop.MouseEvent) { t.Lift() }

// DragEnd implements fyne.Draggable.
func (t *touch) DragEnd() { t.Lift() }

// Lift implements Surface.
func (t *touch) Lift() {
	if t.pressed {
		t.pressed = false
		t.player.release()
		t.Hub.Changed()
	}
}

// Tick implements Surface.
func (t *touch) Tick(elapsed time.Duration) bool {
	if seconds := elapsed.Seconds(); seconds > 0 {
		t.speed += (t.travel/float32(seconds)/easySpeed - t.speed) * float32(-math.Expm1(-seconds/speedSmoothing))
		t.travel = 0
	}
	return t.pressed
}

// bow turns the speed of a drag, and a force set with the wheel, into controllers.
type bow struct {
	touch
	finger
	force  int  // notches from neutral
	moving bool // the controllers are away from neutral
	sent   byte // the latest speed
}

const forceNotches = 8 // from neutral to either end

// forceShare is the force from 0 to 1.
func (b *bow) forceShare() float32 { return 0.5 + float32(b.force)/(2*forceNotches) }

// speedByte goes by the square root, which gives slow strokes more of the range.
func (b *bow) speedByte() byte { return dataByte(neutral * float32(math.Sqrt(float64(b.speed)))) }

func (b *bow) startBowing() {
	b.moving, b.sent = true, b.speedByte()
	b.control(live.CCSpeed, b.sent)
	b.control(live.CCForce, dataByte(128*b.forceShare()))
}

func (b *bow) release() {
	b.lift()
	if b.moving {
		b.moving = false
		b.control(live.CCSpeed, neutral)
		b.control(live.CCForce, neutral)
	}
}

// Tick implements Surface.
func (b *bow) Tick(elapsed time.Duration) bool {
	active := b.touch.Tick(elapsed)
	if speed := b.speedByte(); b.moving && speed != b.sent {
		b.sent = speed
		b.control(live.CCSpeed, speed)
	}
	return active
}

// Scrolled implements fyne.Scrollable.
func (b *bow) Scrolled(e *fyne.ScrollEvent) {
	b.force = min(max(b.force+b.wheel.Notches(e), -forceNotches), forceNotches)
	if b.moving {
		b.control(live.CCForce, dataByte(128*b.forceShare()))
	}
	b.Stage.Hub.Changed()
}

// drawStick draws the pointer as a stick that is as opaque as its force.
func (b *bow) drawStick(p *look.Pen, stick look.Box) {
	if b.Hovered || b.pressed {
		p.Framed(stick, min(stick.W, stick.H)/2, look.Voice.Alpha(0.1+0.9*b.forceShare()), look.Voice)
	}
}
