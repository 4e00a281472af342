package backing

import (
	"math"
	"sync/atomic"

	"stringphone/internal/backing/pcm"
	"stringphone/internal/dsp"
)

// Times in seconds.
const (
	fadeTime  = 0.03  // of a cross-fade; it ends on its jump, so the attack there is heard whole
	edgeFade  = 0.003 // of a fade into the very start of a file, which has nothing before it
	stopTime  = 0.02  // of the fade on play and stop, and around an underrun
	levelTime = 0.02  // time constant of the level's smoothing
)

// clip is a continuous part of one recording, from one jump to the next. It is immutable.
type clip struct {
	rec        *recording // nil for silence
	at         float64    // the clock at which the cross-fade into it ends
	frame      int64      // the frame of the recording that sounds at that clock
	gain       float64    // linear
	fadeStart  int64      // the clock at which it starts to fade in
	fadeFrames int        // the length of that fade
}

// origin is the frame of the recording that the clip would have at clock 0.
func (c *clip) origin() float64 { return float64(c.frame) - c.at*c.rec.reader.Ratio }

// isMissing reports whether any of so many output frames from a clock on has yet to be read from
// the disk.
func (c *clip) isMissing(clock int64, frames int) bool {
	return c.rec != nil && !c.rec.reader.Has(c.origin()+float64(clock)*c.rec.reader.Ratio, frames)
}

// mixer plays a plan on the audio thread. What sounds is a function of the clock
// alone, so a plan that comes late delays a fade but never moves the beat.
type mixer struct {
	// Written by the planner.
	plan    atomic.Pointer[[]*clip] // in order of time; nil while nothing is open
	playing atomic.Bool
	level   atomic.Uint32 // amplitude, as float32 bits
	// Written by the audio thread.
	clock    atomic.Int64 // output frames played; it stands still while stopped
	stopped  atomic.Bool  // it has faded out and stopped
	underrun atomic.Bool  // sound was due that had not been read from the disk

	incoming, outgoing layer
	faded              int     // frames of the cross-fade that have been played
	correlation        float64 // of the two sides of the cross-fade, 0 to 1
	// transportRamp counts from 0 to rampFrames on play, and back on stop. Their ratio is a gain.
	transportRamp, rampFrames int
	gain, smoothing           float32 // the smoothed level, and its one-pole coefficient
}

// layer is one side of a cross-fade.
type layer struct {
	*clip
	underrunRamp int // counts down from rampFrames before an underrun, and up after it
	stereo       [2 * pcm.MaxBlock]float32
}

func (m *mixer) init(rate int) {
	m.rampFrames = int(stopTime * float64(rate))
	m.smoothing = float32(dsp.Lag(1/float64(rate), levelTime))
}

// mix adds the next frames of the plan to left and right.
func (m *mixer) mix(left, right []float32) {
	for len(left) > 0 {
		// Playing is read first: the planner sets it after the plan that it is meant for.
		playing, clock := m.playing.Load(), m.clock.Load()
		due, until := m.clipAt(clock)
		level := math.Float32frombits(m.level.Load())
		if m.transportRamp == 0 { // in silence nothing needs a fade
			m.incoming.clip, m.outgoing.clip = due, nil
			m.incoming.underrunRamp, m.gain = m.rampFrames, level
			m.stopped.Store(!playing)
			if !playing || due == nil {
				return
			}
			if due.frame == 0 && due.at >= float64(clock) {
				m.transportRamp = m.rampFrames // no fade in, which would blunt the song's first attack
			}
		}
		if playing && due != m.incoming.clip && due != nil && m.outgoing.clip == nil {
			m.startFade(due, clock)
		}
		n := int(min(int64(len(left)), pcm.MaxBlock, until))
		if m.outgoing.clip != nil {
			n = min(n, m.incoming.fadeFrames-m.faded)
		}
		if !playing {
			n = min(n, m.transportRamp)
		}
		m.add(left[:n], right[:n], m.render(clock, n), playing, level)
		m.clock.Store(clock + int64(n))
		left, right = left[n:], right[n:]
	}
}

