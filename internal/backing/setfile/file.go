package setfile

import (
	"errors"
	"fmt"
	"path/filepath"

	"stringphone/internal/file/atomicfile"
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
	t := &table{document: &document{file: path, folder: filepath.Dir(absolute(path))}, source: root}
	t.known, set = []string{"format"}, Of()
	set.keys(t)
	if t.err != nil {
		return Set{}, nil, t.err
	}
	set.Comments = root.Comments(set.Text(path))
	return set, append(root.Warnings(), t.warnings...), nil
}

// Text returns the set as a file at path would hold it. Keys at their default are left out.
func (s Set) Text(path string) string {
	t := &table{document: &document{file: path, folder: filepath.Dir(absolute(path))}}
	s = s.Clone() // keys assigns to the fields, and other goroutines may be reading them
	s.keys(t)
	return fmt.Sprintf("format = %d\n%s%s", Format, &t.pairs, &t.children)
}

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
