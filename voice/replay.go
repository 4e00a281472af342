package voice

import (
	"math"

	"stringphone/internal/dsp"
)

// replay plays the recorder's latest noise into a string, which rings on with that noise's spectrum.
// The noise is also heard beside the string, so that a note begins as the noise did.
//
// A noise with a pitch would miss the harmonics of most keys, and sound against them. So its sign is
// flipped at random, once in a block. That spreads each partial over some 200 Hz, and keeps the
// course of its loudness and its formants. What lies below the key's pitch is filtered out.
type replay struct {
	in       *inputs
	highpass dsp.Filter
	replayState
	// These are the numbers of the first block, of the one after the last, and of the one after the tail.
	from, to, end      int
	intoString, direct float32 // gains

	burst *burst // lends its room for summing periods
	block []float32
	span  []float32 // what play last played; empty once the replay is over
}

// replayState is where a replay has got to.
type replayState struct {
	next   int       // the number of the block that is read next
	rest   []float32 // of the block before it
	gain   float32   // at the end of that block
	random dsp.Noise
}

func newReplay(k kit) *replay {
	return &replay{
		in: k.inputs, highpass: dsp.NewFilter(), burst: k.burst,
		block: make([]float32, k.time.Period), span: make([]float32, 0, k.time.Period),
	}
}

// start begins a replay for a string whose period is in frames. The string is to ring at an RMS amplitude, of which
// the replay gives a share, or less if the noise has too little for this key. It returns the amplitude of the
// sawtooth pluck that makes up the rest.
func (r *replay) start(period, level, share float64) (rest float64) {
	const (
		corner      = 0.7 // of the key's pitch
		tailPeriods = 2   // in which the filter rings out
		mostBoost   = 8   // over the gain that would suit white noise of the same energy
		directLevel = 1   // the noise's loudest block against the string
	)
	noise, time := r.in.exciter.recorder.latest, r.in.time
	r.replayState, r.end = replayState{}, 0
	if level*share < dsp.Tiny || noise.peak == 0 {
		return level
	}
	r.from, r.to, r.end = noise.from, noise.to, noise.to+int(math.Ceil(tailPeriods*period/float64(time.Period)))
	r.highpass.Set(dsp.Highpass(corner*time.rate/period, dsp.Butterworth, time.rate))
	var energy, loudest float64
	for block := r.from; block < r.to; block++ {
		power := r.in.exciter.recorder.power(block)
		energy, loudest = energy+power*float64(time.Period), max(loudest, power)
	}
	ringing, likeSaw := r.measure(period)
	gain := level * share / max(ringing, math.Sqrt(energy/period)/mostBoost)
	r.direct = float32(directLevel * level * share / math.Sqrt(loudest))
	// The replay takes the sign that adds to the pluck: on a high key the two could cancel.
	r.intoString = float32(math.Copysign(gain, likeSaw))
	r.rewind()
	reached, inPhase := gain*ringing, gain*math.Abs(likeSaw)
	return math.Sqrt(max(level*level-reached*reached, 0)+inPhase*inPhase) - inPhase
}

// rewind goes to the start. The signs that follow are the same each time.
func (r *replay) rewind() {
	r.replayState = replayState{next: r.from, gain: 1, random: r.in.random}
	r.highpass.Reset()
}

// measure sums the periods of the whole replay, which is the wave that it leaves on a lossless string.
// It returns that wave's RMS amplitude, and the signed amplitude of the part that is a rising sawtooth.
func (r *replay) measure(stringPeriod float64) (level, likeSaw float64) {
	room := r.burst.folded
	period := min(stringPeriod, float64(len(room)-1))
	clear(room[:int(period)+1])
	r.rewind()
	for start := 0.0; r.playing(); start += period {
		r.read(room[:int(start+period+0.5)-int(start+0.5)])
	}
	wave := room[:int(period)]
	for i, x := range wave {
		likeSaw += float64(x) * math.Sqrt(3) * (float64(2*i+1)/period - 1)
	}
	return math.Sqrt(float64(dsp.Energy(wave)) / stringPeriod), likeSaw / stringPeriod
}

func (r *replay) playing() bool { return len(r.rest) > 0 || r.next < r.end }

// read adds the next frames to dst, as far as there are any.
func (r *replay) read(dst []float32) {
	for len(dst) > 0 && r.playing() {
		if len(r.rest) == 0 {
			r.nextBlock()
		}
		n := min(len(dst), len(r.rest))
		dsp.Accumulate(dst[:n], r.rest, dsp.Flat(1))
		dst, r.rest = dst[n:], r.rest[n:]
	}
}

func (r *replay) nextBlock() {
	const (
		attackBlocks = 3    // keep their sign, so that a click stays whole
		fadeShare    = 0.25 // of the recording, which may have been cut short
	)
	if r.next < r.to {
		gain := min(float32(r.to-r.next)/(fadeShare*float32(r.to-r.from)), 1)
		if r.next >= r.from+attackBlocks && r.random.Next() < 0 {
			gain = -gain
		}
		dsp.Scale(r.block, r.in.exciter.recorder.block(r.next),
			dsp.Toward(float64(r.gain), float64(gain), len(r.block)))
		r.gain = gain
	} else {
		clear(r.block)
	}
	r.highpass.Process(r.block, r.block)
	r.next, r.rest = r.next+1, r.block
}

// play adds the next n frames, if any are left, to the exciter's tone source.
// It takes the gains of the sources, and returns them as they are afterwards.
func (r *replay) play(n int, g sourceGains) sourceGains {
	r.span = r.span[:0]
	if !r.playing() {
		return g
	}
	r.span = r.span[:n]
	clear(r.span)
	r.read(r.span)
	tone := r.in.exciter.sources[toneSource][:n]
	dsp.Scale(tone, tone, dsp.Flat(g.tone))
	dsp.Accumulate(tone, r.span, dsp.Flat(r.intoString))
	g.tone = 1
	return g
}

// addTo returns the string's sound for the span that was last played, with the noise beside it.
func (r *replay) addTo(sound []float32) []float32 {
	if len(r.span) == 0 {
		return sound
	}
	dsp.Scale(r.span, r.span, dsp.Flat(r.direct))
	dsp.Accumulate(r.span, sound, dsp.Flat(1))
	return r.span
}
