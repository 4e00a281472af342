// Package look holds the window's colours, theme and icon, and the pen with
// which every widget draws itself.
package look

import "image/color"

// Color is red, green, blue and opacity, a byte each, not premultiplied.
type Color uint32

// The colours, by role.
const (
	Clear Color = 0

	Backdrop Color = 0x0e1116ff
	Well     Color = 0x11151bff // behind pictures and surfaces
	Panel    Color = 0x1a1f28ff
	Raised   Color = 0x272e3aff
	Hover    Color = 0x343d4dff
	Grid     Color = 0x212732ff

	Bright Color = 0xeef1f6ff
	Plain  Color = 0xaab3c2ff
	Faint  Color = 0x7d8798ff

	Voice  Color = 0xffb259ff // whatever comes from the microphone
	Hands  Color = 0x4fd6c4ff // whatever the keys play
	Effect Color = 0xa3a8ffff
	Routed Color = 0xff7ac8ff // whatever a routing moves
	Good   Color = 0x74d98aff
	Alarm  Color = 0xff6b66ff

	Ivory Color = 0xdde2eaff
)

// RGBA implements color.Color.
func (c Color) RGBA() (r, g, b, a uint32) { return c.NRGBA().RGBA() }

// NRGBA returns the colour's four bytes.
func (c Color) NRGBA() color.NRGBA {
	return color.NRGBA{R: uint8(c >> 24), G: uint8(c >> 16), B: uint8(c >> 8), A: uint8(c)}
}

// Alpha returns the colour at an opacity from 0 to 1.
func (c Color) Alpha(opacity float32) Color {
	return c&^0xff | Color(Clamp01(opacity)*0xff)
}

// Mix returns the colour that lies a share of the way from c to other.
func (c Color) Mix(other Color, share float32) Color {
	var mixed Color
	for shift := 0; shift < 32; shift += 8 {
		from, to := float32(c>>shift&0xff), float32(other>>shift&0xff)
		mixed |= Color(from+(to-from)*Clamp01(share)) << shift
	}
	return mixed
}

// Or returns other when the condition holds, and c otherwise.
func (c Color) Or(condition bool, other Color) Color {
	if condition {
		return other
	}
	return c
}

// Clamp01 limits x to the range from 0 to 1. NaN becomes 0.
func Clamp01(x float32) float32 {
	if x > 0 {
		return min(x, 1)
	}
	return 0
}
