// Package voice is StringPhone's polyphonic core: the exciter, the resonator
// models, the envelope and the allocation of voices.
//
// Its parameters are those of package presets, by ID and in the same units; a
// value must lie in the range that presets declares. New allocates, and nothing
// else does. The sound does not depend on the length of the blocks, and is the
// same on every run. A Synth is not safe for concurrent use.
package voice

import (
	"maps"
	"math"
	"slices"

	"stringphone/internal/dsp"
)

const (
	maxVoices = 128
	// A stolen note fades out in a spare voice while the new one starts.
	spareVoices = 32
)

// Synth plays notes.
type Synth struct {
	time      timebase
	controls  controlSet // the values with which a new note starts
	polyphony control

	exciter   *exciter
	objects   *objectLibrary
	friction  *frictionBatch
	mixer     mixer
	dcBlocker dsp.Filter

	playing []*voice // oldest first
	free    []*voice
	started uint64 // the number of notes so far
}

// New returns a synth for a sample rate from 22050 to 192000 Hz. It asks value
// for the first value of each of its parameters: pass a preset's Get.
func New(rate float64, value func(id string) float64) *Synth {
	const dcCorner = 10 // Hz
	clock := dsp.NewClock(rate)
	s := &Synth{
		time:      timebase{clock, rate, float64(clock.Period) / rate},
		controls:  controlSet{index: map[string]int{}, choices: map[string][]string{}},
		objects:   newObjectLibrary(),
		friction:  newFrictionBatch(maxVoices + spareVoices),
		dcBlocker: dsp.NewFilter(dsp.Highpass(dcCorner, dsp.Butterworth, rate)),
		playing:   make([]*voice, 0, maxVoices+spareVoices),
	}
	s.polyphony = s.controls.bind("voices")
	s.exciter = newExciter(&s.time, &s.controls)
	shared := inputs{time: &s.time, exciter: s.exciter, scratch: make([]float32, clock.Period)}
	for range cap(s.playing) {
		controls := &controlSet{index: s.controls.index, choices: s.controls.choices}
		s.free = append(s.free, newVoice(shared, kit{controlSet: controls, objects: s.objects, friction: s.friction}))
	}
	s.controls.grow()
	for _, id := range slices.Sorted(maps.Keys(s.controls.index)) {
		*s.controls.values[s.controls.index[id]] = value(id)
	}
	return s
}

// Set changes a parameter for all notes, and ignores an ID that is not its own.
// A change is taken up within 3 ms, so a slider should be smoothed beforehand.
func (s *Synth) Set(id string, value float64) {
	index, ok := s.controls.index[id]
	if !ok || math.IsNaN(value) {
		return
	}
	*s.controls.values[index] = value
	for _, v := range s.playing {
		v.set(index, value)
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
	v.assign(s.started, frequency, dsp.Clamp(velocity, 0, 1), &s.controls)
	return Note{v, v.serial}
}

// Sounding returns how many notes have not yet ended.
func (s *Synth) Sounding() int { return len(s.playing) }

// Stored returns the RMS amplitude that the voice has left for exciter.memory to play. It fills
// outline with the amplitude of the latest noise from its start to its end, where its highest is 1.
func (s *Synth) Stored(outline []float32) float64 {
	s.exciter.recorder.outline(outline)
	return math.Sqrt(s.exciter.heldPower)
}

// makeRoom stops notes until that many more would fit the polyphony.
func (s *Synth) makeRoom(more int) {
	limit := dsp.Clamp(int(s.polyphony.value()), 1, maxVoices)
	if len(s.playing)+more <= limit {
		return
	}
	count := more
	for _, v := range s.playing {
		if !v.stopped {
			count++
		}
	}
	for ; count > limit; count-- {
		i := s.leastMissed(false)
		s.playing[i].stop()
		if s.playing[i].pending { // it has not sounded, so it needs no fade
			s.retire(i)
		}
	}
}

// leastMissed returns the index in playing of the best note to steal, among
// those that are being stopped or those that are not: the quietest released
// note, or else the oldest that only a pedal holds, or else the oldest.
func (s *Synth) leastMissed(stopped bool) int {
	const pedalled, held = 2, 3 // priorities above any envelope level
	best, least := 0, float32(held+1)
	for i, v := range s.playing {
		priority := float32(held)
		if v.released {
			priority = v.envelope.level()
		} else if v.pedalled {
			priority = pedalled
		}
		if v.stopped == stopped && priority < least {
			best, least = i, priority
		}
	}
	return best
}

// retire frees the voice at an index in playing.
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
		n := s.time.Next(len(left) - at)
		if s.time.Phase == 0 {
			s.exciter.tick(in.Hiss)
			s.makeRoom(0)
		}
		s.exciter.read(in, at, n)
		span := dsp.Stereo{left[at : at+n], right[at : at+n]}
		s.play(span[0], span[1])
		s.dcBlocker.ProcessStereo(span, span)
		at += n
	}
}

// play adds every voice to a span within one control period, and frees those that end.
func (s *Synth) play(left, right []float32) {
	released := false
	for _, v := range s.playing {
		switch {
		case v.pending, s.time.Phase == 0 && v.envelope.stage == done && !v.released:
			v.begin()
		case s.time.Phase == 0:
			v.tick()
		}
		released = released || v.released
		v.sound = v.resonator.render(len(left))
	}
	s.friction.solve(s.exciter.white, s.time.Phase)
	s.mixer.mix(left, right, s.playing)
	for i := len(s.playing) - 1; released && i >= 0; i-- {
		if s.playing[i].ended() {
			s.retire(i)
		}
	}
}
