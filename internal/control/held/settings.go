package held

import (
	"cmp"
	"maps"
	"slices"

	"stringphone/internal/command"
)

// Settings is what system exclusive messages have set: tunings, and the master volume. The zero value is empty.
type Settings struct {
	latest map[command.Setup]setting
	count  int
}

type setting struct {
	order int
	command.Command
}

// Follow takes note of a command.
func (s *Settings) Follow(c command.Command) {
	switch {
	case c == command.Do(command.Reset):
		clear(s.latest)
	case c == command.Do(command.Panic):
		delete(s.latest, command.Setup{Target: command.MasterVolume})
	case c.Kind == command.KindSetup:
		if s.latest == nil {
			s.latest = map[command.Setup]setting{}
		}
		s.count++
		s.latest[c.Setup] = setting{s.count, c}
	}
}

// Commands returns what brings a fresh engine to the same state.
func (s *Settings) Commands() (commands []command.Command) {
	inOrder := func(a, b setting) int { return cmp.Compare(a.order, b.order) }
	for _, set := range slices.SortedFunc(maps.Values(s.latest), inOrder) {
		commands = append(commands, set.Command)
	}
	return commands
}
