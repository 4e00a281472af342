package analysis

import (
	"math"
	"slices"

	"stringphone/internal/dsp"
)

// Pitches in this file are in semitones, numbered as MIDI keys are.

// melodyTicks is the control periods from one measurement of the pitch to the next: about 5 ms.
const melodyTicks = 2

// The largest aperiodicity, which is YIN's normalised difference, at which a note can start, and can go on.
const clearVoice, roughVoice = 0.2, 0.4

// Melody divides singing into notes, as it is sung.
type Melody struct {
	// Count is the number of notes so far. It grows when a note starts, or changes to another.
	Count int
	// Sounding is true while a note is being sung.
	Sounding bool
	// Note is its pitch.
	Note float64
	// Bend is how far the voice is from the note, in semitones, less any lasting error of intonation.
	Bend float64

	snap     func(pitch float64) float64
	step     float64 // s between measurements
	ticks    int     // since the last measurement
	highpass dsp.Filter
	wave     []float32
	tracker  *PitchTracker
	echo     echoDetector
	vibrato  vibrato

	contour   []float64 // the latest unbroken pitches, oldest first
	clearTime float64   // s for which the voice has been clear
	gapTime   float64   // s for which it has had no pitch

	departure float64 // the time integral of the voice's distance from the note, in semitone seconds
	mistuning float64 // the slow part of that distance
}

// NewMelody takes a function that returns the pitch of the playable note that is nearest to a pitch.
func NewMelody(rate float64, snap func(pitch float64) float64) *Melody {
	const (
		rumble      = 60  // Hz
		contourTime = 0.1 // s; longer than any time that steadyFor is given
	)
	step := float64(melodyTicks*dsp.TickFrames(rate)) / rate
	return &Melody{
		snap: snap, step: step, tracker: NewPitchTracker(rate), echo: newEchoDetector(rate, step),
		highpass: dsp.NewFilter(dsp.Highpass(rumble, dsp.Butterworth, rate)),
		wave:     make([]float32, dsp.MaxTick), contour: make([]float64, 0, int(contourTime/step)),
	}
}

// Write takes a span of the microphone, and of what the instrument plays meanwhile.
// accompanied reports that this holds notes or a backing track, and not only the dry voice.
func (m *Melody) Write(microphone, left, right []float32, accompanied bool) {
	wave := m.wave[:len(microphone)]
	m.highpass.Process(wave, microphone)
	m.tracker.Write(wave)
	m.echo.write(left, right, accompanied)
}

// Stop ends the note. If the singing goes on, it starts another.
func (m *Melody) Stop() { m.Sounding, m.contour, m.clearTime = false, m.contour[:0], 0 }

// Tick begins a control period, after the input has.
func (m *Melody) Tick(input *Input) {
	const (
		longestGap = 0.07 // s without a pitch, such as a consonant, that a note outlasts
		onsetTime  = 0.02 // s for which the pitch must be clear,
		onsetRange = 0.25 // and stay within so many semitones
	)
	m.ticks = (m.ticks + 1) % melodyTicks
	if m.ticks != 0 {
		return
	}
	m.measure(input)
	switch {
	case len(m.contour) < 2:
		m.gapTime += m.step
		m.Sounding = m.Sounding && m.gapTime <= longestGap
	case m.Sounding:
		m.gapTime = 0
		m.followNote()
	case m.clearTime >= onsetTime && m.steadyFor(onsetTime, onsetRange):
		m.echo.startPhrase()
		m.begin(m.snap(m.pitch()))
	}
}

// measure adds the present pitch to the contour, or breaks the contour off.
func (m *Melody) measure(input *Input) {
	const (
		largestMove = 1.5 // semitones from one measurement to the next; more is an error or a break
		aboveRoom   = 3   // dB, so that a hum plays no note even if it opens the gate
	)
	hz, aperiodicity := 0.0, 1.0
	if input.Active() && input.Level() > input.Floor()+aboveRoom {
		hz, aperiodicity = m.tracker.estimate(dsp.HzOf(m.Note))
	}
	pitched := aperiodicity < roughVoice
	isEcho := m.echo.update(input.Level(), pitched, m.Sounding)
	if !pitched || isEcho {
		m.contour, m.clearTime = m.contour[:0], 0
		return
	}
	pitch := dsp.KeyOf(hz)
	if len(m.contour) == 0 || math.Abs(pitch-m.pitch()) > largestMove {
		m.contour = m.contour[:0]
		m.vibrato.restart(pitch)
	}
	if len(m.contour) == cap(m.contour) {
		m.contour = slices.Delete(m.contour, 0, 1)
	}
	m.contour = append(m.contour, pitch)
	m.vibrato.add(pitch, m.step)
	m.clearTime += m.step
	if aperiodicity >= clearVoice {
		m.clearTime = 0
	}
}

