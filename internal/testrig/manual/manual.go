// Package manual keeps the generated pages of docs/ in step with the code. Its own test follows every link.
package manual

import (
	"flag"
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"stringphone/internal/file/atomicfile"
)

var update = flag.Bool("update-manual", false, "rewrite the generated pages of docs/")

// root returns the folder of the README.
func root() string {
	_, file, _, _ := runtime.Caller(0)
	return filepath.Join(filepath.Dir(file), "../../..")
}

// Expect fails unless a page under docs/ holds text. With -update-manual it writes the page first.
func Expect(t *testing.T, page, text string) {
	t.Helper()
	path := filepath.Join(root(), "docs", page)
	if *update {
		if err := atomicfile.Write(path, []byte(text)); err != nil {
			t.Fatal(err)
		}
	}
	got, err := os.ReadFile(path)
	if err != nil || string(got) != text {
		t.Errorf("docs/%s is stale (%v): run make generate", page, err)
	}
}
