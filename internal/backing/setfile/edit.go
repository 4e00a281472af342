package setfile

import (
	"slices"
	"strings"

	"stringphone/internal/backing/jumps"
)

// These edits keep the set's gates, cues and holding loops consistent with its
// sections. They change the set in place, so use them on a Clone.

// Rename gives a song's section a new name. Its cues follow, and also stay with
// any other song that has a section of the old name.
func (s *Set) Rename(song int, old, name string) {
	target := &s.Songs[song]
	i := target.Find(old)
	if i < 0 {
		return
	}
	follow := func(reference *string) {
		if strings.EqualFold(*reference, old) {
			*reference = name
		}
	}
	target.Sections[i].Name = name
	follow(&target.Hold)
	for g := range target.Gates {
		follow(&target.Gates[g].Section)
		follow(&target.Gates[g].Swap)
	}
	shared := !strings.EqualFold(old, name) && s.has(old)
	var cues []Cue
	for _, c := range s.Cues {
		if shared && strings.EqualFold(c.Section, old) {
			cues = append(cues, c)
		}
		follow(&c.Section)
		cues = append(cues, c)
	}
	s.Cues = cues
}

// RemoveSection removes a song's section, and all that refers to it.
func (s *Set) RemoveSection(song int, name string) {
	target := &s.Songs[song]
	named := func(other string) bool { return strings.EqualFold(other, name) }
	target.Sections = slices.DeleteFunc(target.Sections, func(c Section) bool { return named(c.Name) })
	target.Gates = slices.DeleteFunc(target.Gates, func(g Gate) bool { return named(g.Section) || named(g.Swap) })
	if named(target.Hold) {
		target.Hold = ""
	}
	s.pruneCues()
}

// RemoveSong removes a song, and the cues and transitions that no other song can use.
func (s *Set) RemoveSong(song int) {
	s.Songs = slices.Delete(s.Songs, song, song+1)
	orphaned := func(t Transition) bool { return s.Find(t.From) < 0 || s.Find(t.To) < 0 }
	s.Transitions = slices.DeleteFunc(s.Transitions, orphaned)
	s.pruneCues()
}

// Join gives a pair of songs a transition in place of the one that it had. One with no File only removes that.
func (s *Set) Join(t Transition) {
	s.Transitions = slices.DeleteFunc(s.Transitions, t.samePair)
	if t.File != "" {
		s.Transitions = append(s.Transitions, t)
	}
}

// Recount does the action Halve or Double, and reports whether it could. A found tempo goes one step either way.
func (r *Recording) Recount(action Action) bool {
	step := jumps.Double
	if action == Halve {
		step = jumps.Half
	}
	switch bpm := r.BPM * step.Factor(); {
	case bpm >= jumps.MinBPM && bpm <= jumps.MaxBPM:
		r.BPM = bpm
	case bpm != 0 || r.Count == step:
		return false
	case r.Count == "":
		r.Count = step
	default:
		r.Count = ""
	}
	return true
}

// Bind adds a cue in place of those that do the same. Other cues with its trigger are removed,
// except that one trigger may step through several sections.
func (s *Set) Bind(cue Cue) {
	s.Unbind(cue)
	s.Cues = append(slices.DeleteFunc(s.Cues, func(c Cue) bool {
		return c.Hears(cue.Trigger) && (c.Action != GoTo || cue.Action != GoTo)
	}), cue)
}

// Unbind removes the cues that do the same as one.
func (s *Set) Unbind(cue Cue) { s.Cues = slices.DeleteFunc(s.Cues, cue.Same) }

// Same reports whether two cues do the same, whatever triggers them.
func (c Cue) Same(other Cue) bool {
	return c.Action == other.Action && c.Song == other.Song && strings.EqualFold(c.Section, other.Section)
}

// Hears reports whether the trigger matches a key or controller that was played on one channel.
func (t Trigger) Hears(played Trigger) bool {
	onChannel := t.Channel == 0 || t.Channel == played.Channel
	return t.Controller == played.Controller && t.Number == played.Number && onChannel
}

func (s *Set) has(section string) bool {
	return slices.ContainsFunc(s.Songs, func(song Song) bool { return song.Find(section) >= 0 })
}

func (s *Set) pruneCues() {
	s.Cues = slices.DeleteFunc(s.Cues, func(c Cue) bool {
		return c.Action == GoTo && !s.has(c.Section) || c.Action == Choose && s.Find(c.Song) < 0
	})
}
