package soundfile

// #include <sndfile.h>
import "C"

import (
	"cmp"
	"errors"
	"io"
	"os"
	"runtime/cgo"
	"unsafe"
)

// storage is the file under a codec. All reads and writes pass through Go because
// libsndfile overlooks failed writes of headers and of compressed data.
type storage struct {
	file             *os.File
	position, length int64
	padding          int64 // A seek to the end lands this many bytes past it.
	err              error // This is the first failure.
	scratch          bool  // The file is a temporary stand-in for a pipe or a device.
}

// newScratch returns a temporary storage, since every container needs to seek.
func newScratch() (*storage, error) {
	file, err := os.CreateTemp("", "stringphone-*")
	if err != nil {
		return nil, err
	}
	_ = os.Remove(file.Name()) // Where an open file can be removed, a killed process then leaves nothing behind.
	return &storage{file: file, scratch: true}, nil
}

func (s *storage) close() error {
	err := s.file.Close()
	if s.scratch {
		_ = os.Remove(s.file.Name())
	}
	return err
}

func storageOf(handle unsafe.Pointer) *storage { return cgo.Handle(uintptr(handle)).Value().(*storage) }

//export storageLength
func storageLength(handle unsafe.Pointer) C.sf_count_t { return C.sf_count_t(storageOf(handle).length) }

//export storageTell
func storageTell(handle unsafe.Pointer) C.sf_count_t { return C.sf_count_t(storageOf(handle).position) }

//export storageSeek
func storageSeek(offset C.sf_count_t, whence C.int, handle unsafe.Pointer) C.sf_count_t {
	s := storageOf(handle)
	switch whence {
	case io.SeekCurrent:
		offset += C.sf_count_t(s.position)
	case io.SeekEnd:
		offset += C.sf_count_t(s.length + s.padding)
	}
	if offset < 0 {
		return -1
	}
	s.position = int64(offset)
	return offset
}

//export storageRead
func storageRead(data unsafe.Pointer, count C.sf_count_t, handle unsafe.Pointer) C.sf_count_t {
	s := storageOf(handle)
	if s.position > s.length && s.position+int64(count) == s.length+s.padding { // The decoder looks for an ID3v1 tag.
		clear(unsafe.Slice((*byte)(data), count))
		return count
	}
	if count <= 0 || s.position >= s.length {
		return 0
	}
	n, err := s.file.ReadAt(unsafe.Slice((*byte)(data), count), s.position)
	if !errors.Is(err, io.EOF) {
		s.err = cmp.Or(s.err, err)
	}
	s.position += int64(n)
	return C.sf_count_t(n)
}

//export storageWrite
func storageWrite(data unsafe.Pointer, count C.sf_count_t, handle unsafe.Pointer) C.sf_count_t {
	s := storageOf(handle)
	n, err := s.file.WriteAt(unsafe.Slice((*byte)(data), count), s.position)
	s.err = cmp.Or(s.err, err)
	s.position += int64(n)
	s.length = max(s.length, s.position)
	return C.sf_count_t(n)
}
