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
		w.animate(ctx, application.Quit)
	})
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

// animate ticks the window from Fyne's event loop, and calls quit there when ctx ends.
//
// It is an animation, and not a goroutine that calls fyne.Do. Fyne ends its loop by itself on SIGINT and SIGTERM, and
// from then on fyne.Do runs its function on the caller's goroutine, where a call into the closed GLFW panics.
func (w *window) animate(ctx context.Context, quit func()) {
	frames := time.NewTicker(framePeriod)
	last, busy := time.Now(), true
	animation := fyne.NewAnimation(time.Hour, func(float32) {
		if ctx.Err() != nil {
			quit()
			return
		}
		if !arrived(frames.C) {
			return
		}
		now := time.Now()
		if arrived(w.sound.Changed()) || busy || w.pace.needsDraw || now.Sub(last) >= idlePeriod {
			busy = w.tick(now.Sub(last))
			last = now
		}
	})
	animation.RepeatCount = fyne.AnimationRepeatForever
	animation.Start()
}

// arrived takes a value from a channel if one is waiting.
func arrived[T time.Time | struct{}](c <-chan T) bool {
	select {
	case <-c:
		return true
	default:
		return false
	}
}
