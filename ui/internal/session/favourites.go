package session

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"stringphone/internal/file/textfile"
	"stringphone/ui/internal/surface"
)

// This file serves the plug-in's editor, which shares the desktop app's view but not its last sound.

// LoadView returns the desktop app's view, or as much of it as can be read.
func (m Store) LoadView() (View, error) {
	view, _, err := m.readWindowFile()
	return view, err
}

// SaveFavourites changes the favourites in the desktop app's view, and nothing else.
func (m Store) SaveFavourites(favourites []string) error {
	view, from, err := m.readWindowFile()
	if err != nil || m.Dir == "" {
		return err
	}
	if err := os.MkdirAll(m.Dir, 0o755); err != nil {
		return textfile.PathError(m.Dir, err)
	}
	view.Favourites = favourites
	return m.writeWindowFile(from, view)
}

func (m Store) readWindowFile() (view View, from lastSound, err error) {
	view, from = View{Layout: surface.DefaultLayout(), Zoom: NoZoom}, lastSound{unsaved: true}
	if m.Dir != "" {
		err = readView(filepath.Join(m.Dir, windowFile), &view, &from)
	}
	if errors.Is(err, fs.ErrNotExist) {
		err = nil
	}
	return view, from, err
}
