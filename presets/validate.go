package presets

import (
	"errors"
	"fmt"
	"math"

	"stringphone/internal/tuning"
)

// The limits of one preset.
const (
	maxRoutes = 64
	maxModes  = 32
	maxPoints = 16
	maxKey    = 127

	minModeHz, maxModeHz       = 1, 100000
	minModeDecay, maxModeDecay = 0.001, 300 // s
	maxModeGain                = 100
)

// Validate checks what Set cannot: the routes, the object and the tuning.
func (p *Preset) Validate() error {
	if len(p.Routes) > maxRoutes {
		return fmt.Errorf("%d routes; the limit is %d", len(p.Routes), maxRoutes)
	}
	for _, route := range p.Routes {
		if err := route.check(); err != nil {
			return err
		}
	}
	if err := p.Object.check(); err != nil {
		return err
	}
	return p.Tuning.check()
}

func (o Object) check() error {
	if len(o.Modes) > maxModes {
		return fmt.Errorf("%d modes; the limit is %d", len(o.Modes), maxModes)
	}
	if o.Root < 0 || o.Root > maxKey {
		return fmt.Errorf("root = %d is out of range: use a key from 0 to %d", o.Root, maxKey)
	}
	for _, mode := range o.Modes {
		if err := mode.check(); err != nil {
			return err
		}
		if len(mode.Gains) != len(o.Modes[0].Gains) {
			return errors.New("every mode needs the same number of gains, one for each strike point")
		}
	}
	return nil
}

func (m Mode) check() error {
	ok := m.Frequency >= minModeHz && m.Frequency <= maxModeHz &&
		m.Decay >= minModeDecay && m.Decay <= maxModeDecay &&
		len(m.Gains) >= 1 && len(m.Gains) <= maxPoints
	for _, gain := range m.Gains {
		ok = ok && math.Abs(gain) <= maxModeGain
	}
	if !ok {
		return fmt.Errorf(
			"a mode needs a frequency of %d to %d Hz, a decay of %g to %d s, and 1 to %d gains within ±%d",
			minModeHz, maxModeHz, minModeDecay, maxModeDecay, maxPoints, maxModeGain)
	}
	return nil
}

func (t Tuning) check() error {
	_, err := tuning.Table(t.Scale, t.Keymap)
	return err
}
