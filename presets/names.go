package presets

import (
	"fmt"
	"slices"
	"strings"

	"stringphone/internal/file/textfile"
)

// Names returns the Name of every preset, in the order of List, without reading any.
func (l Library) Names() []string {
	found, _ := l.scan() // List tells of a folder that cannot be read
	names := make([]string, len(found))
	for i, unread := range found {
		names[i] = unread.Name
	}
	return names
}

// Resolve returns the Name of the preset that Open finds for a name, but never takes it for a file. Use it on a name
// from someone who may choose only among the library's presets.
func (l Library) Resolve(name string) (string, error) {
	names := l.Names()
	for _, wanted := range []string{name, stem(l.Path(name))} {
		if i := slices.IndexFunc(names, func(n string) bool { return strings.EqualFold(n, wanted) }); i >= 0 {
			return names[i], nil
		}
	}
	return "", fmt.Errorf("no preset is named %.60q; did you mean %s?", name, textfile.Nearest(name, names))
}
