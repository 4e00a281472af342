package child

import (
	"math"
	"sync/atomic"

	"stringphone/internal/backing"
)

// The test tone is a beep on the left, and then a higher one on the right.
const (
	leftBeepHz, rightBeepHz = 440, 660
	beepSeconds             = 0.6  // each, with its fades
	beepFadeSeconds         = 0.05 // at each end
	beepAmplitude           = 0.125
)

// trackWithTone adds the test tone to the backing track. So the tone passes by the preset, which
// may be the reason for a silence, but not by the master volume or the limiter.
type trackWithTone struct {
	*backing.Player
	rate   float64
	wanted atomic.Bool
	left   int // frames of the tone that are still to play; the audio thread's own
}

// Mix implements engine.Track. A tone that is asked for while one plays is dropped.
func (t *trackWithTone) Mix(left, right []float32) {
	t.Player.Mix(left, right)
	beepFrames := int(beepSeconds * t.rate)
	asked := t.wanted.Swap(false)
	if asked && t.left == 0 {
		t.left = 2 * beepFrames
	}
	for i := range min(len(left), t.left) {
		frame := 2*beepFrames - t.left
		side, hz := left, float64(leftBeepHz)
		if frame >= beepFrames {
			side, hz = right, rightBeepHz
		}
		seconds := float64(frame%beepFrames) / t.rate
		fade := min(min(seconds, beepSeconds-seconds)/beepFadeSeconds, 1)
		side[i] += float32(beepAmplitude * fade * math.Sin(2*math.Pi*hz*seconds))
		t.left--
	}
}
