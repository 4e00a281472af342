package engine

// maxParts is the most tones that one press gives.
const maxParts = 4

// chord builds a chord on each key, from the scale's notes.
type chord struct {
	scale     scale
	intervals []interval
}

// interval is the distance from a chord's root to one of its other tones.
type interval struct {
	degrees int // in a scale of seven notes; 0 if it does not depend on the scale
	// semitones lists the sizes that will do in any other scale. The first that the scale has is taken,
	// or else the very first.
	semitones []int
}

var (
	third   = interval{2, []int{4, 3, 5, 2}}
	fifth   = interval{4, []int{7, 6, 8, 9}}
	seventh = interval{6, []int{10, 11, 9, 12}}
	octave  = interval{0, []int{12}}
)

// chordIntervals has an entry for each choice of keys.chord.
var chordIntervals = map[string][]interval{
	"off": nil, "octave": {octave}, "fifth": {fifth}, "triad": {third, fifth}, "seventh": {third, fifth, seventh},
	"third": {third},
}

type chordSettings struct {
	Chord int `param:"keys.chord"`
}

func newChord(e *Engine, p *pipeline) *chord {
	c, intervals := &chord{}, byChoice(e.params, "keys.chord", chordIntervals)
	bind(e.params, func(s chordSettings) { c.intervals, p.stale = intervals[s.Chord], true })
	bindScale(e.params, func(s scale) { c.scale, p.stale = s, true })
	return c
}

// build appends the tones of each press: its own key, and then its chord from the bottom up.
func (c *chord) build(tones []tone, presses []press) []tone {
	for i := range presses {
		t := tone{chordKey{key: presses[i].key}, presses[i].serial, &presses[i]}
		tones = append(tones, t)
		for _, step := range c.intervals {
			if number := c.above(int(t.from.number), step); number <= fullValue {
				t.number, t.part = byte(number), t.part+1
				tones = append(tones, t)
			}
		}
	}
	return tones
}

func (c *chord) above(root int, step interval) int {
	const diatonic = 7 // notes
	if len(c.scale.steps) == diatonic && step.degrees > 0 {
		return c.scale.above(root, step.degrees)
	}
	for _, semitones := range step.semitones {
		if c.scale.contains(root + semitones) {
			return root + semitones
		}
	}
	return root + step.semitones[0]
}
