package fx

import (
	"slices"

	"stringphone/internal/dsp"
)

// Ceiling is the largest amplitude that leaves a Limiter: just under -1 dBFS.
const Ceiling = 0.891

// limit is the true peak that a Limiter aims at. It is 0.04 dB under
// Ceiling, since a gain that moves shifts the peaks between samples a little.
const limit = 0.887

// Limiter holds its output under Ceiling whatever comes in, NaN included, and the
// peaks between samples too. It looks 1 ms ahead, which is its latency, and is
// transparent below the ceiling.
type Limiter struct {
	ahead, hold int // frames
	attack      int // frames: what the detector leaves of the look-ahead
	detector    truePeak
	peaks       []float32 // of the present span
	release     float64
	delays      [2]dsp.Line

	// A sliding minimum finds the least gain that any of the last hold frames needs.
	now         int64       // frames
	queue       []frameGain // a ring of rising gains, with the minimum at head
	head, count int
	gain        float64 // that minimum, with a slow release

	// A moving average smooths the attack.
	recent    []float64 // a ring of the last attack values of gain
	at        int
	sum       float64
	unsettled int     // frames until recent holds nothing but 1
	applied   float64 // the average
}

// frameGain is the gain that brings one frame down to the ceiling.
type frameGain struct {
	frame int64
	gain  float64
}

// NewLimiter returns a limiter.
func NewLimiter(rate float64) *Limiter {
	const (
		lookAhead    = 0.001 // s
		holdTime     = 0.02  // s: half a period of the lowest key, so that bass is not distorted
		releaseTime  = 0.08  // s
		longestReach = 16    // frames
	)
	l := &Limiter{ahead: max(int(lookAhead*rate), 2), hold: int(holdTime * rate), gain: 1, applied: 1}
	l.detector, l.peaks = newTruePeak(min(longestReach, l.ahead/2)), make([]float32, dsp.MaxTick)
	l.attack = l.ahead - l.detector.reach
	l.release = dsp.Lag(1/rate, releaseTime)
	l.delays = [2]dsp.Line{dsp.NewLine(l.ahead), dsp.NewLine(l.ahead)}
	l.queue, l.recent = make([]frameGain, l.hold+1), slices.Repeat([]float64{1}, l.attack)
	l.sum = float64(l.attack)
	return l
}

// Latency returns the look-ahead in frames, by which the output lags the input.
func (l *Limiter) Latency() int { return l.ahead }

// Reduction returns the gain reduction in dB, 0 or more.
func (l *Limiter) Reduction() float64 { return max(0, -dsp.Decibels(l.applied)) }

// Process limits a block.
func (l *Limiter) Process(left, right []float32) {
	const maxAmplitude = 1e6
	for at := 0; at < len(left); at += dsp.MaxTick {
		buf := dsp.Stereo{left, right}.Cut(at, min(dsp.MaxTick, len(left)-at))
		var delayed dsp.Stereo
		peaks := l.peaks[:len(buf[0])]
		clear(peaks)
		loud := false
		for c, side := range buf {
			dsp.Tame(side, maxAmplitude)
			delayed[c] = l.delays[c].Extend(l.ahead, len(side))
			copy(delayed[c][l.ahead:], side)
			recent := delayed[c][l.ahead-l.detector.history():]
			if l.detector.mayExceed(recent, limit) {
				l.detector.raise(peaks, recent, limit)
				loud = true
			}
		}
		if !loud && l.unsettled == 0 {
			copy(buf[0], delayed[0])
			copy(buf[1], delayed[1])
			continue
		}
		for i := range buf[0] {
			gain := float32(l.nextGain(float64(peaks[i])))
			// The gain is enough; the clamp only catches rounding.
			buf[0][i] = dsp.Clamp(delayed[0][i]*gain, -Ceiling, Ceiling)
			buf[1][i] = dsp.Clamp(delayed[1][i]*gain, -Ceiling, Ceiling)
		}
	}
}

// nextGain takes the detector's newest peak and returns the gain for the oldest frame. That is
// the mean of the gains over the attack, each of which is low enough for the oldest frame.
func (l *Limiter) nextGain(peak float64) float64 {
	const settled = 1 - 1e-4
	l.gain += (1 - l.gain) * l.release
	if l.gain > settled {
		l.gain = 1
	}
	l.gain = min(l.gain, l.slidingMinimum(peak))
	if l.gain < 1 {
		l.unsettled = l.attack + 1
	}
	l.unsettled = max(l.unsettled-1, 0)
	if l.unsettled == 0 {
		l.recent[l.at], l.sum = 1, float64(l.attack)
	} else {
		l.sum += l.gain - l.recent[l.at]
		l.recent[l.at] = l.gain
	}
	l.at++
	if l.at == l.attack {
		l.at = 0
	}
	l.applied = l.sum / float64(l.attack)
	return l.applied
}

func (l *Limiter) slidingMinimum(peak float64) float64 {
	l.now++
	slot := func(i int) *frameGain { return &l.queue[(l.head+i)%len(l.queue)] }
	if l.count > 0 && l.queue[l.head].frame <= l.now-int64(l.hold) {
		l.head, l.count = (l.head+1)%len(l.queue), l.count-1
	}
	if peak > limit {
		gain := limit / peak
		for l.count > 0 && slot(l.count-1).gain >= gain {
			l.count--
		}
		*slot(l.count) = frameGain{l.now, gain}
		l.count++
	}
	if l.count == 0 {
		return 1
	}
	return l.queue[l.head].gain
}
