package fx

import (
	"math"

	"stringphone/internal/dsp"
)

// WahSettings shape a Wah.
type WahSettings struct {
	Mix       float64 `param:"wah.mix"`       // 0 (bypassed) to 1
	Frequency float64 `param:"wah.frequency"` // Hz
	Damping   float64 `param:"wah.damping"`   // damping ratio, 0.05 to 1
}

// Wah is a swept band-pass filter.
type Wah struct {
	bypass
	settings, smoothed WahSettings
	band               sweptSection
	gain               dsp.Ramp
}

// NewWah returns a bypassed wah.
func NewWah(rate float64) *Wah { return &Wah{bypass: newBypass(rate)} }

// Set changes the settings.
func (w *Wah) Set(s WahSettings) {
	w.settings = WahSettings{dsp.Clamp(s.Mix, 0, 1), dsp.Clamp(s.Frequency, 20, 20000), dsp.Clamp(s.Damping, 0.05, 1)}
}

// Process applies the wah to a block.
func (w *Wah) Process(left, right []float32) { w.process(w, left, right) }

func (w *Wah) tick() float32 {
	const sweepTime = 0.008 // s
	if w.settings.Mix == 0 && w.blend.Target == 0 {
		return 0
	}
	starting := w.blend.Holds(0)
	if starting {
		w.smoothed = w.settings
	}
	lag := dsp.Lag(w.period(), sweepTime)
	w.smoothed.Frequency = dsp.Lerp(w.smoothed.Frequency, w.settings.Frequency, lag)
	w.smoothed.Damping = dsp.Lerp(w.smoothed.Damping, w.settings.Damping, lag)
	w.band.aim(dsp.Bandpass(w.smoothed.Frequency, 0.5/w.smoothed.Damping, w.rate))
	// A narrower band passes less, so it is lifted to about the same loudness.
	w.gain.Aim(float32(1/math.Sqrt(w.smoothed.Damping)), w.clock.Period)
	return float32(w.settings.Mix)
}

func (w *Wah) reset() { w.band = sweptSection{} }

func (w *Wah) run(buf dsp.Stereo) {
	w.band.run(buf, &w.clock)
	for _, side := range buf {
		dsp.Scale(side, side, w.gain.From(w.clock.Phase))
	}
}
