package backing

import (
	"math"
	"sync/atomic"

	"stringphone/internal/backing/tape"
	"stringphone/internal/dsp"
)

// Times in seconds.
const (
	fadeTime  = 0.03  // a cross-fade ends on its jump, so the attack there is heard whole
	edgeFade  = 0.003 // into the very start of a file, which has nothing before it
	stopTime  = 0.02  // also the fade around sound that the disk has not delivered
	levelTime = 0.02  // time constant
)

// take is a run of one recording, from one jump to the next. It never changes.
type take struct {
	head   *tape.Head // nil for silence
	at     float64    // the clock at which it is reached
	frame  int64      // of the recording, at that moment
	gain   float64    // amplitude
	begins int64      // the clock at which it starts to fade in
	fade   int        // frames
}

// origin is the frame of the recording that the take would have at clock 0.
func (t *take) origin() float64 { return float64(t.frame) - t.at*t.head.Ratio }

// lacks reports whether the disk has yet to deliver any of some frames from a clock on.
func (t *take) lacks(clock int64, frames int) bool {
	return t.head != nil && !t.head.Has(t.origin()+float64(clock)*t.head.Ratio, frames)
}

// deck plays a plan on the audio thread. What sounds is a function of the clock
// alone, so a plan that comes late delays a fade but never moves the beat.
type deck struct {
	// Written by the conductor.
	plan    atomic.Pointer[[]*take] // in order of time; nil while nothing is open
	playing atomic.Bool
	level   atomic.Uint32 // amplitude, as float32 bits
	// Written by the audio thread.
	clock   atomic.Int64 // output frames played; it stands still while stopped
	still   atomic.Bool  // it has faded out and stopped
	starved atomic.Bool  // sound was missing

	now, old   layer
	faded      int     // frames of the cross-fade done
	likeness   float64 // correlation of the two sides of the cross-fade, 0 to 1
	open, ramp int     // the fade on play and stop, and its length in frames
	gain, slew float32 // the smoothed level, and the share of its way that it goes in a frame
}

// layer is one side of a cross-fade.
type layer struct {
	*take
	fed    int // the fade around missing sound, up to ramp
	stereo [2 * tape.MaxBlock]float32
}

func (d *deck) init(rate int) {
	d.ramp = int(stopTime * float64(rate))
	d.slew = float32(dsp.Lag(1/float64(rate), levelTime))
}

// mix adds the plan's next frames.
func (d *deck) mix(left, right []float32) {
	for len(left) > 0 {
		// Playing is read first: the conductor sets it after the plan that it is meant for.
		playing, clock := d.playing.Load(), d.clock.Load()
		due, until := d.due(clock)
		level := math.Float32frombits(d.level.Load())
		if d.open == 0 { // in silence nothing needs a fade
			d.now.take, d.old.take = due, nil
			d.now.fed, d.gain = d.ramp, level
			d.still.Store(!playing)
			if !playing || due == nil {
				return
			}
			if due.frame == 0 && due.at >= float64(clock) {
				d.open = d.ramp // a song starts with its own attack
			}
		}
		if playing && due != d.now.take && due != nil && d.old.take == nil {
			d.startFade(due, clock)
		}
		n := int(min(int64(len(left)), tape.MaxBlock, until))
		if d.old.take != nil {
			n = min(n, d.now.fade-d.faded)
		}
		if !playing {
			n = min(n, d.open)
		}
		d.add(left[:n], right[:n], d.render(clock, n), playing, level)
		d.clock.Store(clock + int64(n))
		left, right = left[n:], right[n:]
	}
}

// due returns the take that should be heard, and for how many frames more.
func (d *deck) due(clock int64) (due *take, frames int64) {
	if plan := d.plan.Load(); plan != nil {
		for _, t := range *plan {
			if due != nil && t.begins > clock {
				return due, t.begins - clock
			}
			due = t
		}
	}
	return due, math.MaxInt64
}

// startFade measures how alike the two sides are. Fading equal sounds needs
// gains that sum to 1, and unrelated ones gains whose squares do.
func (d *deck) startFade(next *take, clock int64) {
	d.old.take, d.old.fed = d.now.take, d.now.fed
	d.now.take, d.now.fed, d.faded = next, d.ramp, 0
	const probes, probeFrames = 4, 64 // spread over the fade: enough to tell, and cheap
	var product, oldPower, nowPower float64
	for probe := range probes {
		at := clock + int64(probe*next.fade/probes)
		old, now := d.old.read(at, probeFrames), d.now.read(at, probeFrames)
		for i, x := range old {
			product += float64(x * now[i])
			oldPower += float64(x * x)
			nowPower += float64(now[i] * now[i])
		}
	}
	d.likeness = dsp.Clamp(product/(math.Sqrt(oldPower*nowPower)+dsp.Tiny), 0, 1)
	if next.lacks(clock, d.ramp) {
		d.now.fed = 0
	}
}

func (l *layer) read(clock int64, frames int) []float32 {
	stereo := l.stereo[:2*frames]
	if l.head == nil {
		clear(stereo)
	} else {
		l.head.Read(stereo, l.origin(), clock)
	}
	return stereo
}

// play reads a layer at its gain, fading out just before its sound runs out.
func (d *deck) play(l *layer, clock int64, frames int) []float32 {
	stereo, step := l.read(clock, frames), 1
	if l.lacks(clock, frames+d.ramp) {
		step = -1
		d.starved.Store(true)
	}
	for i := range frames {
		l.fed = dsp.Clamp(l.fed+step, 0, d.ramp)
		gain := float32(l.gain) * (float32(l.fed) / float32(d.ramp))
		stereo[2*i], stereo[2*i+1] = gain*stereo[2*i], gain*stereo[2*i+1]
	}
	return stereo
}

// render returns the next frames, interleaved, with any cross-fade made.
func (d *deck) render(clock int64, frames int) []float32 {
	now := d.play(&d.now, clock, frames)
	if d.old.take == nil {
		return now
	}
	old := d.play(&d.old, clock, frames)
	for i := range frames {
		d.faded++
		x := float64(d.faded) / float64(d.now.fade)
		in := x * x * (3 - 2*x)
		out := 1 - in
		norm := 1 / math.Sqrt(in*in+out*out+2*d.likeness*in*out)
		a, b := float32(in*norm), float32(out*norm)
		now[2*i], now[2*i+1] = a*now[2*i]+b*old[2*i], a*now[2*i+1]+b*old[2*i+1]
	}
	if d.faded == d.now.fade {
		d.old.take = nil
	}
	return now
}

// add mixes stereo in at the track's level, through the fade on play and stop.
func (d *deck) add(left, right, stereo []float32, playing bool, level float32) {
	const settled = 1e-4 // amplitude
	step := -1
	if playing {
		step = 1
	}
	for i := range left {
		d.open = min(d.open+step, d.ramp)
		d.gain += d.slew * (level - d.gain)
		if d.gain-level < settled && level-d.gain < settled {
			d.gain = level
		}
		gain := d.gain * (float32(d.open) / float32(d.ramp))
		left[i], right[i] = left[i]+gain*stereo[2*i], right[i]+gain*stereo[2*i+1]
	}
}
