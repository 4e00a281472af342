package fx

import (
	"math"

	"stringphone/internal/dsp"
)

// SpaceSettings place the sound around a listener who wears headphones.
type SpaceSettings struct {
	Binaural  bool    `param:"space.mode=binaural"` // otherwise it is bypassed
	Azimuth   float64 `param:"space.azimuth"`       // degrees from the front, positive to the right
	Elevation float64 `param:"space.elevation"`     // degrees above the horizon, -90 to 90
	Distance  float64 `param:"space.distance"`      // m, 0.25 to 20
	Width     float64 `param:"space.width"`         // degrees between the input's left and its right, 0 to 180
}

// Space is a structural model of the head, after Brown and Duda (1998). Each ear gets a delay and a
// shadow that depend on the direction. A notch tells elevation, and a shelf tells back from front.
//
// The middle of the stereo input is heard at the place. Its side signal is heard through the difference
// of two directions to the left and right of that, so each note keeps its own position around the place.
//
// The level does not fall with distance here, because a reverb that follows needs all of it: see DirectGain.
// The path around the head takes up to 0.8 ms.
type Space struct {
	bypass
	settings, smoothed SpaceSettings
	tone               [toneSections]sweptSection
	ears               [2]ear
	shadow             dsp.Filter // the low-pass of the sound that bends around the head

	middle, side dsp.Ring
	bent         dsp.Stereo
	tap          []float32
}

// The sections of Space.tone.
const (
	pinnaNotch = iota
	pinnaPeak
	pinnaShelf
	airShelf
	toneSections
)

// ear holds the paths to one ear: from the place, from the right of it and from the left of it.
type ear [3]path

// path is the way from one direction to one ear.
type path struct {
	delay        dsp.Ramp // frames
	bass, treble dsp.Ramp // gains
}

const (
	nearest, farthest = 0.25, 20 // m
	headRadius        = 0.0875   // m
	speedOfSound      = 343      // m/s
	degree            = math.Pi / 180
)

// NewSpace returns a bypassed Space.
func NewSpace(rate float64) *Space {
	const (
		shadowCorner = speedOfSound / (math.Pi * headRadius) // Hz
		longest      = 0.001                                 // s
	)
	s := &Space{bypass: newBypass(rate), shadow: dsp.NewFilter(dsp.OnePole(shadowCorner, rate))}
	frames := s.clock.Period
	s.middle, s.side = dsp.NewRing(int(longest*rate)+frames), dsp.NewRing(int(longest*rate)+frames)
	s.bent, s.tap = dsp.NewStereo(frames), make([]float32, frames)
	return s
}

// Set changes the settings. The sound goes to a new azimuth by the shorter way.
func (s *Space) Set(to SpaceSettings) {
	s.settings = SpaceSettings{
		to.Binaural, math.Remainder(to.Azimuth, 360), dsp.Clamp(to.Elevation, -90, 90),
		dsp.Clamp(to.Distance, nearest, farthest), dsp.Clamp(to.Width, 0, 180),
	}
}

// Process places a block.
func (s *Space) Process(left, right []float32) { s.process(s, left, right) }

// DirectGain returns the amplitude of the direct sound at the distance, against that at 1 m.
// It stops rising at 0.5 m, and is 1 while the effect is bypassed.
func (s SpaceSettings) DirectGain() float64 {
	const loudestAt = 0.5 // m
	if !s.Binaural {
		return 1
	}
	return 1 / max(s.Distance, loudestAt)
}

func (s *Space) reset() {
	s.smoothed, s.tone, s.ears = SpaceSettings{}, [toneSections]sweptSection{}, [2]ear{}
	s.shadow.Reset()
	s.middle.Clear()
	s.side.Clear()
}

func (s *Space) tick() float32 {
	if !s.settings.Binaural && s.blend.Target == 0 {
		return 0
	}
	next := s.nextPlace()
	if next == s.smoothed {
		s.hold()
	} else {
		s.smoothed = next
		s.aimTone()
		s.aimEars()
	}
	return engaged(s.settings.Binaural)
}

// nextPlace returns the place one tick nearer to the settings.
func (s *Space) nextPlace() SpaceSettings {
	const moveTime = 0.025 // s: a jump from side to side then bends the pitch by less than a semitone
	was, next := s.smoothed, s.settings
	if was == next || was == (SpaceSettings{}) {
		return next
	}
	lag := dsp.Lag(s.period(), moveTime)
	next.Azimuth += glide(math.Remainder(was.Azimuth-next.Azimuth, 360), 0, lag)
	next.Elevation, next.Width = glide(was.Elevation, next.Elevation, lag), glide(was.Width, next.Width, lag)
	next.Distance = glideRatio(was.Distance, next.Distance, lag)
	return next
}

func (s *Space) hold() {
	for i := range s.tone {
		s.tone[i].hold()
	}
	for c := range s.ears {
		for i := range s.ears[c] {
			p := &s.ears[c][i]
			p.aim(p.delay.Target, p.bass.Target, p.treble.Target, s.clock.Period)
		}
	}
}

