package analysis

import (
	"math"

	"stringphone/internal/dsp"
)

// silentOutput is the level in dBFS below which no echo of the output can open the gate.
const silentOutput = -70

// echoDetector tells the singer from the instrument's own sound, which comes back from a loudspeaker with a
// pitch as clear as any voice's. It goes by levels alone, so it needs no model of the room. A sound is the
// singer's if it is nearly as loud as the singing was a moment ago, or much louder than the output explains.
// An output that holds only the dry voice explains nothing, since it rises and falls with the singer.
type echoDetector struct {
	step   float64 // s between updates
	frames float64 // in that time
	lag    float64 // the share of the way to the latest power that the smoothed powers cover in that time

	outputEnergy          float64 // since the last update
	micPower, outputPower float64 // smoothed
	accompanied           bool    // the output has held more than the dry voice since it was last silent

	// These are in dB.
	mic      float64
	room     float64 // the output's level, which falls no faster than a room's sound does
	singing  float64 // the recent peak of mic in a note
	coupling float64 // mic minus room, when the microphone hears only the echo
}

func newEchoDetector(rate, step float64) echoDetector {
	const smoothing = 0.015 // s
	return echoDetector{
		step: step, frames: step * rate, lag: dsp.Lag(step, smoothing), room: dsp.Decibels(0), singing: math.Inf(1),
	}
}

func (e *echoDetector) write(left, right []float32, accompanied bool) {
	e.accompanied = accompanied || e.accompanied && e.room > silentOutput
	e.outputEnergy += float64(dsp.Energy(left)+dsp.Energy(right)) / 2
}

// startPhrase takes the present level as the singer's.
func (e *echoDetector) startPhrase() { e.singing = e.mic }

// update takes the microphone's level before the gate, in dBFS, and reports whether it holds no more than the echo.
func (e *echoDetector) update(level float64, pitched, inNote bool) (isEcho bool) {
	const (
		roomDecay    = 60 // dB/s
		diminuendo   = 6  // dB/s at which singing follows a voice that fades
		dynamics     = 12 // dB below singing that are still the singer
		margin       = 12 // dB by which a room's resonances lift some notes of the echo over the others
		steady       = 3  // dB below room, within which the output is not dying away faster than the room
		couplingFall = 60 // dB/s
		couplingRise = 6  // dB/s
	)
	e.micPower = dsp.Flush(dsp.Lerp(e.micPower, powerOf(level), e.lag))
	e.outputPower = dsp.Flush(dsp.Lerp(e.outputPower, e.outputEnergy/e.frames, e.lag))
	e.outputEnergy = 0
	output := dsp.Decibels(math.Sqrt(e.outputPower))
	e.mic, e.room = dsp.Decibels(math.Sqrt(e.micPower)), max(output, e.room-roomDecay*e.step)

	ratio := e.mic - e.room
	isEcho = e.accompanied && e.mic < e.singing-dynamics && ratio < e.coupling+margin
	switch {
	case ratio < e.coupling && output > e.room-steady: // the echo cannot be louder than all that is heard
		e.coupling = max(ratio, e.coupling-couplingFall*e.step)
	case ratio > e.coupling && pitched && isEcho:
		e.coupling = min(ratio, e.coupling+couplingRise*e.step)
	}
	if inNote && pitched && !isEcho {
		e.singing = max(e.mic, e.singing-diminuendo*e.step)
	}
	return isEcho
}
