package analysis

import "stringphone/internal/dsp"

// breathDetector finds the breaths between phrases. The formant filter shapes all that still rings,
// so a breath, faint as it is, would lend its treble to the whole chord.
//
// A breath is far fainter than the phrase and has no pitch. So has many a consonant, but that is brief.
type breathDetector struct {
	faint   bool // the latest frame is faint and has no pitch
	ongoing bool // and the phrase ended too long ago for that to be a consonant

	period float64 // s: the control period
	phrase float64 // the power of the loudest recent frame
	decay  float64 // the fraction of phrase that is left after a control period
	ratio  float64 // the power, relative to phrase, below which a frame is faint
	pause  float64 // s since the last frame that was not faint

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
		shortestMemory    = 12      // s: T60 of phrase, which must outlast a pause
	)
	b.decay, b.ratio = dsp.Decay(2*b.period, max(hold, shortestMemory)), 0
	if guard > 0 {
		b.ratio = powerOf(dsp.Lerp(faintest, loudest, guard))
	}
}

// write takes a span of the gated voice.
func (b *breathDetector) write(wave []float32) {
	if b.ratio > 0 {
		b.pitch.Write(wave)
	}
}

// tick takes the power of the latest frame, which is 0 while the player is silent.
func (b *breathDetector) tick(power float64) {
	const (
		longestConsonant = 0.06 // s
		pitchTicks       = 4    // about 11 ms
		voiced           = 0.25 // the most noisiness of a sound with a pitch
	)
	b.phrase = max(dsp.Flush(b.phrase*b.decay), power)
	b.faint = power < b.ratio*b.phrase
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
		b.faint = b.pitch.Noisiness > voiced
	}
	b.ongoing = b.faint && b.pause > longestConsonant
}
