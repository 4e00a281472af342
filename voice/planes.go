package voice

import (
	"math"

	"stringphone/internal/dsp"
)

// planes is a string that swings in two planes, as a real one does (Weinreich, 1977). The
// second is weaker, a little sharp and slower to decay, so the partials beat and the tail lingers.
//
// Both planes get the same excitation, and the output is a weighted mean of them, so an attack
// is as loud as with one. The first sets the pitch. Without a detune, the second is not run.
type planes struct {
	first, second *waveguide
	both          bool     // the second plane is running
	share         dsp.Ramp // of the second plane in the output
}

const (
	// The second plane starts 15 dB under the first, and gains 14 dB on it while that falls by 60.
	// So the beats deepen as a note dies, but the planes never cancel while it can be heard.
	secondShare = 0.15
	secondDecay = 1.3 // times the T60 of the first plane
	fullDetune  = 0.2 // cents: below this the second plane fades out, so that it leaves without a step
)

// planeSettings are what a model asks of the two planes.
type planeSettings struct {
	stringSettings         // of the first plane
	detune         float64 // cents by which the second is sharp
	angle          float64 // multiplies the second's share
}

func (s *planeSettings) ofSecond() stringSettings {
	second := s.stringSettings
	second.hz *= math.Exp2(s.detune / 1200)
	second.decay *= secondDecay
	return second
}

func (s *planeSettings) share() float32 {
	return float32(secondShare * s.angle * min(s.detune/fullDetune, 1))
}

func newPlanes(in *inputs) *planes { return &planes{first: newWaveguide(in), second: newWaveguide(in)} }

// start tunes the string at once, and silences it.
func (p *planes) start(s planeSettings) {
	p.first.start(s.stringSettings)
	p.share.Jump(s.share())
	p.both = s.detune > 0
	if p.both {
		p.second.start(s.ofSecond())
	}
}

// tick starts a control period. It reports whether the string has yet to reach
// the settings that it was last given, in which case retune must follow.
func (p *planes) tick() (lagging bool) {
	p.first.tick()
	if !p.both {
		return p.first.lagging
	}
	p.second.tick()
	return p.first.lagging || p.second.lagging || !p.share.Holds(p.share.Target)
}

// retune moves the string toward new settings during this control period.
func (p *planes) retune(s planeSettings) {
	if s.detune > 0 && !p.both { // the planes part from here, even in the middle of a note
		p.second.copyFrom(p.first)
		p.both = true
	}
	p.first.retune(s.stringSettings)
	if !p.both {
		return
	}
	p.second.retune(s.ofSecond())
	p.share.Aim(smooth(p.share.Target, s.share()), p.first.in.time.Period)
	p.both = s.detune > 0 || !p.share.Holds(0)
}

// damp removes most of the wave on the string at once.
func (p *planes) damp() {
	p.first.damp()
	if p.both {
		p.second.damp()
	}
}

// render runs each plane for n frames, and returns their lines as waveguide.render does.
// The second is nil unless both planes sound.
func (p *planes) render(n int, g sourceGains) (first, second []float32) {
	first = p.first.render(n, g)
	if p.both {
		second = p.second.render(n, g)
	}
	return first, second
}

// mix returns the weighted mean of a span of each plane, in the voice's own output, which first may be.
func (p *planes) mix(first, second []float32) []float32 {
	in := p.first.in
	out, share := in.out[:len(first)], p.share.From(in.time.Phase)
	dsp.Scale(out, first, share.Complement())
	dsp.Accumulate(out, second, share)
	return out
}
