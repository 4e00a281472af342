//go:build unix

package ports

import (
	"errors"
	"io/fs"
	"os"
	"time"

	"golang.org/x/sys/unix"

	"stringphone/midiin"
)

// briefWriter divides the writers of a FIFO. One that leaves sooner than this
// after its first byte is a command such as printf, and its notes stand. One
// that stayed longer was a keyboard, and is now unplugged.
const briefWriter = 200 * time.Millisecond

func openReader(path string) (*os.File, error) {
	return os.OpenFile(path, os.O_RDONLY|unix.O_NONBLOCK|unix.O_NOCTTY, 0)
}

// read returns when the stream is closed or its device fails, and closes file.
func (s *stream) read(file *os.File) {
	defer func() { _ = file.Close() }()
	var data [1024]byte
	var first time.Time // of the present writer's first byte
	for !s.stopped() {
		fd := int(file.Fd())
		ready, err := unix.Poll([]unix.PollFd{{Fd: int32(fd), Events: unix.POLLIN}}, int(scanPeriod.Milliseconds()))
		if ready == 0 || errors.Is(err, unix.EINTR) {
			continue
		}
		now := time.Now()
		n, err := unix.Read(fd, data[:])
		switch {
		case n > 0:
			if first.IsZero() {
				first = now
			}
			s.to.receive(now, data[:n])
		case errors.Is(err, unix.EAGAIN), errors.Is(err, unix.EINTR):
		case err != nil || s.info.Mode()&fs.ModeNamedPipe == 0:
			return
		default:
			if !first.IsZero() && now.Sub(first) > briefWriter {
				s.to.gone()
				s.to.parser = midiin.SystemParser{}
			}
			first = time.Time{}
			// Only a fresh reader waits for the next writer. It opens first, so
			// that a writer never finds the FIFO without one.
			fresh, err := openReader(s.path)
			if err != nil {
				return
			}
			_ = file.Close()
			file = fresh
		}
	}
}
