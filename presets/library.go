package presets

import (
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"stringphone/internal/file/textfile"
	"stringphone/internal/file/userdir"
)

//go:embed factory/*.toml
var factory embed.FS

const extension = ".toml"

// Library is the factory bank together with a folder of the user's presets.
// The zero value is the factory bank alone.
type Library struct {
	Dir string
}

// Entry is one preset of a library.
type Entry struct {
	Name     string // what Open takes: the file's name without its extension
	Path     string // empty for a factory preset
	Preset   *Preset
	Warnings []string // as from Load
}

// UserLibrary returns the library in the user's configuration folder.
func UserLibrary() (Library, error) {
	dir, err := userdir.Config()
	if err != nil {
		return Library{}, fmt.Errorf("no folder for your presets: %w", err)
	}
	return Library{filepath.Join(dir, "presets")}, nil
}

// List returns the factory presets and then the user's, each by name, with one
// error for every file that could not be read.
func (l Library) List() (entries []Entry, problems []error) {
	found, err := l.scan()
	if err != nil {
		problems = append(problems, err)
	}
	for _, unread := range found {
		entry, err := unread.load()
		if err != nil {
			problems = append(problems, err)
		} else {
			entries = append(entries, entry)
		}
	}
	return entries, problems
}

// Open finds a preset by name, in any case, or else as a file. A factory name
// always means the factory preset, so that it sounds the same everywhere.
func (l Library) Open(nameOrPath string) (Entry, error) {
	found, folderErr := l.scan()
	names := make([]string, len(found))
	for i, unread := range found {
		if strings.EqualFold(unread.Name, nameOrPath) {
			return unread.load()
		}
		names[i] = unread.Name
	}
	_, err := os.Stat(nameOrPath)
	if err == nil || filepath.Ext(nameOrPath) != "" || strings.ContainsAny(nameOrPath, `/\`) {
		return Entry{Name: stem(nameOrPath), Path: nameOrPath}.load()
	}
	if i := slices.Index(names, stem(l.Path(nameOrPath))); i >= 0 {
		return found[i].load()
	}
	if folderErr != nil {
		return Entry{}, fmt.Errorf("cannot look for %q in %w", nameOrPath, folderErr)
	}
	nearest := textfile.Nearest(nameOrPath, names)
	return Entry{}, fmt.Errorf("no preset or file named %q; did you mean %s?", nameOrPath, nearest)
}

// scan lists the presets without reading them. It returns the factory's even
// with an error.
func (l Library) scan() (found []Entry, err error) {
	builtIn, _ := factory.ReadDir("factory") // embedded, so it is there
	for _, file := range builtIn {
		found = append(found, Entry{Name: stem(file.Name())})
	}
	if l.Dir == "" {
		return found, nil
	}
	files, err := os.ReadDir(l.Dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return found, textfile.PathError(l.Dir, err)
	}
	for _, file := range files {
		name := file.Name()
		readable := file.Type().IsRegular() || file.Type()&fs.ModeSymlink != 0
		if readable && strings.EqualFold(filepath.Ext(name), extension) && !strings.HasPrefix(name, ".") {
			found = append(found, Entry{Name: stem(name), Path: filepath.Join(l.Dir, name)})
		}
	}
	return found, nil
}

func (e Entry) load() (_ Entry, err error) {
	if e.Path != "" {
		e.Preset, e.Warnings, err = Load(e.Path)
		return e, err
	}
	data, err := factory.ReadFile("factory/" + e.Name + extension)
	if err == nil {
		e.Preset, e.Warnings, err = Parse(e.Name, data)
	}
	return e, err
}

func stem(path string) string {
	return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
}

var windowsDevice = regexp.MustCompile(`^(con|prn|aux|nul|com\d|lpt\d)$`)

// Path returns the file that Save writes for a preset of this name. Whatever
// the name, it lies in the library's folder and does not take the name of a factory
// preset. Names that differ only in case or punctuation share a file.
func (l Library) Path(name string) string {
	const longest = 60 // runes: at most 240 bytes, within any file system's limit
	words := strings.FieldsFunc(strings.ToLower(name), func(r rune) bool {
		return !unicode.In(r, unicode.Letter, unicode.Number, unicode.Mark)
	})
	runes := []rune(strings.Join(words, "-"))
	file := string(runes[:min(len(runes), longest)])
	if file == "" {
		file = "untitled"
	}
	if _, err := fs.Stat(factory, "factory/"+file+extension); err == nil || windowsDevice.MatchString(file) {
		file = "my-" + file
	}
	return filepath.Join(l.Dir, file+extension)
}

// Save writes a preset into the library, replacing any at Path(p.Name).
func (l Library) Save(p *Preset) (Entry, error) {
	if l.Dir == "" {
		return Entry{}, errors.New("this library has no folder to save in")
	}
	if err := os.MkdirAll(l.Dir, 0o755); err != nil {
		return Entry{}, fmt.Errorf("cannot make %w", textfile.PathError(l.Dir, err))
	}
	path := l.Path(p.Name)
	return Entry{Name: stem(path), Path: path, Preset: p}, p.Save(path)
}
