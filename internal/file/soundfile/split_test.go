package soundfile

import (
	"bytes"
	"encoding/binary"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func saveBytes(t testing.TB, name string, pieces ...[]byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	must(t, os.WriteFile(path, slices.Concat(pieces...), 0o600))
	return path
}

// encoded returns one second of the test tone, as ffmpeg writes it under this name.
func encoded(t *testing.T, name string, options ...string) []byte {
	t.Helper()
	if _, err := exec.LookPath("ffmpeg"); err != nil {
		t.Skip("ffmpeg is not installed")
	}
	in, out := save(t, "in.wav", 48000, 1, S24, tone(48000, 1, 48000)), filepath.Join(t.TempDir(), name)
	arguments := slices.Concat([]string{"-v", "error", "-i", in}, options, []string{out})
	if text, err := exec.Command("ffmpeg", arguments...).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, text)
	}
	return content(t, out)
}

// toneAmplitude measures 1 kHz over 0.1 s of sound at 48 kHz.
func toneAmplitude(samples []float32) float64 {
	var re, im float64
	for i, x := range samples[:4800] {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / 48)
		re, im = re+cos*float64(x), im+sin*float64(x)
	}
	return math.Hypot(re, im) / 2400
}

// expectTone checks a file's length, its warning, and that the tone is in tune in the middle of each second.
func expectTone(t *testing.T, path string, seconds, tolerance float64, wantWarning string) {
	t.Helper()
	got, warning := load(t, path, 48000)
	if length := float64(len(got)) / 48000; math.Abs(length-seconds) > tolerance {
		t.Errorf("%s: %.3f s, want %g", path, length, seconds)
	}
	for at := 12000; at+12000 < len(got); at += 48000 {
		if amplitude := toneAmplitude(got[at:]); amplitude < 0.33 || amplitude > 0.52 {
			t.Errorf("%s: the tone's amplitude is %.2f at frame %d", path, amplitude, at)
		}
	}
	if !strings.Contains(warning, wantWarning) || wantWarning == "" && warning != "" {
		t.Errorf("%s: warning %q, want %q", path, warning, wantWarning)
	}
}

func TestJoinedFilesAreReadWhole(t *testing.T) {
	for _, name := range []string{"a.ogg", "a.flac", "a.wav", "a.aiff"} {
		second := func(rate, channels int) []byte {
			return content(t, save(t, name, rate, channels, S16, tone(rate, channels, rate)))
		}
		one := second(48000, 2)
		expectTone(t, saveBytes(t, name, make([]byte, 5000), one, one, one), 3, 0, "")
		expectTone(t, saveBytes(t, name, second(22050, 1), one, second(48000, 1), second(44100, 2)), 4, 0, "")
	}
}

func TestAChainGoesOnAfterADamagedLink(t *testing.T) {
	link := content(t, save(t, "a.ogg", 48000, 1, S16, tone(48000, 1, 48000)))
	expectTone(t, saveBytes(t, "a.ogg", link, link[:200], link), 2, 0, "damaged")
}

func TestMP3sArePaddedJoinedAndDamaged(t *testing.T) {
	if !libraryReadsMP3() {
		t.Skip("this libsndfile reads no MP3")
	}
	tagged, zeros := encoded(t, "a.mp3", "-write_id3v1", "1", "-metadata", "title=a"), make([]byte, 3000)
	bare := encoded(t, "a.mp3", "-id3v2_version", "0", "-write_xing", "0")
	other, layer2 := encoded(t, "a.mp3", "-ar", "22050", "-ac", "2", "-q:a", "4"), encoded(t, "a.mp2")
	t.Setenv("PATH", "") // None of this may need ffmpeg.
	expectTone(t, saveBytes(t, "zeros first", zeros, tagged), 1, 0, "")
	expectTone(t, saveBytes(t, "zeros after the tag", tagged[:id3Length(tagged)], zeros, bare), 1, 0.05, "")
	expectTone(t, saveBytes(t, "joined", tagged, tagged, other), 3, 0, "")
	expectTone(t, saveBytes(t, "with and without a table", tagged[:len(tagged)-128], bare, tagged), 3, 0.05, "")
	expectTone(t, saveBytes(t, "two layers", layer2, bare), 2, 0.07, "")
	expectTone(t, saveBytes(t, "a hole", bare, zeros, bare), 2, 0.1, "damaged")
	expectTone(t, saveBytes(t, "cut and joined", tagged[:len(tagged)*9/10], tagged), 1.9, 0.07, "damaged")
}

