// Package x11 puts the window inside a DAW's window, which Fyne cannot do.
package x11

/*
#cgo LDFLAGS: -lX11
#cgo CFLAGS: -Wall -Werror
#include <X11/Xlib.h>

static int event_type(XEvent *event) { return event->type; }
*/
import "C"

import (
	"errors"
	"unsafe"
)

// Frame is the editor's window and the host's, over a connection of its own. Use it on one thread.
type Frame struct {
	display     *C.Display
	own, parent C.Window // parent is 0 for an editor that floats
	inside      bool     // the pointer is over the editor
	clicked     bool     // a button has been down there since it last took the keyboard
}

// Open connects to the display. parent is the host's window, or 0.
func Open(parent uint32) (*Frame, error) {
	display := C.XOpenDisplay(nil)
	if display == nil {
		return nil, errors.New("the editor cannot open the X11 display")
	}
	return &Frame{display: display, parent: C.Window(parent)}, nil
}

// Take names the editor's window, once that exists.
func (f *Frame) Take(own uintptr) {
	f.own = C.Window(own)
	C.XSelectInput(f.display, f.own, C.EnterWindowMask|C.LeaveWindowMask)
	f.Fill()
}

// Size returns the size of the host's window in pixels.
func (f *Frame) Size() (width, height int) {
	parent := f.attributes(f.parent)
	return int(parent.width), int(parent.height)
}

// Fill keeps the editor inside the host's window and at its size, and gives it the keyboard on a click. Call it at
// each frame.
func (f *Frame) Fill() {
	f.followPointer()
	if f.parent == 0 || f.own == 0 {
		return
	}
	own, parent := f.attributes(f.own), f.attributes(f.parent)
	fills := own.x == 0 && own.y == 0 && own.width == parent.width && own.height == parent.height
	switch holder := f.holder(); {
	case holder == own.root && own.map_state == C.IsUnmapped:
		C.XReparentWindow(f.display, f.own, f.parent, 0, 0)
	case holder != f.parent: // a window manager has to let go of it first
		C.XWithdrawWindow(f.display, f.own, C.XScreenNumberOfScreen(own.screen))
	case own.map_state == C.IsUnmapped || !fills:
		C.XMoveResizeWindow(f.display, f.own, 0, 0, C.uint(parent.width), C.uint(parent.height))
		C.XMapWindow(f.display, f.own)
	case own.map_state != C.IsViewable:
	case f.ButtonDown():
		f.clicked = f.clicked || f.inside
	case f.clicked: // GLFW would take a change of focus for the end of a drag, so it waits for the button to rise
		f.clicked = false
		C.XSetInputFocus(f.display, f.own, C.RevertToParent, C.CurrentTime)
	}
	C.XFlush(f.display)
}

// ButtonDown reports whether a mouse button is down.
func (f *Frame) ButtonDown() bool {
	var root, child C.Window
	var rootX, rootY, x, y C.int
	var mask C.uint
	C.XQueryPointer(f.display, C.XDefaultRootWindow(f.display), &root, &child, &rootX, &rootY, &x, &y, &mask)
	return mask&(C.Button1Mask|C.Button2Mask|C.Button3Mask) != 0
}

func (f *Frame) followPointer() {
	for C.XPending(f.display) > 0 {
		var event C.XEvent
		C.XNextEvent(f.display, &event)
		if kind := C.event_type(&event); kind == C.EnterNotify || kind == C.LeaveNotify {
			f.inside = kind == C.EnterNotify
		}
	}
}

func (f *Frame) attributes(window C.Window) (attributes C.XWindowAttributes) {
	C.XGetWindowAttributes(f.display, window, &attributes)
	return attributes
}

// holder returns the window that the editor's lies in.
func (f *Frame) holder() C.Window {
	var root, parent C.Window
	var children *C.Window
	var count C.uint
	C.XQueryTree(f.display, f.own, &root, &parent, &children, &count)
	C.XFree(unsafe.Pointer(children))
	return parent
}
