package voice

import (
	"math"

	"stringphone/internal/dsp"
)

type envelopeStage int

const (
	done envelopeStage = iota
	attacking
	decaying
	sustaining
	releasing
	fading // the note is stolen or stopped, or changes model
)

// envelope is an ADSR made of short straight segments. Each stage ends exactly
// on time, whatever its shape.
type envelope struct {
	envelopeState
	rate                            float64
	attack, decay, sustain, release control
	shape                           choice
}

type envelopeState struct {
	stage        envelopeStage
	end          float32 // the level at the end of the segment
	from         float32 // the level at the start of the stage
	segment      dsp.Slope
	length, used int // frames in the segment, and how many have been played

	progress  float64 // through the stage at the end of the segment, 0 to 1
	frames    float64 // that the stage takes
	curvature float64 // time constants in the stage; 0 is a straight line
}

func newEnvelope(c *controlSet, rate float64) envelope {
	return envelope{
		rate: rate, attack: c.bind("env.attack"), decay: c.bind("env.decay"), sustain: c.bind("env.sustain"),
		release: c.bind("env.release"), shape: c.bindChoice("env.shape", "exponential", "linear"),
	}
}

func (e *envelope) level() float32 {
	if e.used == e.length {
		return e.end
	}
	return e.segment.At(e.used)
}

// begin starts a stage from the present level.
func (e *envelope) begin(s envelopeStage) {
	level := e.level()
	e.envelopeState = envelopeState{stage: s, from: level, end: level}
}

// sustains reports whether the envelope rests at the sustain level, which is then e.end.
func (e *envelope) sustains() bool {
	return e.stage == sustaining && e.used == e.length && e.end == float32(e.sustain.value())
}

// next returns the gain for up to want frames, and how many it covers. room is
// what is left of the control period, in frames: no segment runs past that.
func (e *envelope) next(room, want int) (dsp.Slope, int) {
	if e.sustains() {
		return dsp.Flat(e.end), want
	}
	if e.used == e.length {
		e.startSegment(room)
	}
	slope, n := e.segment.From(e.used), min(want, e.length-e.used)
	e.used += n
	if e.used == e.length && e.progress >= 1 {
		e.begin([...]envelopeStage{attacking: decaying, decaying: sustaining, releasing: done, fading: done}[e.stage])
	}
	return slope, n
}

func (e *envelope) startSegment(room int) {
	start := e.end
	e.length, e.used = room, 0
	switch e.stage {
	case done:
	case sustaining:
		e.end = smooth(start, float32(e.sustain.value()))
	default:
		e.advance()
	}
	e.segment = dsp.Slope{Start: start, Step: (e.end - start) / float32(e.length)}
}

// advance shortens the segment to fit a timed stage, and finds the level at which it ends.
func (e *envelope) advance() {
	const (
		quickestRise, quickestFall   = 0.0003, 0.003 // s: any quicker would click
		fadeTime                     = 0.008         // s: the shortest fade that does not click on a low note
		riseCurvature, fallCurvature = 2, 5.5
		fewestSegments               = 12 // in a stage
	)
	goal, seconds, curvature := 0.0, fadeTime, 0.0
	switch e.stage {
	case attacking:
		goal, seconds, curvature = 1, max(e.attack.value(), quickestRise), riseCurvature
	case decaying:
		goal, seconds, curvature = e.sustain.value(), max(e.decay.value(), quickestFall), fallCurvature
	case releasing:
		seconds, curvature = max(e.release.value(), quickestFall), fallCurvature
	default:
	}
	if e.progress == 0 && e.shape.is("exponential") {
		e.curvature = curvature
	}
	// If the stage's time is cut while it runs, it at most halves with each segment, so the level does not jump.
	e.frames = max(seconds*e.rate, e.frames/2)
	left := int(math.Ceil((1 - e.progress) * e.frames))
	e.length = max(1, min(e.length, int(e.frames/fewestSegments), left))
	e.progress += float64(e.length) / e.frames
	if e.length >= left {
		e.progress = 1
	}
	share := e.progress
	if e.curvature > 0 && float64(e.from) != goal {
		share = math.Expm1(-e.curvature*share) / math.Expm1(-e.curvature)
	}
	e.end = float32(dsp.Lerp(float64(e.from), goal, share))
}
