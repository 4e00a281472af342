package surface

import (
	"math"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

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
