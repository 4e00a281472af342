package soundfile

import (
	"bytes"
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// tone is a sine of 1 kHz, the same on each channel.
func tone(rate, channels, frames int) []float32 {
	samples := make([]float32, frames*channels)
	for i := range samples {
		samples[i] = float32(0.5 * math.Sin(2*math.Pi*1000*float64(i/channels)/float64(rate)))
	}
	return samples
}

func save(t testing.TB, name string, rate, channels int, format Format, samples []float32) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	w, err := Create(path, rate, channels, format)
	must(t, err)
	must(t, w.Write(samples))
	must(t, w.Commit())
	return path
}

// load reads a whole file as mono, in blocks of an awkward size.
func load(t testing.TB, path string, rate int) (samples []float32, warning string) {
	t.Helper()
	s, err := OpenAt(path, rate)
	must(t, err)
	defer func() { must(t, s.Close()) }()
	declared, block := s.Frames(), make([]float32, 777)
	for {
		n, err := s.Read(block)
		if errors.Is(err, io.EOF) {
			break
		}
		must(t, err)
		samples = append(samples, block[:n]...)
	}
	if got := int64(len(samples)); got != declared {
		t.Errorf("%s: read %d frames of the %d declared", path, got, declared)
	}
	return samples, s.Warning()
}

func content(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	must(t, err)
	return data
}

func worstError(got, want []float32) (worst float64) {
	for i := range got {
		worst = max(worst, math.Abs(float64(got[i]-want[i])))
	}
	return worst
}

func TestEveryContainerKeepsTheSoundAndRepeatsItsBytes(t *testing.T) {
	stereo, want := tone(48000, 2, 20000), tone(48000, 1, 20000)
	for _, c := range []struct {
		name, magic string
		format      Format
		tolerance   float64
	}{
		{"a.wav", "RIFF", S16, 0x3p-16}, {"音 é.WAV", "RIFF", S24, 0x1p-24}, {"a", "RIFF", F32, 0},
		{"a.FLAC", "fLaC", S24, 0x1p-24}, {"a.aiff", "FORM", S16, 0x3p-16}, {"a.aif", "FORM", F32, 0},
		{"a.ogg", "OggS", S16, 0.03},
	} {
		path := save(t, c.name, 48000, 2, c.format, stereo)
		got, warning := load(t, path, 48000)
		if len(got) != len(want) || worstError(got, want) > c.tolerance || warning != "" {
			t.Errorf("%s: %d samples, off by %g, warning %q", c.name, len(got), worstError(got, want), warning)
		}
		data := content(t, path)
		if !bytes.HasPrefix(data, []byte(c.magic)) || bytes.Contains(data[:200], []byte("PEAK")) {
			t.Errorf("%s starts with %q", c.name, data[:200])
		}
		if !bytes.Equal(data, content(t, save(t, c.name, 48000, 2, c.format, stereo))) {
			t.Errorf("%s differs when written again", c.name)
		}
	}
}

