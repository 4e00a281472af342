// Package voice is StringPhone's polyphonic core: the exciter, the five
// resonator models, the envelope and the allocation of voices.
//
// Its parameters are those of package presets, by ID and in the same units; a
// value must lie in the range that presets declares. New allocates, and nothing
// else does. The sound does not depend on the length of the blocks, and is the
// same on every run. A Synth is not safe for concurrent use.
package voice

import (
	"math"
	"slices"

	"stringphone/internal/dsp"
	"stringphone/internal/friction"
)

const (
	maxVoices = 128
	// A stolen note fades out in a spare voice while the new one starts.
	spareVoices = 32
)

// Synth plays notes.
type Synth struct {
	rate     float64
	period   float64 // of the control clock, s
	perFrame float32 // 1 over the frames in that period
	clock    dsp.Clock

	places map[string]int // of each parameter in values
	firsts []int          // of each model's controls in values
	values []float64

	exciter        exciter
	ensemble       ensemble
	objects        []object
	learned        object
	learnedVersion int
	playing        []*voice // oldest first
	free           []*voice
	started        uint64 // notes so far
	work           [3][]float32
	silence        []float32
	blocker        dsp.Filter // of DC
}

// New returns a synth for a sample rate from 22050 to 192000 Hz. It asks value
// for the first value of each of its parameters: pass a preset's Get.
func New(rate float64, value func(id string) float64) *Synth {
	s := &Synth{rate: rate, clock: dsp.NewClock(rate), places: map[string]int{}, objects: builtInObjects()}
	s.period, s.perFrame = float64(s.clock.Period)/rate, 1/float32(s.clock.Period)
	ids := slices.Clone(sharedControls)
	for _, m := range models {
		s.firsts = append(s.firsts, len(ids))
		ids = append(ids, m.controls...)
	}
	for place, id := range ids {
		s.places[id] = place
		s.values = append(s.values, value(id))
	}
	for i := range s.work {
		s.work[i] = make([]float32, s.clock.Period)
	}
	s.silence = make([]float32, s.clock.Period)
	const dcCorner = 10 // Hz
	s.blocker = dsp.NewFilter(dsp.Highpass(dcCorner, dsp.Butterworth, rate))
	s.exciter = newExciter(s)
	s.playing = make([]*voice, 0, maxVoices+spareVoices)
	s.ensemble = ensemble{waiting: make([]*bowing, 0, cap(s.playing)), bank: friction.NewBank()}
	for range cap(s.playing) {
		s.free = append(s.free, newVoice(s))
	}
	return s
}

// Set changes a parameter for all notes, and ignores an ID that is not its own.
// A change is taken up within 3 ms, so a slider should be smoothed beforehand.
func (s *Synth) Set(id string, value float64) {
	place, ok := s.places[id]
	if !ok || math.IsNaN(value) {
		return
	}
	s.values[place] = value
	for _, v := range s.playing {
		v.set(place, value)
	}
}

// Start plays a note at a frequency in Hz and a velocity from 0 to 1. It sounds
// from the first frame of the next block. At the limit of polyphony it takes
// the place of the note that will be missed least.
func (s *Synth) Start(frequency, velocity float64) Note {
	if !(frequency > 0) || math.IsNaN(velocity) {
		return Note{}
	}
	s.makeRoom(1)
	if len(s.free) == 0 {
		s.retire(s.leastMissed(true))
	}
	v := s.free[len(s.free)-1]
	s.free, s.playing = s.free[:len(s.free)-1], append(s.playing, v)
	s.started++
	v.assign(s.started, frequency, dsp.Clamp(velocity, 0, 1))
	return Note{v, v.serial}
}

// Sounding returns how many notes have not yet ended.
func (s *Synth) Sounding() int { return len(s.playing) }

// makeRoom fades notes out until some more would fit the polyphony.
func (s *Synth) makeRoom(more int) {
	count := more
	for _, v := range s.playing {
		if !v.stopped {
			count++
		}
	}
	for ; count > dsp.Clamp(int(s.values[polyphony]), 1, maxVoices); count-- {
		i := s.leastMissed(false)
		if s.playing[i].stop(); s.playing[i].fresh {
			s.retire(i)
		}
	}
}

// leastMissed returns the place in playing of the best note to take, among
// those that are being stopped or those that are not: the quietest released
// note, or else the oldest that only a pedal holds, or else the oldest.
func (s *Synth) leastMissed(stopped bool) int {
	const pedalled, held = 2, 3 // above any envelope level
	best, least := 0, float32(held+1)
	for i, v := range s.playing {
		worth := float32(held)
		if v.released {
			worth = v.envelope.level()
		} else if v.yielding {
			worth = pedalled
		}
		if v.stopped == stopped && worth < least {
			best, least = i, worth
		}
	}
	return best
}

func (s *Synth) retire(i int) {
	s.playing[i].serial = 0
	s.free = append(s.free, s.playing[i])
	s.playing = slices.Delete(s.playing, i, i+1)
}

// Process writes the next block to left and right, which are equally long.
func (s *Synth) Process(in Input, left, right []float32) {
	clear(left)
	clear(right)
	for at := 0; at < len(left); {
		n := s.clock.Next(len(left) - at)
		if s.clock.Phase == 0 {
			s.exciter.tick(in.Hiss)
			s.makeRoom(0)
		}
		s.exciter.take(in, at, n)
		s.play(left[at:at+n], right[at:at+n])
		sum := dsp.Stereo{left, right}.Cut(at, n)
		s.blocker.ProcessStereo(sum, sum)
		at += n
	}
}

// play adds every voice to a span within one control period, and frees those that end.
func (s *Synth) play(left, right []float32) {
	released := false
	for _, v := range s.playing {
		v.prepare()
		if out := v.resonator.render(len(left)); !v.waiting {
			v.mix(left, right, out)
		}
		released = released || v.released
	}
	s.ensemble.play(s, left, right)
	for i := len(s.playing) - 1; released && i >= 0; i-- {
		if s.playing[i].ended() {
			s.retire(i)
		}
	}
}
