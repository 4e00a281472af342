// Package ui is StringPhone's window. It sends the player's intents to the
// sound, which runs in a process of its own, and draws the telemetry that returns.
package ui

import (
	"context"
	"errors"
	"path/filepath"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/app"

	"stringphone/internal/live"
	"stringphone/internal/owner"
	"stringphone/internal/settings"
	"stringphone/presets"

	"stringphone/ui/internal/look"
	"stringphone/ui/internal/session"
)

const framePeriod = time.Second / 30

// Run shows the window until it is closed or ctx ends. It starts with first, or
// with the last sound if that is nil. Call it on the main goroutine.
func Run(ctx context.Context, library presets.Library, first *presets.Entry) error {
	return Options{}.Run(ctx, library, first)
}

// Options hold for one run of the window, and are not saved.
type Options struct {
	OSC string // where to listen for OSC in place of the setting: a port, HOST:PORT or off
}

// Run is the function Run with these options.
func (o Options) Run(ctx context.Context, library presets.Library, first *presets.Entry) error {
	application, legends, err := newApplication()
	if err != nil {
		return err
	}
	path := settings.Path()
	machine, warnings := settings.Load(path)
	w := newWindow(application, library, desktopStore(), first, func(sound *owner.Owner) instrument {
		return live.Start(live.Options{
			Sound: sound, Settings: machine, SettingsPath: path, OSC: o.OSC, Library: library,
		})
	})
	for _, warning := range warnings {
		w.notices.add(warning, true)
	}
	w.keyboard.Legends = legends
	w.show(ctx, application, usableScreen)
	return w.finish()
}

// newApplication also returns what is printed on each of the keys that play notes.
func newApplication() (application fyne.App, legends []string, err error) {
	legends, err = probeDisplay()
	if err != nil {
		return nil, nil, err
	}
	migrations := map[string]bool{"fyneDo": true}
	app.SetMetadata(fyne.AppMetadata{Name: "StringPhone", Icon: look.Icon(), Migrations: migrations})
	// With an ID Fyne would keep a preferences file, which it truncates when it quits in mid-write.
	return app.NewWithID(""), legends, nil
}

// desktopStore returns the store beside the settings.
func desktopStore() (store session.Store) {
	if path := settings.Path(); path != "" {
		store.Dir = filepath.Dir(path)
	}
	return store
}

// show returns when the window is closed or ctx ends. Once the window is open, it calls room for the pixels that it
// may take.
func (w *window) show(ctx context.Context, application fyne.App, room func() fyne.Size) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	w.frame.SetOnClosed(stop)
	application.Lifecycle().SetOnStarted(func() {
		w.fitScreen(room())
		go w.animate(ctx)
	})
	context.AfterFunc(ctx, func() { fyne.Do(application.Quit) })
	w.frame.ShowAndRun()
}

// finish saves the session and stops the sound. It returns the problems that arise now, such as the
// end of a recording that cannot be written, since there is no window left to show them in.
func (w *window) finish() error {
	w.sound.Poll() // discards earlier notices
	problems := []error{w.saveSession()}
	w.sound.Close()
	for _, notice := range w.sound.Poll().Notices {
		if notice.Problem {
			problems = append(problems, errors.New(notice.Text))
		}
	}
	return errors.Join(problems...)
}

// animate ticks the window at the frame rate while anything moves, and otherwise when something
// changes. Fyne's queue is unbounded, so it waits for each tick.
func (w *window) animate(ctx context.Context) {
	ticker := time.NewTicker(framePeriod)
	defer ticker.Stop()
	for last := time.Now(); ctx.Err() == nil; <-ticker.C {
		now := time.Now()
		var busy bool
		fyne.DoAndWait(func() { busy = w.tick(now.Sub(last)) })
		last = now
		if !busy {
			select {
			case <-w.wake:
			case <-w.sound.Changed():
			case <-time.After(idlePeriod):
			}
		}
	}
}
