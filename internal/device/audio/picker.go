package audio

import "math"

// pickerMemory is the time constant, in seconds, with which a channel that has
// fallen silent gives way.
const pickerMemory = 10.0

// picker makes the microphone out of a device's channels: the chosen one, or
// else the first two, weighted by their recent power. A microphone on either
// then arrives at its full level, as does one that is on both, in either polarity.
type picker struct {
	channel int // from 1, or 0
	rate    float64
	power   [2]float64 // the highest of each channel, which decays

	energy   [2]float64 // running sums of each channel's square
	product  float64    // the same of one channel times the other
	inverted bool       // the second channel is out of phase with the first

	weights [2]float32
}

func newPicker(channel, rate int) picker {
	return picker{channel: channel, rate: float64(rate), weights: [2]float32{0.5, 0.5}}
}

// forget prepares for another device.
func (p *picker) forget() { *p = picker{channel: p.channel, rate: p.rate, weights: p.weights} }

// pick fills mono from the channels, starting at frame from.
func (p *picker) pick(mono []float32, channels [][]float32, from int) {
	if p.channel > 0 || len(channels) == 1 {
		copy(mono, channels[max(p.channel-1, 0)][from:])
		return
	}
	first, second := channels[0][from:][:len(mono)], channels[1][from:][:len(mono)]
	p.measure(first, second)
	share := float32(p.power[1] / (p.power[0] + p.power[1]))
	old := p.weights
	p.weights = [2]float32{1 - share, share}
	if p.inverted {
		p.weights[1] = -share
	}
	for i := range mono {
		along := float32(i+1) / float32(len(mono))
		mono[i] = first[i]*(old[0]+along*(p.weights[0]-old[0])) + second[i]*(old[1]+along*(p.weights[1]-old[1]))
	}
}

// measure updates the channels' powers and their polarity with a block.
func (p *picker) measure(first, second []float32) {
	const (
		floor            = 1e-14 // −140 dBFS; keeps the sums from denormals and 0/0
		clearCorrelation = 0.3   // the polarity stays as it is unless the channels correlate by more
	)
	frames := float64(len(first))
	decay := 1 - frames/(pickerMemory*p.rate)
	var energy [2]float64
	var product float64
	for i := range first {
		a, b := float64(first[i]), float64(second[i])
		energy[0] += a * a
		energy[1] += b * b
		product += a * b
	}
	for c := range p.power {
		p.power[c] = max(p.power[c]*decay, floor)
		if power := energy[c] / frames; power > p.power[c] && !math.IsInf(power, 0) {
			p.power[c] = min(power, 1)
		}
	}
	// A block that holds NaN, or that passes full scale, must not stay in the sums.
	if !(energy[0] <= frames && energy[1] <= frames) {
		return
	}
	for c := range p.energy {
		p.energy[c] = p.energy[c]*decay + energy[c] + floor
	}
	p.product = p.product*decay + product + floor
	if correlation := p.product / math.Sqrt(p.energy[0]*p.energy[1]); math.Abs(correlation) > clearCorrelation {
		p.inverted = correlation < 0
	}
}
