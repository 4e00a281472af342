package voice

import "stringphone/internal/dsp"

// mixer adds the voices to the output, each through its envelope and its panning.
// Voices whose gains stand still, as those of held notes do, go several at a time.
type mixer struct {
	group  dsp.Mix
	voices [dsp.MixWidth]*voice // those in the group
	count  int
}

func (m *mixer) mix(left, right []float32, voices []*voice) {
	for _, v := range voices {
		if !v.settled && !v.gainsConstant() {
			mixRamped(left, right, v)
			continue
		}
		if v.sound == nil {
			continue
		}
		level := v.envelope.end
		m.voices[m.count], m.group.Signals[m.count] = v, v.sound
		m.group.Gains[m.count] = [2]float32{level * v.left.Start, level * v.right.Start}
		m.count++
		if m.count == dsp.MixWidth {
			m.flush(left, right)
		}
	}
	if m.count > 0 {
		m.flush(left, right)
	}
}

// flush adds the group to the output. Its empty places repeat the first voice at a gain of 0.
func (m *mixer) flush(left, right []float32) {
	for i := m.count; i < dsp.MixWidth; i++ {
		m.group.Signals[i], m.group.Gains[i] = m.group.Signals[0], [2]float32{}
	}
	var energy [dsp.MixWidth]float32
	m.group.Add(left, right, &energy)
	for i, v := range m.voices[:m.count] {
		v.energy += energy[i]
	}
	m.count = 0
}

// mixRamped adds one voice, a segment of its envelope at a time. The envelope
// moves on even while the voice is silent.
func mixRamped(left, right []float32, v *voice) {
	for at := 0; at < len(left); {
		phase := v.time.Phase + at
		envelope, n := v.envelope.next(v.time.Period-phase, len(left)-at)
		if v.sound != nil {
			gains := dsp.PanGains{Envelope: envelope, Left: v.left.From(phase), Right: v.right.From(phase)}
			v.energy += dsp.Pan(left[at:], right[at:], v.sound[at:at+n], &gains)
		}
		at += n
	}
}
