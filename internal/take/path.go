package take

import (
	"fmt"
	"os"
	"path/filepath"
	"time"

	"stringphone/internal/file/atomicfile"
	"stringphone/internal/file/textfile"
	"stringphone/internal/file/userdir"
)

// DefaultFolder is where takes go unless the player chooses.
func DefaultFolder() string { return filepath.Join(userdir.Music(), "StringPhone") }

// NewPath returns an unused name for a take that begins now, and makes its folder if need be.
func NewPath(folder string) (string, error) {
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return "", fmt.Errorf("cannot record in %w", textfile.PathError(folder, err))
	}
	return atomicfile.FreeName(filepath.Join(folder, time.Now().Format("take-2006-01-02-150405")), ".wav"), nil
}
