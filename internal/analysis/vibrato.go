package analysis

import "math"

// Half a cycle of vibrato lasts between these times, in seconds: 4 to 10 Hz.
const shortestSwing, longestSwing = 0.05, 0.13

// widestSwing is in semitones, from crest to trough.
const widestSwing = 3.6

// vibrato finds the centre of a vibrato from the turning points of the pitch.
type vibrato struct {
	now        float64 // s of singing so far
	direction  float64 // 1 while the pitch rises, -1 while it falls, and 0 until it has moved
	extreme    turn    // the farthest that it has gone in that direction
	turns      [3]turn // the latest turning points, oldest first
	count      int     // turning points since the pitch last broke off
	habitUntil float64 // s
}

type turn struct{ time, pitch float64 }

// restart forgets the turning points after a break in the pitch, but not the singer's habit.
func (v *vibrato) restart(pitch float64) { v.direction, v.extreme, v.count = 0, turn{v.now, pitch}, 0 }

// add takes the pitch in semitones, and the seconds since the last.
func (v *vibrato) add(pitch, step float64) {
	const reversal = 0.2 // semitones by which the pitch must come back from a turning point
	v.now += step
	switch move := pitch - v.extreme.pitch; {
	case move*v.direction > 0:
		v.extreme = turn{v.now, pitch}
	case math.Abs(move) > reversal:
		if v.direction != 0 {
			v.addTurn(v.extreme)
		}
		v.direction, v.extreme = math.Copysign(1, move), turn{v.now, pitch}
	}
}

func (v *vibrato) addTurn(c turn) {
	const (
		wide      = 0.9 // semitones from crest to trough; a narrower vibrato stays on its note
		lopsided  = 0.3 // the share of that by which a cycle may miss the pitch at which it began
		habitTime = 3   // s of singing
	)
	a, b := v.turns[1], v.turns[2]
	v.turns = [...]turn{a, b, c}
	v.count++
	width := math.Abs(c.pitch - b.pitch)
	wholeCycle := v.count >= len(v.turns) && isSwing(a, b) && isSwing(b, c)
	if wholeCycle && width > wide && math.Abs(c.pitch-a.pitch) < lopsided*width {
		v.habitUntil = v.now + habitTime
	}
}

func isSwing(from, to turn) bool {
	seconds := to.time - from.time
	return seconds > shortestSwing && seconds < longestSwing && math.Abs(to.pitch-from.pitch) < widestSwing
}

// habitual reports whether the singer has lately used a wide vibrato, and so may on the next note.
func (v *vibrato) habitual() bool { return v.now < v.habitUntil }

// centre returns the middle of the last swing, and whether a pitch carries that vibrato on.
func (v *vibrato) centre(pitch float64) (centre float64, swinging bool) {
	const (
		growth     = 1    // semitones by which a swing may pass the last
		noticeTime = 0.02 // s from a turning point until add finds it
	)
	a, b := v.turns[1], v.turns[2]
	centre = (a.pitch + b.pitch) / 2
	within := math.Abs(pitch-centre) < math.Abs(a.pitch-b.pitch)/2+growth
	return centre, v.count >= 2 && isSwing(a, b) && within && v.now-b.time < longestSwing+noticeTime
}
