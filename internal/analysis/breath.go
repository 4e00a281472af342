package analysis

import "stringphone/internal/dsp"

// breathDetector finds the breaths between phrases. The formant filter shapes all that still rings,
// so a breath, faint as it is, would lend its treble to the whole chord.
//
// A breath is far fainter than the phrase and has no pitch. So has many a consonant, but that is brief.
// Once the player has paused, a sound with no pitch is more likely a breath, so a louder one counts as faint.
type breathDetector struct {
	faint   bool // the latest frame is faint and has no pitch
	ongoing bool // and the phrase ended too long ago for that to be a consonant

	period float64 // s: the control period
	phrase float64 // the power of the loudest recent frame
	decay  float64 // the fraction of phrase that is left after a control period
	pause  float64 // s since the last frame that was not faint
	// The power, relative to phrase, below which a frame is faint: within a phrase, and after it.
	ratio, pauseRatio float64

	pitch      *PitchTracker
	pitchPhase int // control periods until the pitch is due
}

func newBreathDetector(rate float64) breathDetector {
	return breathDetector{period: float64(dsp.TickFrames(rate)) / rate, pitch: NewPitchTracker(rate)}
}

// set takes formant.guard, which is off at 0, and formant.hold in seconds.
func (b *breathDetector) set(guard, hold float64) {
	const (
		faintest, loudest = -36, -4 // dB: the range of ratio
		pauseMargin       = 12      // dB: pauseRatio over ratio
		shortestMemory    = 12      // s: T60 of phrase, which must outlast a pause
	)
	b.decay, b.ratio, b.pauseRatio = dsp.Decay(2*b.period, max(hold, shortestMemory)), 0, 0
	if guard > 0 {
		level := dsp.Lerp(faintest, loudest, guard)
		b.ratio, b.pauseRatio = powerOf(level), powerOf(min(level+pauseMargin, loudest))
	}
}

// write takes a span of the gated voice.
func (b *breathDetector) write(wave []float32) {
	if b.ratio > 0 {
		b.pitch.Write(wave)
	}
}

// tick takes the power of the latest frame, which is 0 while the player is silent, and its sibilance.
func (b *breathDetector) tick(power, sibilance float64) {
	const (
		longestConsonant = 0.06 // s
		shortestPause    = 0.1  // s: longer than the silence before a plosive
		hiss             = 0.75 // the sibilance of an "s", which a breath does not reach
		pitchTicks       = 4    // about 11 ms
		voiced           = 0.25 // the most noisiness of a sound with a pitch
	)
	b.phrase = max(dsp.Flush(b.phrase*b.decay), power)
	ratio := b.ratio
	if b.pause > shortestPause && sibilance < hiss {
		ratio = b.pauseRatio
	}
	b.faint = power < ratio*b.phrase
	b.pause += b.period
	if !b.faint {
		b.pause = 0
	}
	b.pitchPhase = max(b.pitchPhase-1, 0)
	if b.faint && power > 0 {
		if b.pitchPhase == 0 {
			b.pitch.Update()
			b.pitchPhase = pitchTicks
		}
		if b.pitch.Noisiness <= voiced { // a soft vowel, after which ratio applies again
			b.faint, b.pause = false, min(b.pause, shortestPause)
		}
	}
	b.ongoing = b.faint && b.pause > longestConsonant
}
