package analysis

import (
	"math"
	"slices"

	"stringphone/internal/dsp"
)

const (
	segmentTime     = 0.1 // s
	floorSegments   = 20  // a sound must be steady for this many segments to count as the room
	trustedSegments = 3   // or, at the very start of the input, for this many

	// Levels in dB.
	steadyRange  = 7.5 // between the loudest and the quietest segment of a steady sound
	loudestRoom  = -39 // RMS: a louder sound is the player, however steady
	loudestWhine = -46 // RMS: a louder pitch is the player, unless it is the mains
	firstFloor   = -42 // assumed until the first segment has been heard
	promptFloor  = -45 // the floor rises to this at once, and beyond it by floorRise
	floorRise    = 2   // each second, so that a long breath is over before it is taken for a fan
)

// noiseFloor tracks the room's steady noise at the gate's detector. As in minimum
// statistics (Martin, 2001) it falls at once. It rises only to a sound that has been
// steady for two seconds, is quiet and is not sung, so a phrase never lifts it.
type noiseFloor struct {
	peak float64 // the power that the noise's peaks reach

	segments [floorSegments]segment // the newest first
	count    int                    // of segments heard, up to floorSegments
	current  segment
	frames   int // in current
	length   int // frames in a segment

	pitch     *PitchTracker
	wantPitch bool    // the level is one at which the pitch decides
	lastHz    float64 // at the end of the last segment; 0 if it had no pitch
}

// segment describes a tenth of a second of the input.
type segment struct {
	mean, peak float64 // power
	sung       bool
}

func newNoiseFloor(rate float64) noiseFloor {
	return noiseFloor{
		peak: powerOf(firstFloor), length: int(segmentTime * rate), pitch: NewPitchTracker(rate), wantPitch: true,
	}
}

// write takes a span before the gate, and its highest power at the gate's detector.
func (f *noiseFloor) write(wave []float32, peak float32) {
	f.frames += len(wave)
	f.current.mean += float64(dsp.Energy(wave))
	f.current.peak = max(f.current.peak, float64(peak))
	if f.wantPitch {
		f.pitch.Write(wave)
	}
}

// tick updates the floor if a segment is complete, and reports whether one was.
func (f *noiseFloor) tick() bool {
	const inaudible = -90 // dB: the lowest that the gate can be set
	if f.frames < f.length {
		return false
	}
	s := f.current
	s.mean /= float64(f.frames)
	s.sung = f.wantPitch && f.isSung(s.mean)
	f.wantPitch = s.mean > powerOf(inaudible) && s.mean < powerOf(loudestRoom+steadyRange)
	f.current, f.frames = segment{}, 0
	copy(f.segments[1:], f.segments[:])
	f.segments[0] = s
	f.count = min(f.count+1, floorSegments)
	f.update()
	return true
}

// isSung reports whether the segment that ends now has the pitch of a voice rather than of a machine.
func (f *noiseFloor) isSung(power float64) bool {
	const (
		clearTone        = 0.1         // the most noisiness at which a change of pitch is not an error of measurement
		minStep, maxStep = 0.003, 0.12 // between segments, as a share of the pitch: a motor is steadier
		mainsTolerance   = 0.012       // the other harmonics pull the estimate by this share
	)
	f.pitch.Update()
	hz, last := f.pitch.candidate, f.lastHz
	f.lastHz = hz
	if hz < lowestPitch {
		return false
	}
	for _, harmonic := range [...]float64{100, 120, 150, 180} { // of the mains, at 50 or 60 Hz
		if math.Abs(hz/harmonic-1) < mainsTolerance {
			return false
		}
	}
	step := math.Abs(last/hz - 1)
	wavers := f.pitch.Noisiness < clearTone && step > minStep && step < maxStep
	return wavers || power > powerOf(loudestWhine)
}

// update moves the floor after a segment.
func (f *noiseFloor) update() {
	const typicalPeak = 2 // dB by which the noise's high peaks exceed those of any one segment
	var peaks [floorSegments]float64
	quietest, loudest, sum, sung := math.Inf(1), 0.0, 0.0, 0
	for i, s := range f.segments[:f.count] {
		quietest, loudest = min(quietest, s.mean), max(loudest, s.mean)
		peaks[i] = s.peak
		sum += s.mean
		if s.sung {
			sung++
		}
	}
	// The highest tenth of the peaks is left out, since it may hold the start of a word.
	slices.Sort(peaks[:f.count])
	peak := peaks[f.count-1-f.count/10]

	steady := loudest <= quietest*powerOf(steadyRange)
	room := steady && sum < float64(f.count)*powerOf(loudestRoom) && 4*sung < f.count
	starting := f.count < floorSegments // no quieter room is known yet, so the floor may rise at once
	switch newest := f.segments[0].peak; {
	case room && starting:
		f.peak = peak
	case room:
		f.peak = min(peak, max(f.peak*powerOf(floorRise*segmentTime), powerOf(promptFloor)))
	case f.count <= trustedSegments:
		f.peak = 0 // the input began with the player, so nothing is known of the room
	case newest*powerOf(steadyRange) < f.peak || starting:
		f.peak = min(f.peak, newest*powerOf(typicalPeak))
	}
}

// powerOf converts decibels to a ratio of powers.
func powerOf(dB float64) float64 { return dsp.Gain(2 * dB) }
