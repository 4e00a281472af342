package picture

import "math"

// KeyOf returns the equal-tempered key, with its fraction, of a frequency in Hz.
func KeyOf(frequency float64) float64 { return 69 + 12*math.Log2(frequency/440) }
