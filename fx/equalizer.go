package fx

import (
	"math"

	"stringphone/internal/dsp"
)

// EqualizerSettings shape an Equalizer. With all three gains at 0 it is bypassed.
type EqualizerSettings struct {
	Low       float64 `param:"eq.low"`       // dB, -24 to 24, of a shelf below 200 Hz
	Mid       float64 `param:"eq.mid"`       // dB, of a bell two octaves wide
	High      float64 `param:"eq.high"`      // dB, of a shelf above 3 kHz
	Frequency float64 `param:"eq.frequency"` // Hz: the centre of the bell
}

// Equalizer is a low shelf, a bell and a high shelf. A cut undoes a boost of the same size.
type Equalizer struct {
	bypass
	settings, smoothed EqualizerSettings
	bands              [3]sweptSection
}

// NewEqualizer returns a bypassed equalizer.
func NewEqualizer(rate float64) *Equalizer { return &Equalizer{bypass: newBypass(rate)} }

// Set changes the settings.
func (e *Equalizer) Set(s EqualizerSettings) {
	const most = 24 // dB
	e.settings = EqualizerSettings{
		dsp.Clamp(s.Low, -most, most), dsp.Clamp(s.Mid, -most, most), dsp.Clamp(s.High, -most, most),
		dsp.Clamp(s.Frequency, 20, 0.4*e.rate),
	}
}

// Process applies the equalizer to a block.
func (e *Equalizer) Process(left, right []float32) { e.process(e, left, right) }

func (e *Equalizer) reset() { e.smoothed, e.bands = EqualizerSettings{}, [3]sweptSection{} }

func (e *Equalizer) tick() float32 {
	const (
		glideTime             = 0.008     // s
		lowCorner, highCorner = 200, 3000 // Hz
		bellQ                 = 2.0 / 3   // two octaves between the points of half the gain in dB
	)
	s := e.settings
	on := s.Low != 0 || s.Mid != 0 || s.High != 0
	if !on && e.blend.Target == 0 {
		return 0
	}
	if s == e.smoothed {
		for i := range e.bands {
			e.bands[i].hold()
		}
		return engaged(on)
	}
	if was := e.smoothed; was != (EqualizerSettings{}) {
		lag := dsp.Lag(e.period(), glideTime)
		s = EqualizerSettings{
			glide(was.Low, s.Low, lag), glide(was.Mid, s.Mid, lag), glide(was.High, s.High, lag),
			glideRatio(was.Frequency, s.Frequency, lag),
		}
	}
	e.smoothed = s
	mid := dsp.Gain(s.Mid)
	e.bands[0].aim(dsp.LowShelf(lowCorner, dsp.Gain(s.Low), e.rate))
	e.bands[1].aim(dsp.Bell(s.Frequency, bellQ*math.Sqrt(mid), mid, e.rate))
	e.bands[2].aim(dsp.HighShelf(highCorner, dsp.Gain(s.High), e.rate))
	return engaged(on)
}

func (e *Equalizer) run(buf dsp.Stereo) {
	for i := range e.bands {
		e.bands[i].run(buf, &e.clock)
	}
}
