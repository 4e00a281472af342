package session

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"stringphone/internal/backing"
	"stringphone/internal/backing/setfile"
	"stringphone/internal/file/atomicfile"
	"stringphone/internal/file/textfile"
	"stringphone/internal/file/tomldoc"
	"stringphone/presets"
	"stringphone/ui/internal/surface"
)

const (
	soundFile    = "last-sound.toml"
	windowFile   = "window.toml"
	windowFormat = 1
	windowLimit  = 1 << 20 // bytes
	firstPreset  = "stringphone"
)

// View is how the player left the window.
type View struct {
	surface.Layout
	Width, Height int      // 0 until the window has been open
	Recordings    string   // a folder; empty for the usual one
	Page          string   // the name of its tab; empty until the window has been open
	Zoom          int      // per cent
	Favourites    []string // as Catalog.Key gives them
	Track         Track
}

// Track is the backing track that was open. It is zero if there was none.
type Track struct {
	Files []string // a set file, or else songs
	Song  int      // from 1
	Level float64  // dB
}

// The limits of View.Zoom, and its value at a first launch.
const (
	MinZoom = 50
	MaxZoom = 300
	NoZoom  = 100
)

// Store saves the last sound and the view between runs, in a folder. With no folder it saves
// nothing.
type Store struct{ Dir string }

// lastSound says where the last run's sound came from, and whether it had been changed.
type lastSound struct {
	origin  string
	unsaved bool
}

// Load returns the sound and the view of the last run. A damaged file is renamed and reported, and
// defaults are used in its place.
func (m Store) Load(library presets.Library) (doc *Document, view View, problems []error) {
	view = View{Layout: surface.DefaultLayout(), Zoom: NoZoom}
	from := lastSound{unsaved: true}
	var last *presets.Preset
	readFile := func(name string, read func(path string) error) {
		path := filepath.Join(m.Dir, name)
		if err := read(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
			if aside, renameErr := atomicfile.SetAside(path); renameErr == nil {
				err = fmt.Errorf("%w; the file is set aside as %s", err, filepath.Base(aside))
			}
			problems = append(problems, err)
		}
	}
	if m.Dir != "" {
		readFile(windowFile, func(path string) error { return readView(path, &view, &from) })
		readFile(soundFile, func(path string) (err error) {
			last, _, err = presets.Load(path)
			return err
		})
	}
	entry, err := library.Open(from.origin)
	var v version
	switch {
	case err == nil:
		v = opened(entry) // as it is now: the player may have edited the file
	case last != nil:
		from.unsaved = true
	default:
		entry, _ = library.Open(firstPreset) // built in
		v = opened(entry)
	}
	if err != nil && from.origin != "" {
		problems = append(problems, fmt.Errorf("the last preset cannot be opened again: %w", err))
	}
	if last != nil && from.unsaved {
		v.preset = last
	}
	return newDocument(v), view, problems
}

// Save writes a sound, unsaved changes included, and a view.
func (m Store) Save(doc *Document, view View) error {
	if m.Dir == "" {
		return nil
	}
	if err := os.MkdirAll(m.Dir, 0o755); err != nil {
		return textfile.PathError(m.Dir, err)
	}
	edited := doc.Edited()
	if err := cmp.Or(edited, doc.Preset()).Save(filepath.Join(m.Dir, soundFile)); err != nil {
		return err
	}
	return m.writeWindowFile(lastSound{doc.origin, edited != nil}, view)
}

func (m Store) writeWindowFile(from lastSound, view View) error {
	text := fmt.Sprintf("format = %d\npreset = %s\nunsaved = %t\n", windowFormat, tomldoc.Quote(from.origin),
		from.unsaved)
	return atomicfile.Write(filepath.Join(m.Dir, windowFile), []byte(text+view.Text()))
}

