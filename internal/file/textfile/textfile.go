// Package textfile reads text in the encodings that editors save, and helps to write messages about files.
package textfile

import (
	"fmt"
	"io"
	"os"
)

// ReadBytes returns a file's content, or refuses one larger than limit bytes
// without reading the rest. Its errors start with the path.
func ReadBytes(path string, limit int64) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, PathError(path, err)
	}
	defer func() { _ = f.Close() }()
	data, err := io.ReadAll(io.LimitReader(f, limit+1))
	if err != nil {
		return nil, PathError(path, err)
	}
	if int64(len(data)) > limit {
		return nil, fmt.Errorf("%s: the file is over the limit of %d KiB; check that it is the right file",
			path, limit>>10)
	}
	return data, nil
}

// Read is ReadBytes followed by Decode.
func Read(path string, limit int64) (string, error) {
	data, err := ReadBytes(path, limit)
	return Decode(data), err
}
