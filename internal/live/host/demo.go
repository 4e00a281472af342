package host

import (
	"stringphone/internal/command"
	"stringphone/internal/control/held"
	"stringphone/midiin"
)

// Performance is a voice at the host's rate, with the keys that go with it.
type Performance struct {
	Voice  []float32
	Events []midiin.Event
}

// demoPlayer fades a performance in over the microphone.
type demoPlayer struct {
	rate          float64
	current, next *Performance
	ending        bool // fading out, before next begins
	frame, event  int
	mix           fade
	keys          held.Keys
}

func (d *demoPlayer) playing() bool { return d.current != nil || d.next != nil }

func (d *demoPlayer) cue(p *Performance) { d.next, d.ending = p, true }

func (d *demoPlayer) play(in []float32, h *Host) {
	if d.ending && d.mix.gain == 0 {
		if d.current != nil {
			d.keys.Release(func(m midiin.Message) { h.playDemo(0, m) })
		}
		d.current, d.next, d.ending, d.frame, d.event = d.next, nil, false, 0, 0
	}
	p := d.current
	if p == nil {
		return
	}
	for ; !d.ending && d.event < len(p.Events); d.event++ {
		e := p.Events[d.event]
		frame := max(int(e.Time*d.rate+0.5)-d.frame, 0)
		if frame >= len(in) || len(h.events) == cap(h.events) {
			break
		}
		h.playDemo(frame, e.Message)
		d.keys.Follow(e.Message)
	}
	for i := range in {
		var voice float32
		if d.frame+i < len(p.Voice) {
			voice = p.Voice[d.frame+i]
		}
		mix := d.mix.next(!d.ending)
		in[i] = (1-mix)*in[i] + mix*voice
	}
	d.frame += len(in)
	d.ending = d.ending || d.frame >= len(p.Voice) && d.event == len(p.Events)
}

func (h *Host) playDemo(frame int, m midiin.Message) {
	h.add(frame, command.MIDI(m))
	h.log(frame, m, true)
}
