package engine

import (
	"math"

	"stringphone/internal/command"
)

// metronome keeps the one tempo, and counts beats at it. The position is worked out from the last
// frame at which it was set, never summed block by block, so it does not depend on the block size.
type metronome struct {
	rate  float64
	frame int64 // the next frame to be processed

	set     float64           // BPM, from the parameter or from taps, whichever came last
	outside command.Transport // from a host, a MIDI file or MIDI clock; its Tempo is 0 if there is none

	bpm         float64 // the tempo in force
	anchorFrame int64
	anchorBeat  float64 // the position at anchorFrame

	firstTap, lastTap int64 // frames
	taps              int
}

type tempoSettings struct {
	BPM float64 `param:"tempo"`
}

func newMetronome(e *Engine) *metronome {
	m := &metronome{rate: e.rate}
	bind(e.params, func(s tempoSettings) {
		m.set = s.BPM
		m.chooseTempo()
	})
	return m
}

// Tempo returns the tempo in force in BPM, which is always above 0, and the position in beats of
// the next frame to be processed. The position follows a transport that plays, and so may jump or be
// negative. Without one it runs on by itself.
func (e *Engine) Tempo() (bpm, beat float64) { return e.metronome.bpm, e.metronome.beat() }

func (m *metronome) beat() float64 {
	return m.anchorBeat + float64(m.frame-m.anchorFrame)/m.rate*m.bpm/60
}

// moveTo sets the position of the next frame.
func (m *metronome) moveTo(beat float64) { m.anchorFrame, m.anchorBeat = m.frame, beat }

// chooseTempo puts an outside tempo in force if there is one, and otherwise the player's own.
func (m *metronome) chooseTempo() {
	m.moveTo(m.beat())
	m.bpm = m.set
	if m.outside.Tempo > 0 {
		m.bpm = m.outside.Tempo
	}
}

func (m *metronome) follow(t command.Transport) {
	m.outside = t
	m.chooseTempo()
	if t.Playing {
		m.moveTo(t.Beat)
	}
}

// tap sets the tempo to the mean of a run of even taps, and puts a beat on the latest.
func (m *metronome) tap() {
	const (
		shortest, longest = 0.15, 3 // s between taps; a shorter gap is the bounce of a switch
		uneven            = 0.3     // a gap that is this share away from the mean starts a new run
	)
	gap := float64(m.frame-m.lastTap) / m.rate
	switch {
	case m.taps > 0 && gap < shortest:
		return
	case m.taps == 0 || gap > longest:
		m.firstTap, m.taps = m.frame, 0
	case m.taps > 1 && math.Abs(gap/m.meanTapGap()-1) > uneven:
		m.firstTap, m.taps = m.frame, 0
	}
	m.lastTap = m.frame
	m.taps++
	if m.taps < 2 {
		return
	}
	m.set = 60 / m.meanTapGap()
	m.chooseTempo()
	if !m.outside.Playing {
		m.moveTo(math.Round(m.beat()))
	}
}

// meanTapGap is in seconds.
func (m *metronome) meanTapGap() float64 {
	return float64(m.lastTap-m.firstTap) / m.rate / float64(m.taps-1)
}
