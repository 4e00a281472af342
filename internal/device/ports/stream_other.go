//go:build !unix

package ports

import (
	"os"
	"time"
)

func openReader(path string) (*os.File, error) { return os.Open(path) }

// read returns when the stream is closed or its writer leaves, and closes file.
func (s *stream) read(file *os.File) {
	defer func() { _ = file.Close() }()
	var data [1024]byte
	for {
		n, err := file.Read(data[:])
		if err != nil || s.stopped() {
			return
		}
		s.to.receive(time.Now(), data[:n])
	}
}
