package ui

import (
	"fmt"
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2"

	"stringphone/ui/internal/trackview"
)

// dropped opens each file by its kind.
func (w *window) dropped(files []fyne.URI) {
	var songs, sounds []string
	for _, file := range files {
		path := filepath.FromSlash(file.Path())
		switch extension := strings.ToLower(filepath.Ext(path)); {
		case extension == scaleExtension || extension == keymapExtension:
			w.loadTuning(path)
		case trackview.Accepts(path) && w.isEditor():
			w.complain(fmt.Errorf("cannot open “%s”: in a plug-in, songs go on the host's tracks", filepath.Base(path)))
		case trackview.Accepts(path):
			songs = append(songs, path)
		case extension == presetExtension:
			sounds = append(sounds, path)
		default:
			const advice = "drop a preset, a Scala tuning, a song or a set file"
			w.complain(fmt.Errorf("cannot open “%s”: %s", filepath.Base(path), advice))
		}
	}
	if len(songs) > 0 {
		w.showPage(trackPage)
		w.track.Open(songs...)
	}
	if len(sounds) > 0 {
		w.open(sounds[0])
	}
	if len(sounds) > 1 {
		w.tell("Only “%s” was opened: drop one preset at a time.", filepath.Base(sounds[0]))
	}
}