func TestIntegersClip(t *testing.T) {
	got, _ := load(t, save(t, "a.wav", 48000, 1, S16, []float32{2, -2, 1, float32(math.NaN())}), 48000)
	if want := []float32{1 - 0x1p-15, -1, 1 - 0x1p-15, 0}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestCutOffFilePlaysWhatIsWholeAndWarns(t *testing.T) {
	stereo, want := tone(48000, 2, 480000), tone(48000, 1, 480000)
	for _, name := range []string{"a.wav", "a.aiff", "a.flac", "a.ogg"} {
		path := save(t, name, 48000, 2, S16, stereo)
		must(t, os.Truncate(path, int64(len(content(t, path))*2/3+1)))
		got, warning := load(t, path, 48000)
		share := float64(len(got)) / float64(len(want))
		if share < 0.4 || share > 0.7 || worstError(got, want) > 0.03 {
			t.Errorf("%s: read %.2f of it, off by %g", name, share, worstError(got, want))
		}
		if !strings.Contains(warning, name+": the file is cut off") {
			t.Errorf("%s: warning %q", name, warning)
		}
	}
}

func TestSeek(t *testing.T) {
	want := tone(44100, 1, 30000)
	r, err := Open(save(t, "a.flac", 44100, 1, S24, want))
	must(t, err)
	defer func() { must(t, r.Close()) }()
	must(t, r.SeekFrame(29990))
	got := make([]float32, 100)
	if n, err := r.Read(got); n != 10 || err != nil || worstError(got[:n], want[29990:]) > 1e-6 {
		t.Errorf("read %v, %v", got[:n], err)
	}
	if r.SeekFrame(30001) == nil {
		t.Error("moved past the end")
	}
}

func TestRefusalsNameTheFileAndTheCause(t *testing.T) {
	dir := t.TempDir()
	text := filepath.Join(dir, "notes.wav")
	must(t, os.WriteFile(text, []byte("this is not a sound, only a few words"), 0o600))
	for path, cause := range map[string]string{
		text: "not a sound file", dir: "folder", filepath.Join(dir, "gone.wav"): "check the name",
		save(t, "slow.wav", 100, 1, S16, []float32{0}): "100 Hz",
	} {
		_, err := OpenAt(path, 48000)
		if err == nil || !strings.Contains(err.Error(), path) || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s: %v", path, err)
		}
	}
	for name, cause := range map[string]string{"a.flac": "s24", "a.mp3": ".ogg", "gone/a.wav": "folder"} {
		_, err := Create(filepath.Join(dir, name), 48000, 2, F32)
		if err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s: %v", name, err)
		}
	}
	if files, _ := os.ReadDir(dir); len(files) != 1 {
		t.Errorf("left behind: %v", files)
	}
}

func TestAbortKeepsTheOldFile(t *testing.T) {
	path := save(t, "a.wav", 48000, 1, S16, tone(48000, 1, 100))
	old := content(t, path)
	w, err := Create(path, 48000, 1, S16)
	must(t, err)
	must(t, w.Write(tone(48000, 1, 9000)))
	w.Abort()
	if files, _ := os.ReadDir(filepath.Dir(path)); len(files) != 1 || !bytes.Equal(old, content(t, path)) {
		t.Errorf("the folder holds %v", files)
	}
}

func TestTakeIsPlayableWhileItGrowsAndSparesTheOldFile(t *testing.T) {
	path := save(t, "a.wav", 48000, 2, S24, tone(48000, 2, 100))
	w, err := Record(path, 48000, 2, S24)
	must(t, err)
	must(t, w.Write(tone(48000, 2, 5000)))
	expect := func(path string, frames int) {
		t.Helper()
		if got, warning := load(t, path, 48000); len(got) != frames || warning != "" {
			t.Errorf("%s has %d frames, not %d; %s", path, len(got), frames, warning)
		}
	}
	expect(path, 100)
	expect(strings.TrimSuffix(path, ".wav")+"-take1.wav", 5000)
	must(t, w.Commit())
	expect(path, 5000)
}

func TestMP3WithoutATableOfContentsPlaysToItsEnd(t *testing.T) {
	if !libraryReadsMP3() {
		t.Skip("this libsndfile reads no MP3")
	}
	// The frames are silent, and hold 1152 samples each. The first is at 320 kbit/s, and the rest at 32.
	frame := func(rate byte, size int) []byte {
		return append([]byte{0xff, 0xfb, rate, 0xc0}, make([]byte, size-4)...)
	}
	path := filepath.Join(t.TempDir(), "a.mp3")
	must(t, os.WriteFile(path, append(frame(0xe4, 960), bytes.Repeat(frame(0x14, 96), 99)...), 0o600))
	if got, warning := load(t, path, 48000); len(got) != 100*1152 || warning != "" {
		t.Errorf("%d frames; %s", len(got), warning)
	}
}
