// Package soundfile reads, writes and resamples sound through libsndfile and
// libsamplerate. Samples are interleaved, with full scale at 1.
package soundfile

/*
#cgo pkg-config: sndfile
#include <stdint.h>
#include <sndfile.h>

extern sf_count_t storageLength(void *);
extern sf_count_t storageSeek(sf_count_t, int, void *);
extern sf_count_t storageRead(void *, sf_count_t, void *);
extern sf_count_t storageWrite(void *, sf_count_t, void *);
extern sf_count_t storageTell(void *);

static SNDFILE *open_storage(uintptr_t storage, int mode, SF_INFO *info) {
	SF_VIRTUAL_IO io = {storageLength, storageSeek, storageRead, (sf_vio_write)storageWrite, storageTell};
	return sf_open_virtual(&io, mode, info, (void *)storage);
}

static void set_quality(SNDFILE *file, double quality) {
	sf_command(file, SFC_SET_VBR_ENCODING_QUALITY, &quality, sizeof quality);
}

static int knows_format(int format) {
	SF_FORMAT_INFO info = {.format = format};
	return sf_command(NULL, SFC_GET_FORMAT_INFO, &info, sizeof info) == 0;
}

static void get_log(SNDFILE *file, char *text, int size) {
	sf_command(file, SFC_GET_LOG_INFO, text, size);
}
*/
import "C"

import (
	"errors"
	"runtime/cgo"
	"strings"
	"unsafe"
)

// These are libsndfile's codes for containers and encodings.
const (
	codeRF64   = C.SF_FORMAT_RF64
	codeRaw    = C.SF_FORMAT_RAW | C.SF_ENDIAN_LITTLE
	codeAIFF   = C.SF_FORMAT_AIFF
	codeFLAC   = C.SF_FORMAT_FLAC
	codeOgg    = C.SF_FORMAT_OGG
	codeMPEG   = 0x230000 // This is SF_FORMAT_MPEG, which the header lacks before version 1.1.
	codeS16    = C.SF_FORMAT_PCM_16
	codeS24    = C.SF_FORMAT_PCM_24
	codeF32    = C.SF_FORMAT_FLOAT
	codeVorbis = C.SF_FORMAT_VORBIS
)

// vorbisQuality gives about 220 kbit/s in stereo.
const vorbisQuality = 0.7

// unknownLength is the frame count of a file whose header gives none.
const unknownLength = C.SF_COUNT_MAX

// chunkFrames bounds one call into a library. Vorbis overflows its stack on
// writes of many seconds.
const chunkFrames = 4096

// libraryReadsMP3 is false before libsndfile 1.1, and where it was built without MPEG support.
func libraryReadsMP3() bool {
	return C.knows_format(codeMPEG) != 0
}

// codec is an open libsndfile handle on a storage.
type codec struct {
	file                      *C.SNDFILE
	storage                   cgo.Handle
	rate, channels, container int
	frames                    int64
}

func openDecoder(s *storage) (*codec, error) {
	s.position = 0
	return openCodec(s, C.SFM_READ, C.SF_INFO{})
}

func openEncoder(s *storage, rate, channels, container, encoding int) (*codec, error) {
	info := C.SF_INFO{samplerate: C.int(rate), channels: C.int(channels), format: C.int(container | encoding)}
	c, err := openCodec(s, C.SFM_WRITE, info)
	switch {
	case err != nil:
	case container == codeRF64: // It stays an ordinary WAV file unless it passes 4 GiB.
		C.sf_command(c.file, C.SFC_RF64_AUTO_DOWNGRADE, nil, C.SF_TRUE)
	case container == codeAIFF && encoding == codeF32: // The PEAK chunk would hold the time of day.
		C.sf_command(c.file, C.SFC_SET_ADD_PEAK_CHUNK, nil, C.SF_FALSE)
	case container == codeOgg:
		C.set_quality(c.file, vorbisQuality)
	}
	return c, err
}

func openCodec(s *storage, mode C.int, info C.SF_INFO) (*codec, error) {
	handle := cgo.NewHandle(s)
	file := C.open_storage(C.uintptr_t(handle), mode, &info)
	if file == nil {
		handle.Delete()
		if s.err != nil {
			return nil, s.err
		}
		return nil, libraryError(nil)
	}
	container := int(info.format & C.SF_FORMAT_TYPEMASK)
	return &codec{file, handle, int(info.samplerate), int(info.channels), container, int64(info.frames)}, nil
}

func libraryError(file *C.SNDFILE) error {
	return errors.New(strings.TrimRight(strings.TrimPrefix(C.GoString(C.sf_strerror(file)), "Error : "), ". \n"))
}

// read decodes whole frames, and returns how many.
func (c *codec) read(samples []float32) int {
	return int(C.sf_readf_float(c.file, floatPointer(samples), C.sf_count_t(len(samples)/c.channels)))
}

func (c *codec) seek(frame int64) bool {
	return int64(C.sf_seek(c.file, C.sf_count_t(frame), C.SF_SEEK_SET)) == frame
}

func (c *codec) writeFloats(samples []float32) error {
	n := C.sf_count_t(len(samples))
	return c.checkWrite(C.sf_write_float(c.file, floatPointer(samples), n) == n)
}

// writeInts takes samples whose full scale is 2³¹.
func (c *codec) writeInts(samples []int32) error {
	n := C.sf_count_t(len(samples))
	return c.checkWrite(C.sf_write_int(c.file, (*C.int)(unsafe.SliceData(samples)), n) == n)
}

func (c *codec) checkWrite(complete bool) error {
	if complete {
		return nil
	}
	return libraryError(c.file)
}

// updateHeader writes the length so far into the header. FLAC and Ogg play without it, and Ogg
// would start its stream again.
func (c *codec) updateHeader() {
	if c.container == codeRF64 || c.container == codeAIFF {
		C.sf_command(c.file, C.SFC_UPDATE_HEADER_NOW, nil, 0)
	}
}

// log returns what libsndfile logged while it parsed the header.
func (c *codec) log() string {
	var text [16 << 10]C.char
	C.get_log(c.file, &text[0], C.int(len(text)))
	return C.GoString(&text[0])
}

// close may be called again. A failure to flush is left in the storage's err.
func (c *codec) close() {
	if c.file != nil {
		C.sf_close(c.file)
		c.storage.Delete()
		c.file = nil
	}
}

func floatPointer(samples []float32) *C.float { return (*C.float)(unsafe.SliceData(samples)) }
