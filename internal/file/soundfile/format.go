package soundfile

import (
	"fmt"
	"path/filepath"
	"strings"
)

// Format is how a sample is stored. Ogg Vorbis ignores it.
type Format int

// These are the sample formats. The integer ones clip, and S16 is dithered.
const (
	S16 Format = iota
	S24
	F32
)

// ParseFormat takes s16, s24 or f32, in any case.
func ParseFormat(name string) (Format, error) {
	format, ok := map[string]Format{"s16": S16, "s24": S24, "f32": F32}[strings.ToLower(name)]
	if !ok {
		return 0, fmt.Errorf("unknown sample format %q: use s16, s24 or f32", name)
	}
	return format, nil
}

// codes returns libsndfile's codes for the container that the extension names, and for the encoding.
func (f Format) codes(path string) (container, encoding int, err error) {
	encoding = map[Format]int{S16: codeS16, S24: codeS24, F32: codeF32}[f]
	switch extension := strings.ToLower(filepath.Ext(path)); extension {
	case ".flac":
		if f == F32 {
			return 0, 0, fmt.Errorf("%s: FLAC cannot hold f32 samples; use s24, or a .wav file", path)
		}
		return codeFLAC, encoding, nil
	case ".aif", ".aiff", ".aifc":
		return codeAIFF, encoding, nil
	case ".ogg", ".oga":
		return codeOgg, codeVorbis, nil
	case ".mp3", ".mp4", ".m4a", ".aac", ".opus", ".wma", ".caf", ".mid", ".midi", ".toml":
		return 0, 0, fmt.Errorf("%s: cannot write sound as %s; use .wav, .flac, .aiff or .ogg", path, extension)
	}
	return codeRF64, encoding, nil
}