// Text returns the view's lines of the window's file.
func (v *View) Text() string {
	text := fmt.Sprintf("recordings = %s\nstrings = %q\nnovice = %t\nscale = %q\n", tomldoc.Quote(v.Recordings),
		surface.FormatStrings(v.Strings), v.Novice, surface.Scales()[v.Scale].Name)
	for _, n := range v.intKeys() {
		text += fmt.Sprintf("%s = %d\n", n.key, *n.value)
	}
	return text + fmt.Sprintf("page = %s\nfavourites = %s\ntrack = %s\ntrack-level = %s\n",
		tomldoc.Quote(v.Page), quoteList(v.Favourites), quoteList(v.Track.Files), tomldoc.Float(v.Track.Level))
}

func quoteList(items []string) string {
	quoted := make([]string, len(items))
	for i, item := range items {
		quoted[i] = tomldoc.Quote(item)
	}
	return "[" + strings.Join(quoted, ", ") + "]"
}

type intKey struct {
	key       string
	value     *int
	low, high float64
}

func (v *View) intKeys() []intKey {
	const largest = 16384
	return []intKey{
		{"root", &v.Root, surface.LowestRoot, surface.HighestRoot},
		{"note", &v.Note, 0, 127},
		{"octave", &v.Octave, surface.LowestOctave, surface.HighestOctave},
		{"width", &v.Width, 0, largest},
		{"height", &v.Height, 0, largest},
		{"zoom", &v.Zoom, MinZoom, MaxZoom},
		{"track-song", &v.Track.Song, 0, setfile.MaxSongs},
	}
}

// readView takes every value that is good, and reports those that are not.
func readView(path string, view *View, from *lastSound) error {
	text, err := textfile.Read(path, windowLimit)
	if err != nil {
		return err
	}
	file, err := tomldoc.Parse(path, text)
	if err != nil {
		return err
	}
	if err := file.CheckFormat(windowFormat); err != nil {
		return err
	}
	var problems []error
	read := func(key string, kind tomldoc.Kind, take func(text string) error) {
		if value := file.Get(key); value != nil {
			if err := value.Want(kind); err != nil {
				problems = append(problems, err)
			} else if err := take(value.Text); err != nil {
				problems = append(problems, value.Wrap(err))
			}
		}
	}
	read("preset", tomldoc.String, func(text string) error { from.origin = text; return nil })
	read("recordings", tomldoc.String, func(text string) error { view.Recordings = text; return nil })
	for key, flag := range map[string]*bool{"unsaved": &from.unsaved, "novice": &view.Novice} {
		read(key, tomldoc.Bool, func(text string) error { *flag = strings.EqualFold(text, "true"); return nil })
	}
	read("page", tomldoc.String, func(text string) error { view.Page = text; return nil })
	readList := func(key, what string, list *[]string) {
		read(key, tomldoc.Array, func(string) (wrong error) {
			for _, item := range file.Get(key).Items {
				if item.Kind == tomldoc.String {
					*list = append(*list, item.Text)
				} else {
					wrong = fmt.Errorf("%s has %s, which is not a %s's name in quotes", key, item, what)
				}
			}
			return wrong
		})
	}
	readList("favourites", "preset", &view.Favourites)
	readList("track", "file", &view.Track.Files)
	if len(view.Track.Files) > 0 {
		view.Track.Level = backing.DefaultLevel
	}
	if value := file.Get("track-level"); value != nil {
		if level, err := value.Float(backing.MinLevel, backing.MaxLevel); err != nil {
			problems = append(problems, err)
		} else {
			view.Track.Level = level
		}
	}
	read("scale", tomldoc.String, view.SetScale)
	read("strings", tomldoc.String, view.Tune)
	for _, n := range view.intKeys() {
		if value := file.Get(n.key); value != nil {
			if x, err := value.Float(n.low, n.high); err != nil {
				problems = append(problems, err)
			} else {
				*n.value = int(x)
			}
		}
	}
	return errors.Join(problems...)
}
