package voice

import (
	"math"

	"stringphone/internal/dsp"
)

// longestRecording is how much of a noise is kept, in seconds.
const longestRecording = 0.5

// recorder keeps the latest noise that the player made, for the keys to replay.
//
// A noise begins when the level rises sharply, unless it stays far under the last one, as a breath does. It ends
// when the level has fallen away, or when the recording is full. What is much fainter than its peak is left out.
type recorder struct {
	// The tape is a ring of blocks, each one control period long. It is so long
	// that a recording outlasts its replay, even if the next begins at once.
	tape   []float32
	powers []float64 // the mean square of each block
	period int       // frames in a block
	head   int       // the number of the block that is being written; it runs on past the end of the ring

	latest  recording
	running bool // latest is still growing

	// These are mean squares of the microphone.
	envelope, trough float64 // with a slow release, and its least value since the last noise ended
	smoothed         float64 // as the exciter's power is

	tickTime, release float64 // s in a block, and the share of the envelope that outlasts one
}

// recording is a stretch of the recorder's tape.
type recording struct {
	from, to int     // the numbers of its first block, and of the one after its last
	peak     float64 // its highest smoothed power
	left     float64 // that power, fading as a string does
}

func newRecorder(time *timebase) recorder {
	const releaseTime = 0.04 // s: bridges the pulses of a growl
	blocks := int(2 * longestRecording / time.tickTime)
	return recorder{
		tape: make([]float32, blocks*time.Period), powers: make([]float64, blocks), period: time.Period,
		tickTime: time.tickTime, release: 1 - dsp.Lag(time.tickTime, releaseTime),
	}
}

// block returns a block of the tape by its number.
func (r *recorder) block(number int) []float32 {
	return r.tape[number%len(r.powers)*r.period:][:r.period]
}

func (r *recorder) power(number int) float64 { return r.powers[number%len(r.powers)] }

// write takes a span of the microphone that starts phase frames into its control period.
func (r *recorder) write(wave []float32, phase int) { copy(r.block(r.head)[phase:], wave) }

// tick keeps or drops the block that has been written, and reports whether a new noise began with it. lag is that
// of the exciter's smoothed power, and retained is the share of a string's power that outlasts a control period.
func (r *recorder) tick(lag, retained float64) (began bool) {
	// These are ratios of power.
	const (
		rise    = 10    // over the trough, at the start of a noise
		softest = 0.016 // -18 dB: a new noise against the last, unless that has faded further
		leadIn  = 0.03  // -15 dB against the peak: a fainter start would only delay the notes
		faint   = 0.003 // -25 dB against the peak: the end of a noise
	)
	const longestGap = 0.06 // s: a longer silence ends a noise
	power, n := float64(dsp.Energy(r.block(r.head)))/float64(r.period), &r.latest
	r.powers[r.head%len(r.powers)] = power
	r.envelope = dsp.Flush(max(power, r.envelope*r.release))
	r.smoothed = dsp.Flush(dsp.Lerp(r.smoothed, power, lag))
	r.trough, n.left = min(r.trough, r.envelope), dsp.Flush(n.left*retained)
	began = !r.running && power > max(rise*r.trough, min(softest*n.peak, n.left))
	if began {
		*n, r.running, r.smoothed = recording{from: r.head}, true, lag*power
	}
	if !r.running {
		return false
	}
	r.head++
	n.peak, n.left = max(n.peak, r.smoothed), max(n.left, r.smoothed)
	if power > faint*n.peak {
		n.to = r.head
	}
	for r.power(n.from) < leadIn*n.peak {
		n.from++
	}
	switch {
	case float64(r.head-n.to)*r.tickTime > longestGap:
		r.running, r.envelope, r.trough = false, power, power
	case float64(r.head-n.from)*r.tickTime > longestRecording:
		r.running, r.trough = false, r.envelope
	}
	return began
}

// outline fills dst with the latest recording's RMS amplitude from its start to its end, where its highest is 1.
func (r *recorder) outline(dst []float32) {
	clear(dst)
	blocks := r.latest.to - r.latest.from
	if blocks == 0 {
		return
	}
	for i := range dst {
		first := i * blocks / len(dst)
		for block := first; block < max((i+1)*blocks/len(dst), first+1); block++ {
			dst[i] = max(dst[i], float32(math.Sqrt(r.power(r.latest.from+block))))
		}
	}
	peak, _ := dsp.Measure(dst)
	dsp.Scale(dst, dst, dsp.Flat(1/peak))
}
