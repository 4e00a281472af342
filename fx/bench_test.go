package fx

import (
	"testing"

	"stringphone/internal/testrig/sigtest"
)

// BenchmarkEffects gives the time for one second of stereo at 48 kHz.
func BenchmarkEffects(b *testing.B) {
	filter, equalizer, chorus, delay := NewFilter(rate), NewEqualizer(rate), NewChorus(rate), NewDelay(rate)
	space, still, moving := NewSpace(rate), NewReverb(rate), NewReverb(rate)
	filter.Set(FilterSettings{FilterLowpass, 1000, 0.5, true, 1})
	equalizer.Set(EqualizerSettings{3, 3, 3, 1000})
	chorus.Set(ChorusSettings{0.5, 1, 0.5})
	delay.Set(DelaySettings{0.5, 0.3, 0.5, 3000, true})
	space.Set(SpaceSettings{true, 30, 10, 2, 60})
	still.Set(ReverbSettings{0.3, 2, 1, 4000, 1, 0.7})
	moving.Set(ReverbSettings{0.3, 2, 1, 4000, 1, 0.7})
	moving.SetModulation(1)
	in := sigtest.Noise(rate, 1, -20)
	left, right := in.Times(1).X, in.Times(1).X
	for name, p := range map[string]processor{
		"off": NewDelay(rate), "filter": filter, "equalizer": equalizer, "chorus": chorus, "delay": delay,
		"space": space, "reverb": still, "modulated reverb": moving,
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				copy(left, in.X)
				copy(right, in.X)
				p.Process(left, right)
			}
		})
	}
}
