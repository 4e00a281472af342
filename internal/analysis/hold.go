package analysis

import "stringphone/internal/dsp"

// vowelHold remembers the last vowel for as long as strings would ring with it.
// Without it, a breath or a final "t" would set the formant filter for the whole
// chord, and leave it there.
type vowelHold struct {
	vowel       spectrum // the recent frames that were not sibilant, weighted by their power
	power       float64  // the loudest vowel's power, which decays
	decay       float64  // the fraction of power that is left after a control period
	forgetting  float64  // the same for the older frames in vowel
	returnTicks int      // control periods left of the return to the vowel
}

// holdWeight is the power, relative to vowelHold.power, below which a sound barely moves the filter: -23 dB.
const holdWeight = 0.005

// set takes the control period and the T60 of the held power, both in seconds.
func (h *vowelHold) set(period, t60 float64) {
	const vowelTime = 0.04 // s
	h.decay, h.forgetting = 0, 1-dsp.Lag(period, vowelTime)
	if t60 > 0 {
		h.decay = dsp.Decay(2*period, t60)
	}
}

func (h *vowelHold) tick() { h.power = dsp.Flush(h.power * h.decay) }

// update adds a frame to the vowel, unless the frame is faint, or is a noise such as an "s".
func (h *vowelHold) update(frame *spectrum, noise bool) {
	h.returnTicks = 24 // about 60 ms
	if h.decay == 0 || noise || frame.low < holdWeight*h.power {
		return
	}
	old := h.vowel
	h.vowel, h.power = *frame, max(h.power, frame.low)
	h.vowel.add(&old, h.forgetting)
}

// mixInto adds the vowel to a spectrum, at holdWeight times the held power.
func (h *vowelHold) mixInto(s *spectrum) {
	if h.power > 0 {
		s.add(&h.vowel, holdWeight*h.power/h.vowel.low)
	}
}

// restore moves a spectrum one step back toward the vowel once the player has
// stopped, and reports whether it did.
func (h *vowelHold) restore(s *spectrum) bool {
	if h.returnTicks == 0 || h.power == 0 {
		return false
	}
	const kept = 0.6 // the fraction of the last frame that is left after each control period
	h.returnTicks--
	last := *s
	*s = spectrum{order: min(last.order, h.vowel.order)}
	s.add(&last, kept)
	h.mixInto(s)
	return true
}
