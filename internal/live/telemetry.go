package live

import (
	"stringphone/internal/command"
	"stringphone/internal/telemetry"
)

type (
	// Telemetry is a picture of the engine, for meters and plots.
	Telemetry = telemetry.Telemetry
	// Note is one sounding voice in Telemetry.
	Note = telemetry.Note
)

// Sizes of the arrays in Telemetry.
const (
	MaxParams     = telemetry.MaxParams
	MaxNotes      = telemetry.MaxNotes
	ScopeFrames   = telemetry.ScopeFrames
	EnvelopeBands = telemetry.EnvelopeBands
)

// The controllers that the playing surfaces send. Package command documents each.
const (
	CCLegato = command.CCLegato
	CCSpeed  = command.CCSpeed
	CCForce  = command.CCForce
	CCPoint  = command.CCPoint
	CCAction = command.CCAction
	CCDetune = command.CCDetune
)

// BandFrequency is the frequency in Hz of one entry of Telemetry.Envelope.
func BandFrequency(band int) float64 { return telemetry.BandFrequency(band) }
