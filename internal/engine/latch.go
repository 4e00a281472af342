package engine

import "slices"

// latch holds keys after their fingers have gone: until the next chord begins, or while a pedal is down.
// The pedals matter only to the arpeggio, as the keyboard sustains other notes itself.
type latch struct {
	latchSettings
	keyboard *keyboard
}

type latchSettings struct {
	On bool `param:"keys.latch=on"`
}

func newLatch(e *Engine, p *pipeline) *latch {
	l := &latch{keyboard: e.keyboard}
	bind(e.params, func(s latchSettings) { l.latchSettings, p.stale = s, true })
	return l
}

// beforePress lets go of the latched chord if no key is down, as the press then begins the next.
func (l *latch) beforePress(presses []press) {
	if slices.ContainsFunc(presses, func(p press) bool { return !p.lifted }) {
		return
	}
	for i := range presses {
		presses[i].latched = false
	}
}

// keep returns the presses that a finger, the latch or a pedal holds.
func (l *latch) keep(presses []press) []press {
	kept := presses[:0]
	for _, p := range presses {
		sustain := l.keyboard.controller(p.channel, ccSustain) >= pedalDown
		sostenuto := l.keyboard.controller(p.channel, ccSostenuto) >= pedalDown
		p.latched = p.latched && l.On
		held := !p.lifted || p.latched || sustain || sostenuto && p.sostenuto
		p.sostenuto = p.sostenuto || !sostenuto // while the pedal is up, it would catch any press
		if held {
			kept = append(kept, p)
		}
	}
	return kept
}

// pedalled reports whether only a pedal holds the press.
func (p *press) pedalled() bool { return p.lifted && !p.latched }
