package textfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
)

// PathError rewords an error from the file system as path, cause and remedy.
// The result still matches fs.ErrNotExist and the like.
func PathError(path string, err error) error {
	var pathErr *fs.PathError
	var linkErr *os.LinkError
	if errors.As(err, &pathErr) {
		err = pathErr.Err
	} else if errors.As(err, &linkErr) {
		err = linkErr.Err
	}
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return fmt.Errorf("%s: %w; check the name and the folder", path, err)
	case errors.Is(err, fs.ErrPermission):
		return fmt.Errorf("%s: %w; change its permissions or choose another place", path, err)
	}
	return fmt.Errorf("%s: %w", path, err)
}

// Printable replaces the control characters that a terminal would act on, line ends included.
func Printable(s string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\n' || r == '\t':
			return ' '
		case unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r):
			return utf8.RuneError
		}
		return r
	}, s)
}

// Nearest returns the name that word most likely meant.
func Nearest(word string, names []string) string {
	const longest = 64 // This bounds the cost of the edit distance.
	word = strings.ToLower(word[:min(len(word), longest)])
	best, least := "", 0
	for _, name := range names {
		distance := levenshtein.ComputeDistance(word, strings.ToLower(name))
		if strings.HasSuffix(name, "."+word) {
			distance = 1 // The word is the right key without its section.
		}
		if best == "" || distance < least {
			best, least = name, distance
		}
	}
	return best
}
