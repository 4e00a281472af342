package userdir

import (
	"os"
	"path/filepath"
	"testing"
)

func TestARelativeVariableIsIgnored(t *testing.T) {
	t.Setenv("HOME", "/home/player")
	for value, want := range map[string]string{"": "/home/player/.config", "config": "/home/player/.config",
		"/etc/x": "/etc/x"} {
		t.Setenv("XDG_CONFIG_HOME", value)
		if got, err := Config(); err != nil || got != want+"/stringphone" {
			t.Errorf("%q: got %q, %v", value, got, err)
		}
	}
	t.Setenv("XDG_CACHE_HOME", "cache")
	if got, err := Cache(); err != nil || got != "/home/player/.cache/stringphone" {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestTheMusicFolderIsTheDesktops(t *testing.T) {
	config := t.TempDir()
	t.Setenv("HOME", "/home/player")
	t.Setenv("XDG_CONFIG_HOME", config)
	for _, c := range []struct{ variable, file, want string }{
		{"", "", "/home/player/Music"},
		{"", "# comment\nXDG_MUSIC_DIR=\"$HOME/Meine Musik\"\n", "/home/player/Meine Musik"},
		{"", `XDG_MUSIC_DIR="/data/\"takes\""`, `/data/"takes"`},
		{"", `XDG_MUSIC_DIR="relative"`, "/home/player/Music"},
		{"/srv/music", `XDG_MUSIC_DIR="$HOME/Musik"`, "/srv/music"},
		{"relative", `XDG_MUSIC_DIR="$HOME/Musik"`, "/home/player/Musik"},
	} {
		t.Setenv("XDG_MUSIC_DIR", c.variable)
		if err := os.WriteFile(filepath.Join(config, "user-dirs.dirs"), []byte(c.file), 0o600); err != nil {
			t.Fatal(err)
		}
		if got := Music(); got != c.want {
			t.Errorf("%+v: got %q", c, got)
		}
	}
}
