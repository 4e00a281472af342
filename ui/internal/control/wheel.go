package control

import "fyne.io/fyne/v2"

// Wheel turns scrolling into whole notches, however finely it arrives.
type Wheel struct{ remainder float32 }

// Notches returns how many notches up a scroll event completes.
func (w *Wheel) Notches(e *fyne.ScrollEvent) int {
	const notch = 25 // Fyne's units for one click of a mouse wheel
	// Fyne turns the wheel sideways while Shift is down.
	w.remainder += (e.Scrolled.DY + e.Scrolled.DX) / notch
	whole := int(w.remainder)
	w.remainder -= float32(whole)
	return whole
}
