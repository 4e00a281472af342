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

	"stringphone/internal/platform"
)

// storage is the file under a codec, or a section of it. All reads and writes pass through Go because
// libsndfile overlooks failed writes of headers and of compressed data.
type storage struct {
	file             *os.File
	start            int64 // The section begins at this offset in the file.
	position, length int64
	patch            patch
	padding          int64 // A seek to the end lands this many bytes past it.
	err              error // This is the first failure.
	scratch          bool  // The file is a temporary stand-in for a pipe or a device.
}

// patch is a few bytes that are read in place of a header's wrong ones. The file itself never changes.
type patch struct {
	at    int64
	bytes []byte
}

// section returns the bytes from start to end as a storage of their own, which is not to be closed.
func (s *storage) section(start, end int64) *storage {
	return &storage{file: s.file, start: s.start + start, length: end - start}
}

// ReadAt reads within the section, and applies its patch.
func (s *storage) ReadAt(data []byte, at int64) (int, error) {
	n, err := io.NewSectionReader(s.file, s.start, s.length).ReadAt(data, at)
	if !errors.Is(err, io.EOF) {
		s.err = cmp.Or(s.err, err)
	}
	for i, b := range s.patch.bytes {
		if j := s.patch.at + int64(i) - at; j >= 0 && j < int64(n) {
			data[j] = b
		}
	}
	return n, err
}

// peek returns count bytes from an offset. Those that cannot be read are 0.
func (s *storage) peek(at int64, count int) []byte {
	data := make([]byte, count)
	_, _ = s.ReadAt(data, at) // A failure is kept in s.err.
	return data
}

// newScratch returns a temporary storage, since every container needs to seek.
func newScratch() (*storage, error) {
	file, err := platform.Scratch()
	if err != nil {
		return nil, err
	}
	return &storage{file: file, scratch: true}, nil
}

func (s *storage) close() error { return s.file.Close() }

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
	n, _ := s.ReadAt(unsafe.Slice((*byte)(data), count), s.position) // A failure is kept in s.err.
	s.position += int64(n)
	return C.sf_count_t(n)
}

//export storageWrite
func storageWrite(data unsafe.Pointer, count C.sf_count_t, handle unsafe.Pointer) C.sf_count_t {
	s := storageOf(handle)
	n, err := s.file.WriteAt(unsafe.Slice((*byte)(data), count), s.start+s.position)
	s.err = cmp.Or(s.err, err)
	s.position += int64(n)
	s.length = max(s.length, s.position)
	return C.sf_count_t(n)
}
