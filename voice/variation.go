package voice

import (
	"math"

	"stringphone/internal/dsp"
)

// variation is how one stroke differs from the mean stroke. Each field but point is a factor.
type variation struct {
	level, corner, position float64 // of the pluck or the strike
	angle                   float64 // of the share that goes into the second plane
	pitch, detune           float64 // these come from the finger that stops the string
	point                   float64 // is added to the point at which an object is struck
}

// vary draws a stroke, for an amount from 0 to 1. At 0 it leaves the random source as it is.
func vary(amount float64, random *dsp.Noise) variation {
	// The most that each factor strays from 1, either way, in octaves.
	const (
		level    = 0.35 // 2.1 dB
		corner   = 1.2
		position = 0.5
		angle    = 0.6
		pitch    = 3.0 / 1200 // 3 cents
		detune   = 0.7
	)
	draw := func(octaves float64) float64 {
		if amount == 0 {
			return 1
		}
		return math.Exp2(amount * octaves * float64(random.Next()))
	}
	v := variation{draw(level), draw(corner), draw(position), draw(angle), draw(pitch), draw(detune), 0}
	const farthestPoint = 0.1 // of the way from an object's edge to its middle
	v.point = farthestPoint * math.Log2(v.position) / position
	return v
}

// apply returns the settings of a string's planes for this stroke. detune is in cents.
func (v *variation) apply(s stringSettings, detune float64) planeSettings {
	s.hz *= v.pitch
	return planeSettings{s, detune * v.detune, v.angle}
}
