package setfile

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"stringphone/internal/file/atomicfile"
	"stringphone/internal/file/tomldoc"
)

// Save writes the set to path, unless it could not be read back.
func (s Set) Save(path string) error {
	if err := s.Validate(); err != nil {
		return fmt.Errorf("the set was not saved: %w", err)
	}
	return atomicfile.Write(path, []byte(s.Comments.Apply(s.Text(path))))
}

// Validate returns the error that reading the set back would give, without a line number.
func (s Set) Validate() error {
	const name = "set.toml"
	text := s.Text(name)
	if len(s.Comments.Apply(text)) > MaxBytes {
		return fmt.Errorf("it is over the limit of %d KiB", MaxBytes>>10)
	}
	_, _, err := Parse(name, text)
	if cause := errors.Unwrap(err); cause != nil {
		return cause
	}
	return err
}

// Text returns the set as a file at path would hold it. Keys at their default
// are left out.
func (s Set) Text(path string) string {
	w := &writer{folder: filepath.Dir(absolute(path))}
	w.number("format", Format, 0)
	w.text("name", s.Name)
	w.lines(s.Extra)
	for _, song := range s.Songs {
		w.song(song)
	}
	if s.Hold.Recording != (Recording{}) || s.Hold.Bars != defaultHoldBars || len(s.Hold.Extra) > 0 {
		w.WriteString("\n[hold]\n")
		w.recording(s.Hold.Recording)
		w.number("bars", float64(s.Hold.Bars), defaultHoldBars)
		w.lines(s.Hold.Extra)
	}
	for _, c := range s.Cues {
		w.cue(c)
	}
	return w.String()
}

type writer struct {
	strings.Builder
	folder string
}

func (w *writer) song(s Song) {
	w.WriteString("\n[[song]]\n")
	w.recording(s.Recording)
	w.path("jumps", s.Table)
	w.number("strictness", s.Strictness, DefaultStrictness)
	w.flag("loop", s.Loop, false)
	w.text("hold", s.Hold)
	w.lines(s.Extra)
	for _, c := range s.Sections {
		w.WriteString("\n[[song.section]]\n")
		w.text("name", c.Name)
		w.pair("start", tomldoc.Float(c.Start))
		w.pair("end", tomldoc.Float(c.End))
		w.flag("loop", !c.Once, true)
		w.lines(c.Extra)
	}
	for _, g := range s.Gates {
		w.gate(g)
	}
}

func (w *writer) gate(g Gate) {
	w.WriteString("\n[[song.gate]]\n")
	w.text("section", g.Section)
	w.text("swap", g.Swap)
	w.recording(g.Other)
	w.number("start", g.Start, NoStart)
	w.text("when", string(g.When))
	if g.When == Controller || g.Controller != 0 {
		w.pair("controller", fmt.Sprint(g.Controller))
	}
	if g.Below {
		w.pair("below", tomldoc.Float(g.Threshold))
	} else {
		w.pair("above", tomldoc.Float(g.Threshold))
	}
	w.lines(g.Extra)
}

func (w *writer) cue(c Cue) {
	w.WriteString("\n[[cue]]\n")
	if c.Controller {
		w.pair("controller", fmt.Sprint(c.Number))
	} else {
		w.pair("key", fmt.Sprintf("%d  # %s", c.Number, c.Trigger))
	}
	w.number("channel", float64(c.Channel), 0)
	if c.Action != GoTo {
		w.text("action", string(c.Action))
	}
	w.text("section", c.Section)
	w.flag("hurry", c.Hurry, false)
	w.lines(c.Extra)
}

func (w *writer) recording(r Recording) {
	w.path("file", r.File)
	w.text("checksum", r.Checksum)
	w.number("gain", r.Gain, 0)
	w.number("bpm", r.BPM, 0)
	w.number("beats", float64(r.Beats), 0)
	if r.Pinned {
		w.pair("offset", tomldoc.Float(r.Offset))
	}
}

func (w *writer) path(key, path string) {
	if relative, err := filepath.Rel(w.folder, path); err == nil {
		path = relative
	}
	w.text(key, filepath.ToSlash(path))
}

func (w *writer) text(key, s string) {
	if s != "" {
		w.pair(key, tomldoc.Quote(s))
	}
}

func (w *writer) number(key string, x, byDefault float64) {
	if x != byDefault {
		w.pair(key, tomldoc.Float(x))
	}
}

func (w *writer) flag(key string, on, byDefault bool) {
	if on != byDefault {
		w.pair(key, fmt.Sprint(on))
	}
}

func (w *writer) pair(key, value string) { w.WriteString(key + " = " + value + "\n") }

func (w *writer) lines(lines []string) {
	for _, line := range lines {
		w.WriteString(line + "\n")
	}
}