func TestUnfinishedRecordingsAreReadWhole(t *testing.T) {
	for _, c := range []struct {
		name, chunk string
		order       binary.ByteOrder
		format      Format
	}{
		{"a.wav", "data", binary.LittleEndian, S16}, {"a.wav", "data", binary.LittleEndian, F32},
		{"a.aiff", "SSND", binary.BigEndian, S24},
	} {
		whole := content(t, save(t, c.name, 48000, 2, c.format, tone(48000, 2, 48000)))
		start := bytes.Index(whole, []byte(c.chunk)) + chunkHeader
		for _, sizes := range [][2]int{{0, 0}, {start - 8, 0}, {start - 8 + 24000, 24000}} {
			data := slices.Clone(whole)
			c.order.PutUint32(data[4:], uint32(sizes[0]))
			c.order.PutUint32(data[start-4:], uint32(sizes[1]))
			expectTone(t, saveBytes(t, c.name, data), 1, 0, "never finished")
		}
		text := bytes.Repeat([]byte("words"), 1000)
		for _, appendix := range []string{"TAG", "APETAGEX", "LIST\x00\x00\x00\x00"} {
			expectTone(t, saveBytes(t, c.name, whole, []byte(appendix), text), 1, 0, "")
		}
		expectTone(t, saveBytes(t, c.name, whole, make([]byte, 5000)), 1, 0, "")
	}
	rf64 := encoded(t, "a.wav", "-rf64", "always")
	clear(rf64[20:44])
	expectTone(t, saveBytes(t, "rf64", rf64), 1, 0, "never finished")
}

func TestSeekingLandsOnTheFrameInEveryLink(t *testing.T) {
	link := content(t, save(t, "a.ogg", 44100, 1, S16, tone(44100, 1, 12*44100)))
	path := saveBytes(t, "a.ogg", link, link)
	want, _ := load(t, path, 44100)
	r, err := Open(path)
	must(t, err)
	defer func() { must(t, r.Close()) }()
	got := make([]float32, 100)
	for _, frame := range []int{len(want) - 100, 5, len(want)/2 - 50, len(want)/2 + 7, len(want)/2 - 9000, 0} {
		must(t, r.SeekFrame(int64(frame)))
		if n, err := r.Read(got); n != len(got) || err != nil || worstError(got, want[frame:]) > 1e-6 {
			t.Errorf("frame %d: read %d, off by %g: %v", frame, n, worstError(got, want[frame:]), err)
		}
	}
}

func TestFFmpegDecodesTheRestWhateverTheName(t *testing.T) {
	m4a := encoded(t, "a.m4a")
	expectTone(t, saveBytes(t, "a.webm", encoded(t, "a.webm")), 1, 0.03, "")
	indexFirst := encoded(t, "a.m4a", "-movflags", "faststart")
	expectTone(t, saveBytes(t, "cut.m4a", indexFirst[:len(indexFirst)*3/4]), 0.7, 0.1, "cut off")
	for _, name := range []string{"-version", "concat:a|b", "pipe:0", "a%03d.png"} {
		t.Chdir(filepath.Dir(saveBytes(t, name, m4a)))
		expectTone(t, name, 1, 0.03, "")
	}
}

func TestWhatFFmpegCannotDecodeIsExplained(t *testing.T) {
	m4a := encoded(t, "a.m4a")
	whole := saveBytes(t, "a.m4a", m4a)
	refused := func(path, cause string) {
		t.Helper()
		_, err := Open(path)
		if err == nil || !strings.HasPrefix(err.Error(), path) || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
	}
	refused(saveBytes(t, "cut.m4a", m4a[:len(m4a)/2]), "ffmpeg: moov atom not found")
	refused(saveBytes(t, "list.m4a", []byte("ffconcat version 1.0\nfile '"+whole+"'\n")), "not on whitelist")
	t.Setenv("PATH", "")
	refused(whole, "install ffmpeg")
}

func FuzzSplit(f *testing.F) {
	f.Add([]byte("RIFF\x00\x00\x00\x00WAVEdata\x00\x00\x00\x00\x01\x02\x03"))
	f.Add([]byte("ID3\x04\x00\x00\x00\x00\x00\x01aOggS\x00\x02\x00\x00\x00\x00\x00\x00\x00\x00"))
	f.Add(bytes.Repeat(append([]byte{0xff, 0xf3, 0x14, 0xc0}, make([]byte, 20)...), 4))
	f.Fuzz(func(t *testing.T, data []byte) {
		source, err := openStorage(saveBytes(t, "a", data))
		must(t, err)
		defer func() { must(t, source.close()) }()
		var end int64
		for _, s := range split(source).streams {
			if s.start < end || s.length < 0 || s.start+s.length > source.length {
				t.Fatalf("a stream of %d bytes at %d, after %d", s.length, s.start, end)
			}
			end = s.start + s.length
		}
	})
}