// clipAt returns the clip that is due at a clock, and the frames until the next one starts to fade
// in.
func (m *mixer) clipAt(clock int64) (due *clip, frames int64) {
	if plan := m.plan.Load(); plan != nil {
		for _, c := range *plan {
			if due != nil && c.fadeStart > clock {
				return due, c.fadeStart - clock
			}
			due = c
		}
	}
	return due, math.MaxInt64
}

// startFade begins a cross-fade into next, and measures the correlation of its two sides. At a
// constant level, the gains of equal sounds sum to 1, whereas the squared gains of unrelated ones
// do.
func (m *mixer) startFade(next *clip, clock int64) {
	m.outgoing.clip, m.outgoing.underrunRamp = m.incoming.clip, m.incoming.underrunRamp
	m.incoming.clip, m.incoming.underrunRamp, m.faded = next, m.rampFrames, 0
	const probes, probeFrames = 4, 64 // short samples across the fade keep this cheap
	var product, outPower, inPower float64
	for probe := range probes {
		at := clock + int64(probe*next.fadeFrames/probes)
		outgoing, incoming := m.outgoing.read(at, probeFrames), m.incoming.read(at, probeFrames)
		product += float64(dsp.Dot(outgoing, incoming))
		outPower, inPower = outPower+float64(dsp.Energy(outgoing)), inPower+float64(dsp.Energy(incoming))
	}
	m.correlation = dsp.Clamp(product/(math.Sqrt(outPower*inPower)+dsp.Tiny), 0, 1)
	if next.isMissing(clock, m.rampFrames) {
		m.incoming.underrunRamp = 0
	}
}

func (l *layer) read(clock int64, frames int) []float32 {
	stereo := l.stereo[:2*frames]
	if l.rec == nil {
		clear(stereo)
	} else {
		l.rec.reader.Read(stereo, l.origin(), clock)
	}
	return stereo
}

// readFaded returns a layer's frames at its gain, and fades them out just before an underrun.
func (m *mixer) readFaded(l *layer, clock int64, frames int) []float32 {
	stereo, step := l.read(clock, frames), 1
	if l.isMissing(clock, frames+m.rampFrames) {
		step = -1
		m.underrun.Store(true)
	}
	for i := range frames {
		l.underrunRamp = dsp.Clamp(l.underrunRamp+step, 0, m.rampFrames)
		gain := float32(l.gain) * (float32(l.underrunRamp) / float32(m.rampFrames))
		stereo[2*i], stereo[2*i+1] = gain*stereo[2*i], gain*stereo[2*i+1]
	}
	return stereo
}

// render returns the next frames, interleaved. A cross-fade follows a smoothstep, scaled to
// constant power for the measured correlation.
func (m *mixer) render(clock int64, frames int) []float32 {
	incoming := m.readFaded(&m.incoming, clock, frames)
	if m.outgoing.clip == nil {
		return incoming
	}
	outgoing := m.readFaded(&m.outgoing, clock, frames)
	for i := range frames {
		m.faded++
		x := float64(m.faded) / float64(m.incoming.fadeFrames)
		in := x * x * (3 - 2*x)
		out := 1 - in
		norm := 1 / math.Sqrt(in*in+out*out+2*m.correlation*in*out)
		a, b := float32(in*norm), float32(out*norm)
		incoming[2*i], incoming[2*i+1] = a*incoming[2*i]+b*outgoing[2*i], a*incoming[2*i+1]+b*outgoing[2*i+1]
	}
	if m.faded == m.incoming.fadeFrames {
		m.outgoing.clip = nil
	}
	return incoming
}

// add mixes stereo in at the track's level, through the fade on play and stop.
func (m *mixer) add(left, right, stereo []float32, playing bool, level float32) {
	const settled = 1e-4 // amplitude
	step := -1
	if playing {
		step = 1
	}
	for i := range left {
		m.transportRamp = min(m.transportRamp+step, m.rampFrames)
		m.gain += m.smoothing * (level - m.gain)
		if m.gain-level < settled && level-m.gain < settled {
			m.gain = level
		}
		gain := m.gain * (float32(m.transportRamp) / float32(m.rampFrames))
		left[i], right[i] = left[i]+gain*stereo[2*i], right[i]+gain*stereo[2*i+1]
	}
}
