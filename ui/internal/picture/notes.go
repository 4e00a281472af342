package picture

import (
	"math"
	"strconv"
)

// NoteName names a MIDI key, with middle C as C4.
func NoteName(key int) string {
	names := [12]string{"C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"}
	return names[(key%12+12)%12] + strconv.Itoa(key/12-1)
}

// KeyOf returns the equal-tempered key, with its fraction, of a frequency in Hz.
func KeyOf(frequency float64) float64 { return 69 + 12*math.Log2(frequency/440) }
