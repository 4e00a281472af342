package howl

import (
	"math"

	"stringphone/internal/dsp"
)

const someERLE, muchERLE, highERLE = 1.4, 5, 30 // 1.5, 7 and 15 dB

// echoDetector decides whether the microphone hears the loudspeakers at all, and how loudly.
//
// That the canceller can predict the microphone is not enough: the output is made
// from the voice, so it predicts a steady note on headphones too. But such a note
// keeps the spectrum that it had before it was predicted, and an echo takes on the output's.
type echoDetector struct {
	present bool

	predicted   float64  // s for which the canceller has been predicting the microphone
	unpredicted spectrum // the microphone, just after the canceller last predicted next to none of it
	settling    int      // hops until that is fixed
	silent      float64  // s for which the microphone has been quiet when it should have had an echo

	echoPower, playedPower float32 // running means, while the microphone is mostly echo
	steadyReturn           float64 // dB: their ratio, with hysteresis so that it can be shown
}

func (e *echoDetector) update(s *spectra) {
	const (
		settle    = 6   // hops in which a new note reaches its level
		longTime  = 1.0 // s: a singer cannot be predicted for so long
		changed   = 0.3 // spectral distance
		farAbove  = 100 // in power, of the expected echo over the microphone's noise
		unplugged = 0.5 // s
	)
	pace := predictionPace(s)
	e.predicted = dsp.Clamp(e.predicted+pace*hopSeconds, 0, longTime)
	if pace > 0 {
		e.estimateReturn(s)
	}
	if s.erle() < someERLE {
		e.settling = settle
	}
	if e.settling > 0 {
		e.unpredicted = s.mic
		e.settling--
	}
	if e.predicted == longTime && !e.present {
		e.present = e.change(s) > changed || s.saturating()
	}

	e.silent += hopSeconds
	if !s.quiet() || e.returnGain()*s.playedPower < farAbove*s.noiseFloor {
		e.silent = 0
	}
	if e.silent > unplugged {
		e.present, e.predicted = false, 0
	}
}

// predictionPace says how fast the latest hop counts toward an echo, or against it.
// The mean ERLE over the bins counts for more, since a voice has only its partials to cancel.
func predictionPace(s *spectra) float64 {
	const (
		from, to   = 4, 132 // bins: 100 Hz to 3 kHz
		inEveryBin = 0.47   // the residual's share of the two: an ERLE of 0.5 dB
	)
	var share float32
	for k := from; k < to; k++ {
		share += s.meanResidual[k] / (s.meanResidual[k] + s.meanMic[k])
	}
	switch {
	case share < inEveryBin*(to-from) && s.erle() > someERLE:
		return 3
	case s.erle() > muchERLE:
		return 1
	case s.erle() > someERLE:
		return -1
	default:
		return -4
	}
}

func (e *echoDetector) estimateReturn(s *spectra) {
	const (
		memory     = 0.015 // the share of a hop: 0.7 s
		hysteresis = 3     // dB
	)
	e.echoPower = dsp.Lerp(e.echoPower, s.micPower-s.residualPower, memory)
	e.playedPower = dsp.Lerp(e.playedPower, s.playedPower, memory)
	latest := decibels(e.returnGain())
	if math.Abs(latest-e.steadyReturn) > hysteresis {
		e.steadyReturn = latest
	}
}

// returnGain is the echo's power over the output's.
func (e *echoDetector) returnGain() float32 {
	return (e.echoPower + tinyPower) / (e.playedPower + tinyPower)
}

// change is how far the microphone's spectrum has moved while it was predicted: 0 if not at all, and 1 if it
// shares no frequency. A singer may swell or fade, so the level counts only if the prediction is very close.
func (e *echoDetector) change(s *spectra) float32 {
	var scale, apart, both float32 = 1, 0, 0
	mic := sum(s.meanMic[:])
	if mic < highERLE*sum(s.meanResidual[:]) {
		scale = mic / sum(e.unpredicted[:])
	}
	for k, now := range &s.meanMic {
		then := scale * e.unpredicted[k]
		apart += max(now-then, then-now)
		both += now + then
	}
	return apart / both
}
