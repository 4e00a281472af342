// Package userdir finds the user's folders. On Linux it follows the XDG base
// directory specification, by which a relative path in a variable is ignored.
package userdir

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
)

// Config returns the folder for StringPhone's settings and presets.
func Config() (string, error) { return own("XDG_CONFIG_HOME", ".config", os.UserConfigDir) }

// Cache returns the folder for StringPhone's log.
func Cache() (string, error) { return own("XDG_CACHE_HOME", ".cache", os.UserCacheDir) }

func own(variable, inHome string, standard func() (string, error)) (string, error) {
	dir, err := standard()
	if value := os.Getenv(variable); err != nil && value != "" && !filepath.IsAbs(value) {
		dir, err = os.UserHomeDir()
		dir = filepath.Join(dir, inHome)
	}
	if err != nil {
		return "", err
	}
	return filepath.Join(dir, "stringphone"), nil
}

// Music returns the user's folder for music. Without a home folder it is relative to the working one.
func Music() string {
	home, _ := os.UserHomeDir()
	if runtime.GOOS != "windows" && runtime.GOOS != "darwin" {
		for _, dir := range []string{os.Getenv("XDG_MUSIC_DIR"), declaredMusic(home)} {
			if filepath.IsAbs(dir) {
				return filepath.Clean(dir)
			}
		}
	}
	return filepath.Join(home, "Music")
}

// declaredMusic reads user-dirs.dirs, in which a desktop names the folders in the
// user's language. A line has the form XDG_MUSIC_DIR="$HOME/Musik".
func declaredMusic(home string) (dir string) {
	config, err := Config()
	if err != nil {
		return ""
	}
	data, _ := os.ReadFile(filepath.Join(filepath.Dir(config), "user-dirs.dirs")) // without it there are no lines
	unescape := strings.NewReplacer(`\\`, `\`, `\"`, `"`, `\$`, `$`, "\\`", "`")
	for line := range strings.Lines(string(data)) {
		value, found := strings.CutPrefix(strings.TrimSpace(line), "XDG_MUSIC_DIR=")
		if !found {
			continue
		}
		dir = strings.TrimSuffix(strings.TrimPrefix(value, `"`), `"`)
		if rest, inHome := strings.CutPrefix(dir, "$HOME"); inHome {
			dir = home + unescape.Replace(rest)
		} else {
			dir = unescape.Replace(dir)
		}
	}
	return dir
}
