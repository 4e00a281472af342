package settings

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"stringphone/internal/file/atomicfile"
	"stringphone/internal/file/textfile"
	"stringphone/internal/file/tomldoc"
	"stringphone/internal/file/userdir"
)

const (
	format   = 1
	maxBytes = 1 << 20

	// formerHeader starts the files that earlier versions wrote. It is not the player's comment, so it is not kept.
	formerHeader = "# StringPhone's settings for this machine. It rewrites this file, and drops your comments.\n"
)

// Path returns the user's settings file, or "" on a machine with no home folder.
func Path() string {
	dir, err := userdir.Config()
	if err != nil {
		return ""
	}
	return filepath.Join(dir, "settings.toml")
}

// Read returns usable settings whatever happens: the defaults, if the file is
// missing or cannot be read. Show the warnings to the user.
func Read(path string) (s Settings, warnings []string) {
	s, warnings, err := read(path)
	if err != nil {
		return s, []string{fmt.Sprintf("%v. The default settings are in use.", err)}
	}
	return s, warnings
}

// Load is Read for a caller that will Save. It renames a file that cannot be
// read, so that saving does not destroy it.
func Load(path string) (s Settings, warnings []string) {
	s, warnings, err := read(path)
	if err == nil {
		return s, warnings
	}
	aside, renameErr := atomicfile.SetAside(path)
	if renameErr != nil {
		return Read(path)
	}
	return s, []string{fmt.Sprintf("%v. The file was set aside as %s, and the default settings are in use.", err,
		filepath.Base(aside))}
}

// read returns the defaults with any error.
func read(path string) (Settings, []string, error) {
	data, err := textfile.ReadBytes(path, maxBytes)
	switch {
	case path == "" || errors.Is(err, fs.ErrNotExist):
		return Default(), nil, nil
	case err != nil:
		return Default(), nil, err
	}
	return Parse(path, data)
}

// Save replaces the settings file, making its folder if need be. It refuses
// settings that Load would not take.
func (s Settings) Save(path string) error {
	data := []byte(s.comments.Apply(string(s.Marshal())))
	if _, _, err := Parse(path, data); err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return fmt.Errorf("cannot make %w", textfile.PathError(filepath.Dir(path), err))
	}
	return atomicfile.Write(path, data)
}

// Parse reads the content of a settings file; name is for messages.
func Parse(name string, data []byte) (Settings, []string, error) {
	root, warnings, err := tomldoc.Open(name, data, format)
	if err != nil {
		return Default(), nil, err
	}
	r := reader{settings: Default()}
	if err := r.document(root); err != nil {
		return Default(), nil, err
	}
	r.settings.comments = root.Comments(formerHeader + string(r.settings.Marshal()))
	return r.settings, slices.Concat(warnings, root.Warnings(), r.warnings), nil
}