func (p *path) aim(delay, bass, treble float32, frames int) {
	p.delay.Aim(delay, frames)
	p.bass.Aim(bass, frames)
	p.treble.Aim(treble, frames)
}

// aimTone designs what the outer ears and the air do. The pinna's figures are read from the KEMAR dummy head.
func (s *Space) aimTone() {
	const (
		notchHz, notchDepth, notchQ = 8200, -14, 3 // straight ahead; dB
		notchOctave                 = 105          // degrees of elevation that raise it by an octave
		notchBehind                 = 1.12         // the ratio by which it is higher behind
		notchFades, notchGone       = 40, 65       // degrees of elevation
		peakHz, peakHeight, peakQ   = 7800, 6, 1.5 // overhead; dB
		shelfHz, shelfDepth         = 1800, -3.5   // straight behind; dB
		airHz, airLoss              = 7000, -0.2   // dB per metre
		highest                     = 0.42         // of the rate
	)
	place := s.smoothed
	up, level := math.Sincos(place.Elevation * degree)
	right, ahead := math.Sincos(place.Azimuth * degree)
	behind := (1 - ahead*level) / 2 // from 0 to 1

	hz := notchHz * math.Exp2(min(place.Elevation, notchGone)/notchOctave) * dsp.Lerp(1, notchBehind, behind)
	depth := notchDepth * (1 - right*right*level*level) *
		dsp.Clamp((notchGone-place.Elevation)/(notchGone-notchFades), 0, 1)
	notch := dsp.Gain(depth)
	s.tone[pinnaNotch].aim(dsp.Bell(min(hz, highest*s.rate), notchQ*math.Sqrt(notch), notch, s.rate))
	s.tone[pinnaPeak].aim(dsp.Bell(peakHz, peakQ, dsp.Gain(peakHeight*max(up, 0)), s.rate))
	s.tone[pinnaShelf].aim(dsp.HighShelf(shelfHz, dsp.Gain(shelfDepth*behind), s.rate))
	s.tone[airShelf].aim(dsp.HighShelf(airHz, dsp.Gain(airLoss*max(place.Distance-1, 0)), s.rate))
}

func (s *Space) aimEars() {
	const (
		// The shadow's filter delays the far ear too, so the paths are those of a smaller head.
		pathRadius = 0.076 // m
		leastDelay = 2     // frames, which the interpolation needs
	)
	place := s.smoothed
	// The side signal is (right − left)/2, so it is added from the right and taken away from the left.
	for i, from := range [...]struct{ turn, weight float64 }{{0, 1}, {0.5, 0.5}, {-0.5, -0.5}} {
		right := math.Sin((place.Azimuth+from.turn*place.Width)*degree) * math.Cos(place.Elevation*degree)
		for c, facing := range [2]float64{-right, right} { // the cosine of the angle from the ear's axis
			angle := math.Acos(facing)
			radii := 1 - facing // of the path, straight to an ear that sees the source
			if facing < 0 {
				radii = 1 + angle - math.Pi/2 // or along the head to one that does not
			}
			delay := leastDelay + radii*pathRadius/speedOfSound*s.rate
			gain := from.weight * place.Distance / (place.Distance + (radii-1)*pathRadius)
			shadow := 1.1 + 0.9*math.Cos(1.1*angle) // Brown and Duda's form, fitted to KEMAR
			s.ears[c][i].aim(float32(delay), float32(gain), float32(gain*shadow), s.clock.Period)
		}
	}
}

func (s *Space) run(buf dsp.Stereo) {
	n, phase := len(buf[0]), s.clock.Phase
	for i := range s.tone {
		s.tone[i].run(buf, &s.clock)
	}
	middle, side := s.middle.Next(n), s.side.Next(n)
	for i := range n {
		half := s.blend.At(phase+i) / 2 // the input fades in with the effect, or the far ear would start with a step
		middle[i], side[i] = half*(buf[1][i]+buf[0][i]), half*(buf[1][i]-buf[0][i])
	}
	s.middle.Advance(n)
	s.side.Advance(n)

	// An ear hears treble × x + lowpass((bass − treble) × x), summed over its paths.
	bent, tap := s.bent.Cut(0, n), s.tap[:n]
	for c, out := range buf {
		clear(out)
		clear(bent[c])
		for i, line := range [...]*dsp.Ring{&s.middle, &s.side, &s.side} {
			p := &s.ears[c][i]
			clear(tap)
			addMovingTap(tap, line, p.delay.Slope, phase, n)
			dsp.Accumulate(out, tap, p.treble.From(phase))
			dsp.Accumulate(bent[c], tap, p.bass.From(phase))
		}
		dsp.Accumulate(bent[c], out, dsp.Flat(-1))
	}
	s.shadow.ProcessStereo(bent, bent)
	for c, out := range buf {
		dsp.Accumulate(out, bent[c], dsp.Flat(1))
	}
}
