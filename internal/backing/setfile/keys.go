package setfile

import (
	"fmt"
	"slices"
	"strconv"

	"stringphone/internal/backing/jumps"
	"stringphone/internal/file/textfile"
	"stringphone/internal/notename"
)

// Each method named keys declares the keys of one kind of table, in the order in which they are written.

func (s *Set) keys(t *table) {
	t.name("name", &s.Name)
	list(t, "song", MaxSongs, &s.Songs, (*Song).keys)
	if len(s.Songs) == 0 {
		t.fail(fmt.Errorf(`%s: it lists no song; a set needs [[song]] and then file = "name.mp3"`, t.file))
	}
	holds := []Hold{s.Hold} // reading adds the file's own
	list(t, "hold", 1, &holds, (*Hold).keys)
	s.Hold = holds[len(holds)-1]
	list(t, "transition", maxTransitions, &s.Transitions, func(x *Transition, t *table) { x.keys(t, s) })
	list(t, "cue", maxCues, &s.Cues, func(c *Cue, t *table) { c.keys(t, s) })
	t.extra(&s.Extra)
}

func (r *Recording) keys(t *table) {
	t.path("file", &r.File)
	t.name("checksum", &r.Checksum)
	if r.Checksum != "" {
		analysis := 2
		if r.Legacy {
			analysis = 1
		}
		t.integer("analysis", &analysis, 1, 1, 2, strconv.Itoa)
		r.Legacy = analysis == 1
	}
	t.number("gain", &r.Gain, 0, -MaxGain, MaxGain)
	t.number("bpm", &r.BPM, 0, jumps.MinBPM, jumps.MaxBPM)
	choice(t, "count", &r.Count, "", jumps.Half, jumps.Double)
	t.integer("beats", &r.Beats, 0, jumps.MinBeats, jumps.MaxBeats, strconv.Itoa)
	if t.given("offset", &r.Pinned) {
		t.seconds("offset", &r.Offset)
	}
}

func (s *Song) keys(t *table) {
	t.require("file", `"name.mp3"`)
	s.Recording.keys(t)
	t.path("jumps", &s.Table)
	t.number("strictness", &s.Strictness, DefaultStrictness, 0, 1)
	t.flag("loop", &s.Loop, false)
	list(t, "section", maxSections, &s.Sections, func(c *Section, t *table) { c.keys(t, s) })
	t.section("hold", &s.Hold, *s)
	list(t, "gate", maxGates, &s.Gates, func(g *Gate, t *table) { g.keys(t, s) })
	t.extra(&s.Extra)
}

func (s *Section) keys(t *table, song *Song) {
	t.require("start", "16.5")
	t.require("end", "33")
	t.name("name", &s.Name)
	t.seconds("start", &s.Start)
	t.seconds("end", &s.End)
	loops := !s.Once
	t.flag("loop", &loops, true)
	s.Once = !loops
	switch {
	case s.Name == "":
		t.refuse("name", `this section has no name; add a line such as name = "Verse"`)
	case song.Find(s.Name) >= 0:
		t.refuse("name", "the song has two sections named %q; rename one", s.Name)
	case s.End <= s.Start:
		t.refuse("end", "section %q ends at %g s, which is not after its start at %g s", s.Name, s.End, s.Start)
	}
	t.extra(&s.Extra)
}

func (g *Gate) keys(t *table, song *Song) {
	t.require("section", `"Verse"`)
	t.require("when", `"loudness"`)
	t.section("section", &g.Section, *song)
	t.section("swap", &g.Swap, *song)
	g.Other.keys(t)
	t.seconds("start", &g.Start)
	choice(t, "when", &g.When, "", Controller, Loudness, Activity)
	side, controller := "above", 0
	if g.When == Controller {
		t.require("controller", "1")
		controller = always
	}
	t.integer("controller", &g.Controller, controller, 0, 127, strconv.Itoa)
	if t.given("below", &g.Below) {
		side = "below"
	}
	low, high := g.When.Range()
	t.number(side, &g.Threshold, low+always, low, high)
	switch {
	case (g.Swap == "") == (g.Other.File == ""):
		t.refuse("swap", "a gate needs either swap, naming a section, or file, naming a recording")
	case song.Find(g.Swap) == song.Find(g.Section):
		t.refuse("swap", "this gate swaps section %q for itself; name another", g.Section)
	case t.has("above") == g.Below:
		t.refuse("below", "a gate needs either above or below, from %g to %g", low, high)
	}
	t.extra(&g.Extra)
}

func (h *Hold) keys(t *table) {
	h.Recording.keys(t)
	t.integer("bars", &h.Bars, defaultHoldBars, 0, MaxHoldBars, strconv.Itoa)
	t.extra(&h.Extra)
}

func (x *Transition) keys(t *table, set *Set) {
	t.require("from", `"first.mp3"`)
	t.require("to", `"second.mp3"`)
	t.require("file", `"fill.wav"`)
	t.song("from", &x.From, set)
	t.song("to", &x.To, set)
	x.Recording.keys(t)
	if set.Transition(x.From, x.To).File != "" {
		t.refuse("to", "these two songs have a transition already; remove one")
	}
	t.extra(&x.Extra)
}

func (c *Cue) keys(t *table, set *Set) {
	if t.given("controller", &c.Controller) {
		t.integer("controller", &c.Number, always, 0, 127, strconv.Itoa)
	} else {
		t.integer("key", &c.Number, always, 0, 127, func(n int) string { return fmt.Sprint(n, "  # ", notename.Of(n)) })
	}
	t.integer("channel", &c.Channel, 0, 1, 16, strconv.Itoa)
	t.song("song", &c.Song, set)
	implied := GoTo
	if c.Song != "" {
		implied = Choose
	}
	choice(t, "action", &c.Action, implied, append(Actions(), GoTo, Choose)...)
	t.section("section", &c.Section, set.Songs...)
	t.flag("hurry", &c.Hurry, false)
	switch {
	case t.has("key") == c.Controller:
		t.refuse("key", "a cue needs either key or controller, from 0 to 127")
	case (c.Action == GoTo) != (c.Section != ""), (c.Action == Choose) != (c.Song != ""):
		t.refuse("action", `a cue needs section, as in section = "Chorus", or song, or an action of %q`, Actions())
	}
	t.extra(&c.Extra)
}

// section is a key that, if given, must name a section of one of songs.
func (t *table) section(key string, name *string, songs ...Song) {
	t.name(key, name)
	if t.err != nil || !t.has(key) || slices.ContainsFunc(songs, func(s Song) bool { return s.Find(*name) >= 0 }) {
		return
	}
	var names []string
	for _, song := range songs {
		for _, s := range song.Sections {
			names = append(names, s.Name)
		}
	}
	if len(names) == 0 {
		t.refuse(key, "there is no section %q; mark it with [[song.section]]", *name)
	} else {
		t.refuse(key, "there is no section %q; did you mean %q?", *name, textfile.Nearest(*name, names))
	}
}

// song is a key that, if given, must be the file of one of the set's songs.
func (t *table) song(key string, file *string, set *Set) {
	t.path(key, file)
	if t.err != nil || !t.has(key) || set.Find(*file) >= 0 {
		return
	}
	var files []string
	for _, song := range set.Songs {
		files = append(files, t.relative(song.File))
	}
	name := t.relative(*file)
	t.refuse(key, "no song has the file %.200q; did you mean %q?", name, textfile.Nearest(name, files))
}
