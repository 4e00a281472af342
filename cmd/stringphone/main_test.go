package main

import (
	"bytes"
	"context"
	"os"
	"strings"
	"testing"

	"stringphone/midiin"
)

// invoke runs a command line in this process.
func invoke(ctx context.Context, line string) (status int, stdout, stderr string) {
	var out, errs bytes.Buffer
	root := newRootCommand()
	root.SetArgs(strings.Fields(line))
	root.SetOut(&out)
	root.SetErr(&errs)
	return run(ctx, root), out.String(), errs.String()
}

// workspace moves into an empty folder that holds one note and the given files.
func workspace(t *testing.T, files map[string]string) {
	t.Chdir(t.TempDir())
	t.Setenv("XDG_CONFIG_HOME", t.TempDir())
	err := midiin.WriteFile("keys.mid", []midiin.Event{
		{Time: 0.25, Message: midiin.NoteOn.On(0, 61, 100)}, {Time: 1, Message: midiin.ControlChange.On(0, 64, 127)},
	})
	for name, text := range files {
		if err == nil {
			err = os.WriteFile(name, []byte(text), 0o644)
		}
	}
	if err != nil {
		t.Fatal(err)
	}
}
