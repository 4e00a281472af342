package tomldoc

import (
	"fmt"

	"stringphone/internal/file/textfile"
)

// Open is Parse for a file's bytes, in any encoding that textfile takes, and of
// a format up to newest. It warns if the encoding had to be guessed.
func Open(name string, data []byte, newest int) (root *Value, warnings []string, err error) {
	warnings = textfile.Doubt(name, data)
	root, err = Parse(name, textfile.Decode(data))
	switch {
	case err != nil && warnings != nil:
		return nil, nil, fmt.Errorf("%w; the file is not UTF-8, which may be the cause", err)
	case err != nil:
		return nil, nil, err
	}
	return root, warnings, root.CheckFormat(newest)
}
