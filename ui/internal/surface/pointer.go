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
	// EndGesture ends any gesture, as if the button had been let go.
	EndGesture()
}

// gestureHandler is what a surface does with the mouse button. The position is in pointer.at.
type gestureHandler interface {
	fyne.Widget
	press()
	move()
	release()
}

const (
	speedSmoothing = 0.06 // s
	nominalSpeed   = 350  // units a second: a stroke that plays at the preset's own speed
)

// pointer is the base of a Surface, and tracks the mouse's position and speed. It is both Mouseable
// and Draggable, or Fyne would send the button's release to whatever lies under the pointer.
type pointer struct {
	control.HelpArea
	handler gestureHandler
	at      fyne.Position
	pressed bool
	travel  float32 // the distance moved since the last Tick
	speed   float32 // smoothed, as a multiple of nominalSpeed
	rising  bool    // its last movement up or down was up
	wheel   control.Wheel
}

func (t *pointer) init(self gestureHandler, shared *Shared, help string, draw func(*look.Pen, look.Box)) {
	t.handler, t.Hub, t.Help = self, shared.Hub, help
	t.Init(self, draw)
}

func (t *pointer) follow(to fyne.Position) {
	t.travel += float32(math.Hypot(float64(to.X-t.at.X), float64(to.Y-t.at.Y)))
	if to.Y != t.at.Y {
		t.rising = to.Y < t.at.Y
	}
	t.at = to
}

// MouseIn implements desktop.Hoverable.
func (t *pointer) MouseIn(e *desktop.MouseEvent) {
	t.at = e.Position
	t.HelpArea.MouseIn(e)
}

// MouseMoved implements desktop.Hoverable.
func (t *pointer) MouseMoved(e *desktop.MouseEvent) {
	t.follow(e.Position)
	t.Hub.Changed()
}

// MouseDown implements desktop.Mouseable.
func (t *pointer) MouseDown(e *desktop.MouseEvent) {
	if e.Button != desktop.MouseButtonPrimary {
		return
	}
	t.EndGesture()
	t.at, t.pressed = e.Position, true
	t.handler.press()
	t.Hub.Changed()
}

// Dragged implements fyne.Draggable.
func (t *pointer) Dragged(e *fyne.DragEvent) {
	if t.pressed {
		t.follow(e.Position)
		t.handler.move()
		t.Hub.Changed()
	}
}

// MouseUp implements desktop.Mouseable.
func (t *pointer) MouseUp(*desktop.MouseEvent) { t.EndGesture() }

// DragEnd implements fyne.Draggable.
func (t *pointer) DragEnd() { t.EndGesture() }

// EndGesture implements Surface.
func (t *pointer) EndGesture() {
	if t.pressed {
		t.pressed = false
		t.handler.release()
		t.Hub.Changed()
	}
}

// Tick implements Surface.
func (t *pointer) Tick(elapsed time.Duration) bool {
	if seconds := elapsed.Seconds(); seconds > 0 {
		t.speed += (t.travel/float32(seconds)/nominalSpeed - t.speed) * float32(-math.Expm1(-seconds/speedSmoothing))
		t.travel = 0
	}
	return t.pressed
}
