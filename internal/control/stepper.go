package control

import "slices"

// Stepper goes through a list of presets, for the actions next-preset and previous-preset. It remembers its place,
// since a set may name one preset twice. The zero value is ready to use.
type Stepper struct{ place int }

// Step opens the name after (1) or before (-1) the current one, wrapping at the ends. It passes over those that open
// refuses. If none is current, it starts from an end.
func (s *Stepper) Step(names []string, direction int, isCurrent, open func(name string) bool) {
	if s.place >= len(names) || !isCurrent(names[s.place]) {
		s.place = slices.IndexFunc(names, isCurrent)
	}
	if s.place < 0 && direction > 0 {
		s.place = len(names) - 1
	}
	s.place = max(s.place, 0)
	for range names {
		s.place = (s.place + direction + len(names)) % len(names)
		opened := open(names[s.place])
		if opened {
			return
		}
	}
}
