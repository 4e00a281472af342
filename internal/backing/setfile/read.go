package setfile

import (
	"fmt"
	"path/filepath"
	"slices"

	"stringphone/internal/backing/jumps"
	"stringphone/internal/file/textfile"
	"stringphone/internal/file/tomldoc"
)

// Load reads a set file. Any other file becomes a set of that one song.
func Load(path string) (set Set, warnings []string, err error) {
	if !IsSet(path) {
		return Of(path), nil, nil
	}
	data, err := textfile.ReadBytes(path, MaxBytes)
	if err != nil {
		return Set{}, nil, err
	}
	set, warnings, err = Parse(path, textfile.Decode(data))
	return set, append(textfile.Doubt(path, data), warnings...), err
}

// Parse reads the text of the set file at path. It opens no file.
func Parse(path, text string) (set Set, warnings []string, err error) {
	root, err := tomldoc.Parse(path, text)
	if err != nil {
		return Set{}, nil, err
	}
	if err := root.CheckFormat(Format); err != nil {
		return Set{}, nil, err
	}
	f := &fields{parseState: &parseState{folder: filepath.Dir(absolute(path))}, table: root, known: []string{"format"}}
	set = Of()
	set.Name = f.name("name")
	f.each("song", MaxSongs, func(f *fields) { set.Songs = append(set.Songs, readSong(f)) })
	if len(set.Songs) == 0 {
		f.fail(fmt.Errorf(`%s: it lists no song; a set needs [[song]] and then file = "name.mp3"`, path))
	}
	f.each("hold", 1, func(f *fields) {
		set.Hold = Hold{Recording: readRecording(f), Bars: f.integer("bars", defaultHoldBars, 0, MaxHoldBars)}
		set.Hold.Extra = f.extra()
	})
	f.each("cue", maxCues, func(f *fields) { set.Cues = append(set.Cues, readCue(f, set)) })
	set.Extra = f.extra()
	if f.err != nil {
		return Set{}, nil, f.err
	}
	set.Comments = root.Comments(set.Text(path))
	return set, append(root.Warnings(), f.warnings...), nil
}

func readRecording(f *fields) Recording {
	return Recording{
		File:     f.path("file"),
		Checksum: f.name("checksum"),
		Gain:     f.number("gain", 0, -MaxGain, MaxGain),
		BPM:      f.number("bpm", 0, jumps.MinBPM, jumps.MaxBPM),
		Beats:    f.integer("beats", 0, jumps.MinBeats, jumps.MaxBeats),
		Offset:   f.seconds("offset", 0),
		Pinned:   f.has("offset"),
	}
}

func readSong(f *fields) Song {
	f.require("song", "file", `"name.mp3"`)
	song := Song{
		Recording:  readRecording(f),
		Table:      f.path("jumps"),
		Strictness: f.number("strictness", DefaultStrictness, 0, 1),
		Loop:       f.flag("loop", false),
	}
	f.each("section", maxSections, func(f *fields) { song.Sections = append(song.Sections, readSection(f, song)) })
	song.Hold = sectionName(f, "hold", song)
	f.each("gate", maxGates, func(f *fields) { song.Gates = append(song.Gates, readGate(f, song)) })
	song.Extra = f.extra()
	return song
}

func readSection(f *fields, song Song) Section {
	f.require("section", "start", "16.5")
	f.require("section", "end", "33")
	s := Section{Name: f.name("name"), Start: f.seconds("start", 0), End: f.seconds("end", 0)}
	s.Once = !f.flag("loop", true)
	switch {
	case s.Name == "":
		f.refuse("name", `this section has no name; add a line such as name = "Verse"`)
	case song.Find(s.Name) >= 0:
		f.refuse("name", "the song has two sections named %q; rename one", s.Name)
	case s.End <= s.Start:
		f.refuse("end", "section %q ends at %g s, which is not after its start at %g s", s.Name, s.End, s.Start)
	}
	s.Extra = f.extra()
	return s
}

// sectionName reads a key that, if given, must name a section of one of songs.
func sectionName(f *fields, key string, songs ...Song) string {
	name := f.name(key)
	if !f.has(key) || slices.ContainsFunc(songs, func(s Song) bool { return s.Find(name) >= 0 }) {
		return name
	}
	var names []string
	for _, song := range songs {
		for _, s := range song.Sections {
			names = append(names, s.Name)
		}
	}
	if len(names) == 0 {
		f.refuse(key, "there is no section %q; mark it with [[song.section]]", name)
	} else if f.err == nil {
		f.refuse(key, "there is no section %q; did you mean %q?", name, textfile.Nearest(name, names))
	}
	return name
}

func readGate(f *fields, song Song) Gate {
	f.require("gate", "section", `"Verse"`)
	f.require("gate", "when", `"loudness"`)
	g := Gate{
		Section: sectionName(f, "section", song), Swap: sectionName(f, "swap", song),
		Other: readRecording(f), Start: f.seconds("start", NoStart),
		When:       choice(f, "when", Controller, []Measure{Controller, Loudness, Activity}),
		Controller: f.integer("controller", 0, 0, 127),
		Below:      f.has("below"),
	}
	low, high := g.When.Range()
	g.Threshold = f.number("above", f.number("below", 0, low, high), low, high)
	if g.When == Controller {
		f.require("gate", "controller", "1")
	}
	switch {
	case (g.Swap == "") == (g.Other.File == ""):
		f.refuse("swap", "a gate needs either swap, naming a section, or file, naming a recording")
	case song.Find(g.Swap) == song.Find(g.Section):
		f.refuse("swap", "this gate swaps section %q for itself; name another", g.Section)
	case f.has("above") == f.has("below"):
		f.refuse("below", "a gate needs either above or below, from %g to %g", low, high)
	}
	g.Extra = f.extra()
	return g
}

func readCue(f *fields, set Set) Cue {
	c := Cue{
		Trigger: Trigger{
			Controller: f.has("controller"),
			Number:     f.integer("controller", f.integer("key", 0, 0, 127), 0, 127),
			Channel:    f.integer("channel", 0, 1, 16),
		},
		Action:  choice(f, "action", GoTo, Actions()),
		Section: sectionName(f, "section", set.Songs...),
		Hurry:   f.flag("hurry", false),
	}
	switch {
	case f.has("key") == f.has("controller"):
		f.refuse("key", "a cue needs either key or controller, from 0 to 127")
	case (c.Action == GoTo) != (c.Section != ""):
		f.refuse("action", `a cue needs either section, as in section = "Chorus", or action, one of %q`, Actions()[1:])
	}
	c.Extra = f.extra()
	return c
}
