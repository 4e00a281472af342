package engine

import (
	"stringphone/internal/command"
	"stringphone/internal/dsp"
)

// Controller numbers, from the MIDI 1.0 specification.
const (
	ccModWheel     = 1
	ccBreath       = 2
	ccFoot         = 4
	ccDataEntry    = 6
	ccVolume       = 7
	ccPan          = 10
	ccExpression   = 11
	ccDataEntryLSB = 38
	ccSustain      = 64
	ccSostenuto    = 66
	ccSoft         = 67
	ccFreeze       = 69 // "hold 2"
	ccSlide        = 74
	ccIncrement    = 96
	ccDecrement    = 97
	ccNRPNLSB      = 98
	ccNRPNMSB      = 99
	ccRPNLSB       = 100
	ccRPNMSB       = 101

	ccAllSoundOff      = 120
	ccResetControllers = 121
	ccAllNotesOff      = 123
	ccMonoOn           = 126
	ccPolyOn           = 127
)

// Registered parameter numbers.
const (
	rpnBendRange     = 0
	rpnFineTuning    = 1
	rpnCoarseTuning  = 2
	rpnTuningProgram = 3
	rpnZone          = 6
)

const (
	channelCount = 16
	fullValue    = 127
	centreValue  = 64
	pedalDown    = 64
	centre14     = 8192 // the centre of a 14-bit value
)

// unipolar maps a 7-bit value to 0 to 1, and bipolar maps it to -1 to 1.
func unipolar(value byte) float64 { return float64(value) / fullValue }
func bipolar(value byte) float64  { return (float64(value) - centreValue) / centreValue }

// controllers holds each controller's value.
type controllers [128]byte

// reset follows MIDI's recommended practice RP-015, which leaves volume and pan alone.
func (c *controllers) reset() {
	c[ccModWheel], c[ccBreath], c[ccFoot], c[command.CCPoint], c[command.CCAction] = 0, 0, 0, 0, 0
	c[ccSustain], c[ccSostenuto], c[ccSoft], c[command.CCLegato], c[ccFreeze] = 0, 0, 0, 0, 0
	c[ccExpression], c[ccRPNMSB], c[ccRPNLSB] = fullValue, fullValue, fullValue
	c[command.CCSpeed], c[command.CCForce], c[command.CCDetune] = centreValue, centreValue, centreValue
}

// channel is the state of one MIDI channel.
type channel struct {
	cc       controllers
	bend     float64 // -1 to 1
	pan      float64 // -1 to 1
	pressure byte
	mono     bool
	nrpn     bool // data entry belongs to a parameter that is not registered

	// The registered parameters, as 14-bit values.
	registered [rpnCoarseTuning + 1]int
	ownRange   bool // the bend range has been set, and keys.bend no longer applies

	touches [128]command.Touch // of each key, from its latest note-on or key pressure

	program byte                  // the tuning program that it has chosen
	octave  [pitchClasses]float64 // semitones added to each pitch class
}

func newChannel() channel {
	c := channel{registered: [...]int{rpnFineTuning: centre14, rpnCoarseTuning: centre14}}
	c.cc.reset()
	c.cc[ccVolume] = fullValue
	return c
}

func (c *channel) resetControllers() {
	c.cc.reset()
	c.bend, c.pressure, c.nrpn = 0, 0, false
}

func (c *channel) pedal(number int) bool { return c.cc[number] >= pedalDown }

// semitones returns the channel's bend plus its tuning. defaultRange is the value of keys.bend.
func (c *channel) semitones(defaultRange float64) float64 {
	if r := c.registered[rpnBendRange]; c.ownRange {
		defaultRange = float64(r>>7) + float64(r&fullValue)/100
	}
	fine := float64(c.registered[rpnFineTuning]-centre14) / centre14
	return c.bend*defaultRange + fine + float64(c.registered[rpnCoarseTuning]>>7-centreValue)
}

// gain returns volume times expression, each squared as General MIDI has it.
func (c *channel) gain() float64 {
	g := unipolar(c.cc[ccVolume]) * unipolar(c.cc[ccExpression])
	return g * g
}

// selected returns the registered parameter that data entry changes, or -1.
func (c *channel) selected() int {
	if c.nrpn || c.cc[ccRPNMSB] != 0 {
		return -1
	}
	return int(c.cc[ccRPNLSB])
}

// dataEntry applies data entry, increment or decrement to a registered parameter.
func (c *channel) dataEntry(parameter int, controller, value byte, defaultRange float64) {
	data, step := &c.registered[parameter], 1<<7
	if parameter == rpnBendRange && !c.ownRange {
		*data, c.ownRange = int(defaultRange)<<7, true
	} else if parameter == rpnFineTuning {
		step = 1
	}
	switch controller {
	case ccDataEntry:
		*data = int(value) << 7
	case ccDataEntryLSB:
		*data = *data&^fullValue | int(value)
	case ccIncrement:
		*data += step
	default:
		*data -= step
	}
	*data = dsp.Clamp(*data, 0, 2*centre14-1)
}
