package howl

import (
	"math"

	"stringphone/internal/dsp"
)

const someERLE, muchERLE, highERLE, steadyToneERLE = 1.4, 5, 30, 100 // 1.5, 7, 15 and 20 dB

// echoDetector decides whether the microphone hears the loudspeakers at all, and how loudly.
//
// That the canceller can predict the microphone is not enough: the output is made
// from the voice, so it predicts a steady note on headphones too. But such a note
// keeps the spectrum with which it was first heard, and an echo takes on the output's.
// So the evidence is the change of spectrum, summed over the time for which it is predicted.
//
// In a hall in which the player moves, the canceller predicts the microphone only now and then. There the
// evidence is spectral flux: the microphone's spectrum changes fast, yet holds nothing that the output lacks.
// A voice that changed so fast would bring new frequencies before the output had them.
type echoDetector struct {
	present bool

	predicted float64  // s for which the canceller has been predicting the microphone, up to a limit
	evidence  float64  // s at that limit, each weighted by the change of spectrum
	fluxSum   float64  // s for which the spectral flux has been high with no voice to explain it
	voice     spectrum // the latest sound that the canceller did not predict
	settling  int      // hops for which that still follows the microphone
	silent    float64  // s for which the microphone has been quiet when it should have had an echo

	echoPower, playedPower float32 // running means, while the microphone is mostly echo
	steadyReturn           float64 // dB: their ratio, with hysteresis so that it can be shown
}

// update moves on by a hop. dry reports that the output holds the dry voice.
func (e *echoDetector) update(s *spectra, voice *voiceDetector, dry bool) {
	const (
		longTime    = 1.0  // s: a singer can seldom be predicted for so long
		longestNote = 15   // s: and never for so long
		saturated   = 0.3  // the change of spectrum that a saturating loop counts as
		waver       = 0.08 // the change of spectrum within a singer's held note
		farAbove    = 100  // in power, of the expected echo over the microphone's noise
		unplugged   = 0.5  // s
	)
	caution := 1.0
	if dry {
		// The output then holds the singer's own wave, from which the canceller can predict a legato with no echo.
		caution = 3
	}
	enough := 0.08 * caution // s of evidence
	pace := predictionPace(s)
	if pace > 0 {
		e.estimateReturn(s)
	}
	e.rememberVoice(s, voice.inResidual)
	e.sumFlux(s, voice.inMic, caution)
	e.predicted = dsp.Clamp(e.predicted+pace*hopSeconds, 0, longTime)
	if e.predicted == longTime {
		weight := enough / longestNote
		if change := float64(e.change(s)); change > waver*caution || s.erle() > steadyToneERLE {
			weight = max(weight, change)
		}
		if s.saturating() {
			weight = max(weight, saturated)
		}
		e.evidence += weight * hopSeconds
		e.present = e.present || e.evidence > enough
	} else if e.predicted < longTime/2 {
		e.evidence = 0
	}

	e.silent += hopSeconds
	if !s.quiet() || e.returnGain()*s.playedPower < farAbove*s.noiseFloor {
		e.silent = 0
	}
	if e.silent > unplugged {
		e.present, e.predicted, e.fluxSum = false, 0, 0
	}
}

// sumFlux keeps a cumulative sum (CUSUM) of the microphone's spectral flux, and finds an echo when that is enough.
// voice reports that the microphone holds sound that the output lacks.
func (e *echoDetector) sumFlux(s *spectra, voice bool, caution float64) {
	const heldNote = 0.05    // the flux of a note with vibrato
	enough := 0.22 * caution // s
	pace := -1.0
	switch {
	case voice || s.quiet():
		pace = -10
	case s.erle() > someERLE || s.saturating(): // A howl of noise cannot be predicted at all.
		pace = min(float64(s.flux)/heldNote-1, 1)
	}
	e.fluxSum = dsp.Clamp(e.fluxSum+pace*hopSeconds, 0, enough)
	e.present = e.present || e.fluxSum == enough
}

// rememberVoice keeps the spectrum of a new sound, or of a voice that sings over a predicted one.
func (e *echoDetector) rememberVoice(s *spectra, voice bool) {
	const (
		settle   = 6    // hops in which a new note reaches its level
		distinct = 0.15 // change: below this it is the same note, of which some partials are predicted
	)
	if s.erle() < someERLE {
		e.settling = settle
	}
	switch {
	case e.settling > 0:
		e.voice = s.mic
		e.settling--
	case voice && e.change(s) > distinct:
		for k := range e.voice {
			e.voice[k] = min(s.mic[k], s.residual[k])
		}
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
	case s.erle() > muchERLE || s.erle() > someERLE && s.saturating():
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

// change is how far the microphone's spectrum is from the latest voice's. A singer may
// swell or fade, so the level counts only if the prediction is very close.
func (e *echoDetector) change(s *spectra) float32 {
	var scale float32 = 1
	mic := sum(s.meanMic[:])
	if mic < highERLE*sum(s.meanResidual[:]) {
		scale = mic / sum(e.voice[:])
	}
	// The mean still holds the note before, and the latest spectrum moves with a vibrato.
	return min(distance(&s.meanMic, &e.voice, scale), distance(&s.mic, &e.voice, scale))
}

// distance is 0 if a is b times scale, and 1 if they share no frequency.
func distance(a, b *spectrum, scale float32) float32 {
	var apart, both float32
	for k := range a {
		apart += max(a[k]-scale*b[k], scale*b[k]-a[k])
		both += a[k] + scale*b[k]
	}
	return apart / both
}
