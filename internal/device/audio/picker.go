package audio

import "math"

// pickerMemory is the time constant, in seconds, with which a channel that has
// fallen silent gives way.
const pickerMemory = 10.0

// picker makes the microphone out of a device's channels: the chosen one, or
// else the first two, weighted by their recent power. A microphone on either
// then arrives at its full level, as does one that is on both.
type picker struct {
	channel int // from 1, or 0
	rate    float64
	power   [2]float64
	share   float32 // of the second channel
}

func newPicker(channel, rate int) picker {
	return picker{channel: channel, rate: float64(rate), share: 0.5}
}

// forget prepares for another device.
func (p *picker) forget() { p.power = [2]float64{} }

// pick fills mono from the channels, starting at frame from.
func (p *picker) pick(mono []float32, channels [][]float32, from int) {
	if p.channel > 0 || len(channels) == 1 {
		copy(mono, channels[max(p.channel-1, 0)][from:])
		return
	}
	const floor = 1e-14 // −140 dBFS; keeps the powers from denormals and 0/0
	frames := float64(len(mono))
	for c := range p.power {
		var energy float32
		for _, x := range channels[c][from:][:len(mono)] {
			energy += x * x
		}
		p.power[c] = max(p.power[c]*(1-frames/(pickerMemory*p.rate)), floor)
		if power := float64(energy) / frames; power > p.power[c] && !math.IsInf(power, 0) {
			p.power[c] = min(power, 1)
		}
	}
	share := float32(p.power[1] / (p.power[0] + p.power[1]))
	step := (share - p.share) / float32(frames)
	for i := range mono {
		first, second := channels[0][from+i], channels[1][from+i]
		mono[i] = first + (p.share+step*float32(i+1))*(second-first)
	}
	p.share = share
}
