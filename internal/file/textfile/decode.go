package textfile

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	utf16 "golang.org/x/text/encoding/unicode"
)

// Decode returns text as UTF-8 with LF line ends and no byte-order mark. It
// takes UTF-8 and UTF-16 in either byte order. A byte that is neither is read as
// Windows-1252, which covers Latin-1; see Doubt.
func Decode(data []byte) string {
	if enc := detectUTF16(data); enc != nil {
		// These decoders substitute U+FFFD for what they cannot read, and never fail.
		data, _ = enc.NewDecoder().Bytes(data)
	}
	var b strings.Builder
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(data[0])
		}
		b.WriteRune(r)
		data = data[size:]
	}
	text := strings.TrimLeft(b.String(), "\ufeff")
	return strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(text)
}

// Doubt returns a warning if Decode has to guess the encoding, or else nothing.
func Doubt(name string, data []byte) []string {
	if detectUTF16(data) != nil || utf8.Valid(data) {
		return nil
	}
	line := 1 + slices.IndexFunc(bytes.Split(data, []byte("\n")), func(line []byte) bool { return !utf8.Valid(line) })
	const warning = "%s:%d: not UTF-8, so it was read as Latin-1; if names look wrong, save it as UTF-8"
	return []string{fmt.Sprintf(warning, name, line)}
}

// detectUTF16 returns the byte order of UTF-16 text, or nil for any other.
func detectUTF16(data []byte) encoding.Encoding {
	pair := len(data) >= 2
	switch {
	case bytes.HasPrefix(data, []byte{0xff, 0xfe}), pair && data[0] != 0 && data[1] == 0:
		return utf16.UTF16(utf16.LittleEndian, utf16.IgnoreBOM)
	case bytes.HasPrefix(data, []byte{0xfe, 0xff}), pair && data[0] == 0 && data[1] != 0:
		return utf16.UTF16(utf16.BigEndian, utf16.IgnoreBOM)
	}
	return nil
}
