package soundfile

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// compileWithout builds this package against a copy of sndfile.h in which the matching names are not declared.
func compileWithout(t *testing.T, names string) (output string, err error) {
	folder, err := exec.Command("pkg-config", "--variable=includedir", "sndfile").Output()
	must(t, err)
	header := content(t, filepath.Join(strings.TrimSpace(string(folder)), "sndfile.h"))
	header = regexp.MustCompile(`\b(`+names+`)`).ReplaceAll(header, []byte("ABSENT_$1"))

	// The overlay puts the copy into the package's folder, which cgo searches first.
	dir := t.TempDir()
	copied, overlay := filepath.Join(dir, "sndfile.h"), filepath.Join(dir, "overlay.json")
	mapping, err := json.Marshal(map[string]map[string]string{"Replace": {"sndfile.h": copied}})
	must(t, err)
	must(t, os.WriteFile(copied, header, 0o600))
	must(t, os.WriteFile(overlay, mapping, 0o600))
	text, err := exec.Command("go", "build", "-overlay", overlay, ".").CombinedOutput()
	return string(text), err
}

// Ubuntu 22.04 has libsndfile 1.0.31.
func TestCompilesAgainstTheHeaderOfVersion1_0(t *testing.T) {
	const newer = `SF_FORMAT_MPEG|SFC_[GS]ET_BITRATE_MODE|SF_BITRATE_MODE|SFC_GET_OGG_STREAM_SERIALNO`
	if output, err := compileWithout(t, newer); err != nil {
		t.Errorf("%v: %s", err, output)
	}
	if output, _ := compileWithout(t, "SF_FORMAT_FLAC"); !strings.Contains(output, "SF_FORMAT_FLAC") {
		t.Errorf("the compiler did not read the copy of the header: %s", output)
	}
}
