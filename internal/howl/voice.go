package howl

import "stringphone/internal/dsp"

// octaves is the number of bands in which the coupling is estimated. The first ends at 190 Hz.
const octaves = 7

// voiceDetector is the double-talk detector: it finds the sound in the microphone
// that cannot be echo, because it is louder than the output could make it.
//
// In each octave the coupling is the least-squares fit of the microphone's power
// spectrum to the output's. It is fitted all the time, voice or no voice, so it
// errs on the high side and can never be left behind by a room that changes.
type voiceDetector struct {
	envelope    spectrum          // of the output: it falls no faster than a room's echo does
	held        [windowBins]uint8 // hops left before each bin of envelope starts to fall
	tail        spectrum          // what the echo has lately reached in the microphone: it falls slower than any hall
	cross, auto [octaves]float32  // the running sums of the fit
	coupling    float32           // power gain, over all the octaves
	// inMic and inResidual report that enough of each is beyond the bound on the echo.
	inMic, inResidual bool
	activity          float32 // from 0 to 1: how much of a voice the residual has lately held
}

func (v *voiceDetector) update(s *spectra) {
	const (
		fall   = 0.88  // of the envelope in a hop: a T60 of 1.2 s
		hold   = 8     // hops, 85 ms, for an echo that comes late
		linger = 0.96  // of the tail in a hop: a T60 of 3.6 s
		memory = 0.016 // the share of a hop in the fit: 0.7 s
		margin = 7     // in power, over the fit: a room's response is far from flat within an octave
		// A loudspeaker's distortion spreads this share of the output over its own octave, and over 3 kHz.
		distortion, distortionBins = 0.03, 128
		// A bin is echo if the canceller leaves less than the first share of it.
		// It is reverberation if it is below the second share of its mean.
		cancelled, decaying = 0.5, 0.7
		// A voice has this share of the power, and in the residual also this share of the microphone's.
		enough, enoughOfMic = 0.25, 0.04
		attack, release     = 0.2, 0.97 // of the activity, in a hop: 50 ms and 0.35 s
	)
	for k, p := range &s.played {
		switch {
		case p > v.envelope[k]:
			v.envelope[k], v.held[k] = p, hold
		case v.held[k] > 0:
			v.held[k]--
		default:
			v.envelope[k] = max(p, fall*v.envelope[k])
		}
	}
	played := sum(v.envelope[:])
	var echo, beyondInMic, beyondInResidual, residual float32
	for octave, from := 0, 0; octave < octaves; octave++ {
		to := windowBins >> (octaves - 1 - octave)
		envelope := v.envelope[from:to]
		power := sum(envelope)
		spread := distortion * (power/float32(to-from) + played/distortionBins)
		v.cross[octave] = dsp.Lerp(v.cross[octave], dsp.Dot(s.mic[from:to], envelope)/power, memory)
		v.auto[octave] = dsp.Lerp(v.auto[octave], dsp.Energy(envelope)/power+spread, memory)
		coupling := v.cross[octave] / v.auto[octave]
		echo += coupling * power
		for k := from; k < to; k++ {
			bound, left := margin*coupling*(v.envelope[k]+spread), min(s.mic[k], s.residual[k])
			residual += left
			if s.mic[k] > bound {
				beyondInMic += s.mic[k]
			}
			v.tail[k] = max(linger*v.tail[k], min(s.mic[k], bound))
			if left > max(bound, v.tail[k], cancelled*s.mic[k], decaying*s.meanResidual[k]) {
				beyondInResidual += left
			}
		}
		from = to
	}
	v.coupling = echo / played
	v.inMic = beyondInMic > enough*s.micPower
	heard := beyondInResidual > enough*residual+enoughOfMic*s.micPower+2*s.noiseFloor
	v.inResidual = heard && v.activity > attack/2 // one hop alone may be a stray
	v.activity = bounded(release * v.activity)
	if heard {
		v.activity = min(v.activity+attack, 1)
	}
}
