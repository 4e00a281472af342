package engine

import (
	"math"

	"stringphone/internal/command"
)

const pulsesPerBeat = 24

// midiClock turns MIDI clock into a transport. Pulses arrive with a jitter of a millisecond or more, so the tempo
// and the phase come from a straight line through their times, fitted by an alpha-beta filter.
type midiClock struct {
	rate    float64
	pulses  int     // in the present fit
	arrived int64   // the frame of the latest
	fitted  float64 // the frame at which the line has it
	period  float64 // frames between pulses
	bias    float64 // the smoothed error of the line, in frames

	started  bool    // by a Start or a Continue
	playing  bool    // a pulse has come since
	position float64 // of the next pulse, in pulses
}

// receive takes a command of command.KindSync at a frame.
func (c *midiClock) receive(message command.Command, frame int64) {
	switch message.Sync {
	case command.Pulse:
		c.fit(frame)
		c.playing = c.started
		if c.playing {
			c.position++
		}
	case command.Start:
		c.started, c.playing, c.position = true, false, 0
	case command.Continue:
		c.started = true
	case command.Stop:
		c.started, c.playing = false, false
	case command.SongPosition:
		if message.Value >= 0 && message.Value <= math.MaxInt32 {
			c.playing, c.position = false, message.Value*pulsesPerBeat
		}
	}
}

func (c *midiClock) fit(frame int64) {
	const (
		memory    = 4 * pulsesPerBeat // pulses over which jitter is averaged
		refitted  = 6                 // the memory that is left after a change of tempo
		biasLag   = 0.25              // the share of each error that bias takes up
		worstBias = 0.002             // s; more than this is a change of tempo, and not jitter
	)
	if c.lost(frame) {
		c.pulses = 0
	}
	c.pulses, c.arrived = min(c.pulses+1, memory), frame
	if c.pulses == 1 {
		c.fitted, c.bias = float64(frame), 0
		return
	}
	miss := float64(frame) - (c.fitted + c.period)
	if c.pulses > refitted {
		c.bias += (miss - c.bias) * biasLag
	}
	if math.Abs(c.bias) > worstBias*c.rate {
		c.pulses, c.bias = refitted, 0
	}
	n := float64(c.pulses) // these gains give the least-squares line through n pulses
	c.fitted += c.period + miss*2*(2*n-1)/(n*(n+1))
	c.period += miss * 6 / (n * (n + 1))
}

// lost reports whether the pulses have ceased, for longer than the gap between two at 10 BPM.
func (c *midiClock) lost(frame int64) bool {
	const longestGap = 0.25 // s
	return c.pulses == 0 || float64(frame-c.arrived) > longestGap*c.rate
}

// transport returns the position at a frame, and the tempo, which is 0 until there have been enough pulses.
func (c *midiClock) transport(frame int64) command.Transport {
	const (
		fewestPulses = 3
		fastest      = 1000 // BPM; more is a burst of pulses that were held up
	)
	bpm := 60 * c.rate / (c.period * pulsesPerBeat)
	if c.lost(frame) || c.pulses < fewestPulses || !(bpm > 0 && bpm <= fastest) {
		return command.Transport{Beat: (c.position - 1) / pulsesPerBeat, Playing: c.playing && !c.lost(frame)}
	}
	pulses := c.position - 1 + (float64(frame)-c.fitted)/c.period
	return command.Transport{Tempo: bpm, Beat: pulses / pulsesPerBeat, Playing: c.playing}
}
