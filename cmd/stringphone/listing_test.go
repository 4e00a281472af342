package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"stringphone/presets"
)

func TestListingsAreValidAndCannotSteerATerminal(t *testing.T) {
	workspace(t, nil)
	const name = "a\x1b[2J\u009b\u202e\"\n"
	saved, err := userLibrary().Save(&presets.Preset{Name: name, Description: name})
	if err != nil || os.WriteFile(filepath.Join(userLibrary().Dir, "bad\x1b.toml"), nil, 0o644) != nil {
		t.Fatal(err)
	}
	for _, line := range []string{"presets list", "presets list --json", "presets show " + saved.Name, "params",
		"version"} {
		if status, stdout, stderr := invoke(t.Context(), line); status != 0 || stdout == "" ||
			strings.ContainsAny(stdout+stderr, "\x1b\u009b\u202e") {
			t.Errorf("%s: status %d, %q, %q", line, status, stdout, stderr)
		}
	}
	var list []presetJSON
	_, stdout, _ := invoke(t.Context(), "presets list --json")
	if err := json.Unmarshal([]byte(stdout), &list); err != nil || list[len(list)-1].Title != name ||
		list[len(list)-1].Factory || !list[0].Factory {
		t.Errorf("%v: %s", err, stdout)
	}
	var params []paramJSON
	_, stdout, _ = invoke(t.Context(), "params --json")
	if err := json.Unmarshal([]byte(stdout), &params); err != nil || string(params[0].Default) != `"string"` ||
		params[1].Max != "128" {
		t.Errorf("%v: %s", err, stdout)
	}
}
