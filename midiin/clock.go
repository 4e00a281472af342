package midiin

import "errors"

// defaultTempo is 120 beats a minute. It applies until a file sets its own tempo.
const defaultTempo = 500_000 // µs per beat

// clock turns a file's ticks into seconds.
type clock struct {
	ticksPerBeat   float64 // It is 0 under SMPTE division, which ignores the tempo.
	ticksPerSecond float64
	tempoTick      int64   // The tempo last changed at this tick,
	tempoTime      float64 // which is this many seconds from the start.
}

// newClock returns the clock for the time division field of a file's header.
func newClock(division uint16) (clock, error) {
	var c clock
	if frameRate := -float64(int8(division >> 8)); frameRate > 0 {
		if frameRate == 29 { // This stands for drop-frame time code.
			frameRate = 30000.0 / 1001
		}
		c.ticksPerSecond = frameRate * float64(division&0xFF)
	} else {
		c.ticksPerBeat = float64(division)
		c.ticksPerSecond = c.ticksPerBeat * 1e6 / defaultTempo
	}
	if c.ticksPerSecond == 0 {
		return c, errors.New("the MIDI header gives a time division of 0; export the file again")
	}
	return c, nil
}

func (c *clock) seconds(tick int64) float64 {
	return c.tempoTime + float64(tick-c.tempoTick)/c.ticksPerSecond
}

func (c *clock) setTempo(tick int64, microseconds uint32) {
	if c.ticksPerBeat != 0 {
		c.tempoTick, c.tempoTime = tick, c.seconds(tick)
		c.ticksPerSecond = c.ticksPerBeat * 1e6 / float64(microseconds)
	}
}
