// Package textfile reads text in the encodings that editors save, and helps to write messages about files.
package textfile

import (
	"bytes"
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
	var data bytes.Buffer
	if info, err := f.Stat(); err == nil {
		data.Grow(int(min(max(info.Size(), 0), limit)) + 1 + bytes.MinRead) // Growing in steps takes more memory.
	}
	if _, err := data.ReadFrom(io.LimitReader(f, limit+1)); err != nil {
		return nil, PathError(path, err)
	}
	if int64(data.Len()) > limit {
		return nil, fmt.Errorf("%s: the file is over the limit of %d KiB; check that it is the right file",
			path, limit>>10)
	}
	return data.Bytes(), nil
}

// Read is ReadBytes followed by Decode.
func Read(path string, limit int64) (string, error) {
	data, err := ReadBytes(path, limit)
	return Decode(data), err
}
