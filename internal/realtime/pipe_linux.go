package realtime

import (
	"bufio"
	"io"
	"os"
	"time"

	"golang.org/x/sys/unix"
)

// pipeBytes holds over 40,000 messages, and is the most that Linux gives an ordinary user.
const pipeBytes = 1 << 20

// MIDIPipe carries records of one size from a driver's C thread to Go.
type MIDIPipe struct {
	Writer int // the file descriptor for C
	reader *os.File
}

// NewMIDIPipe makes a pipe whose reader blocks, so that a write wakes its thread directly.
func NewMIDIPipe() (*MIDIPipe, error) {
	var ends [2]int
	if err := unix.Pipe2(ends[:], unix.O_CLOEXEC); err != nil {
		return nil, err
	}
	_, _ = unix.FcntlInt(uintptr(ends[1]), unix.F_SETPIPE_SZ, pipeBytes) // a smaller pipe only overflows sooner
	return &MIDIPipe{Writer: ends[1], reader: os.NewFile(uintptr(ends[0]), "MIDI pipe")}, nil
}

// Read fills record and calls handle, again and again until CloseWriter. It
// dedicates the calling goroutine's thread to that.
func (p *MIDIPipe) Read(record []byte, handle func()) {
	DedicateMIDIThread()
	defer func() { _ = p.reader.Close() }()
	reader := bufio.NewReader(p.reader)
	for {
		if _, err := io.ReadFull(reader, record); err != nil {
			return
		}
		handle()
	}
}

// CloseWriter ends Read.
func (p *MIDIPipe) CloseWriter() { _ = unix.Close(p.Writer) }

// Monotonic converts a reading of CLOCK_MONOTONIC, in ns.
func Monotonic(reading int64) time.Time {
	var clock unix.Timespec
	now := time.Now()
	_ = unix.ClockGettime(unix.CLOCK_MONOTONIC, &clock) // every kernel has it
	return now.Add(time.Duration(reading - clock.Nano()))
}