// estimate returns the pitch of the latest 40 ms in Hz, unconfirmed, and its aperiodicity.
//
// A voice with the echo of its own chord repeats best at a common period, far below the voice. So a shorter period
// that is clear enough to start a note wins, if it lies near the expected one, in Hz.
func (p *PitchTracker) estimate(expected float64) (hz, aperiodicity float64) {
	const near = 1.2 // ratio: three semitones
	p.difference()
	lag := p.firstMinimum()
	if lag == 0 {
		return 0, 1
	}
	if period := p.rate / expected; period*near*near < float64(lag) {
		from, to := int(period/near), int(period*near)+1
		dip := from + slices.Index(p.norm[from:to], slices.Min(p.norm[from:to]))
		if dip > from && dip < to-1 && p.norm[dip] < clearVoice {
			lag = dip
		}
	}
	return p.rate / p.refine(lag), p.norm[lag]
}

func (m *Melody) pitch() float64 { return m.contour[len(m.contour)-1] }

// steadyFor reports whether the pitch has kept within a range of semitones for a time.
func (m *Melody) steadyFor(seconds, semitones float64) bool {
	from := len(m.contour) - int(math.Round(seconds/m.step))
	return from >= 0 && slices.Max(m.contour[from:])-slices.Min(m.contour[from:]) < semitones
}

func (m *Melody) begin(note float64) {
	m.Count++
	m.Sounding, m.Note, m.Bend = true, note, m.pitch()-note
	m.gapTime, m.departure, m.mistuning = 0, 0, 0
}

// followNote bends the note, and changes it once the voice has left it and settled elsewhere.
// The farther the voice goes, the sooner that is.
func (m *Melody) followNote() {
	const (
		mistuningTime  = 0.25  // s
		widestBend     = 2     // semitones
		leastDeparture = 0.012 // semitone seconds: 24 ms at a semitone
		halfway        = 0.5   // semitones
	)
	distance := dsp.Clamp(m.pitch()-m.Note, -widestBend, widestBend)
	m.mistuning += (distance - m.mistuning) * m.step / mistuningTime
	m.Bend = dsp.Clamp(distance-m.mistuning, -widestBend, widestBend)

	aim, settled := m.aim()
	next := m.noteFor(aim)
	if next == m.Note {
		m.departure = 0
		return
	}
	m.departure += (math.Abs(aim-m.Note) - halfway) * m.step
	if m.departure > leastDeparture && settled && m.clearTime > 0 {
		m.begin(next)
	}
}

// noteTolerance is how far the voice can stray from a note without leaving it, in semitones.
const noteTolerance = 0.7

// aim returns the pitch that the singer means, and whether the voice has arrived there.
func (m *Melody) aim() (pitch float64, settled bool) {
	const (
		settleTime, settleRange = 0.02, 0.3 // s, semitones
		crestTime, crestRange   = 0.07, 0.4 // longer than a wide vibrato stays at its crest
	)
	centre, swinging := m.vibrato.centre(m.pitch())
	switch habitual := m.vibrato.habitual(); {
	case swinging && (habitual || math.Abs(centre-m.Note) < noteTolerance):
		return centre, true
	case habitual:
		return m.pitch(), m.steadyFor(crestTime, crestRange)
	}
	return m.pitch(), m.steadyFor(settleTime, settleRange)
}

// noteFor snaps a pitch to a note, with hysteresis in favour of the present one.
func (m *Melody) noteFor(pitch float64) float64 {
	const (
		hysteresis = 0.4 // of the step between the two notes,
		widestStep = 2   // counted up to so many semitones
	)
	if math.Abs(pitch-m.Note) <= noteTolerance {
		return m.Note
	}
	next := m.snap(pitch)
	if math.Abs(pitch-m.Note)-math.Abs(pitch-next) < hysteresis*min(math.Abs(next-m.Note), widestStep) {
		return m.Note
	}
	return next
}
