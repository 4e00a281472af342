package ui

import (
	"context"
	"fmt"
	"io"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver"

	"stringphone/internal/owner"
	"stringphone/internal/plugin/client"
	"stringphone/internal/plugin/protocol"
	"stringphone/presets"
	"stringphone/ui/internal/session"
	"stringphone/ui/internal/x11"
)

// RunEditor shows the window as the editor of the plug-in at the other end of skin, until either ends or ctx does.
// It fills the X11 window parent, or for 0 opens by itself with title. Call it on the main goroutine.
func RunEditor(ctx context.Context, library presets.Library, skin io.ReadWriter, parent uint32, title string) error {
	link, sound, err := client.Connect(&protocol.Conn{From: skin, To: skin})
	if err != nil {
		return err
	}
	application, legends, err := newApplication()
	if err != nil {
		return err
	}
	frame, err := x11.Open(parent)
	if err != nil {
		return err
	}
	instance := &plugin{Client: link, title: title}
	w := newWindow(application, library, session.Store{}, nil, func(*owner.Owner) instrument { return instance })
	w.keyboard.Legends = legends
	w.doc.Adopt(sound, w.catalog.All())
	w.complain(link.Attach(w.doc.Sound))
	w.frame.SetCloseIntercept(nil) // the project keeps the sound

	desktop := desktopStore()
	view, err := desktop.LoadView()
	w.complain(err)
	w.view.Layout, w.view.Zoom, w.view.Favourites = view.Layout, view.Zoom, slices.Clone(view.Favourites)
	instance.follow = func() {
		frame.Fill()
		link.LetGo(frame.ButtonDown)
		w.followProject()
		if !slices.Equal(view.Favourites, w.view.Favourites) {
			view.Favourites = slices.Clone(w.view.Favourites)
			w.complain(desktop.SaveFavourites(view.Favourites))
		}
	}

	ctx, stop := context.WithCancel(ctx)
	defer stop()
	go func() {
		<-link.Done()
		stop()
	}()
	w.show(ctx, application, func() fyne.Size {
		w.frame.(driver.NativeWindow).RunNative(func(native any) {
			if own, ok := native.(driver.X11WindowContext); ok {
				frame.Take(own.WindowHandle)
			}
		})
		if parent == 0 {
			return usableScreen()
		}
		width, height := frame.Size()
		return fyne.NewSize(float32(width), float32(height))
	})
	link.Close()
	return nil
}

// followProject shows a sound that the host has loaded.
func (w *window) followProject() {
	loaded, err := w.plugin().Loaded()
	if err != nil {
		w.complain(fmt.Errorf("the project's sound cannot be shown: %w", err))
	} else if loaded != nil {
		w.doc.Adopt(loaded, w.catalog.All())
		w.changed()
	}
}
