package ui

import (
	"context"
	"fmt"
	"time"

	"fyne.io/fyne/v2"

	"stringphone/internal/backing"
	"stringphone/internal/command"
	sources "stringphone/internal/control"
	"stringphone/internal/live"
	"stringphone/internal/owner"
	"stringphone/internal/settings"
	"stringphone/midiin"
	"stringphone/presets"
	"stringphone/ui/internal/control"
	"stringphone/ui/internal/dialogs"
	"stringphone/ui/internal/look"
	"stringphone/ui/internal/picture"
	"stringphone/ui/internal/session"
	"stringphone/ui/internal/surface"
	"stringphone/ui/internal/trackview"
)

// instrument is the part of live.Client that the window uses.
type instrument interface {
	Do(time.Time, command.Command)
	Poll() live.Update
	Changed() <-chan struct{}
	SetDemo(play bool)
	Settings() settings.Settings
	Configure(func(*settings.Settings))
	ListDevices()
	Learn(target string)
	Calibrate(context.Context)
	Capture(context.Context, time.Duration) (live.Clip, error)
	Record(path string) error
	StopRecording()
	Track(backing.Command)
	Close()
}

// The pages that share the middle of the window.
const (
	soundPage = iota
	notesPage
	effectsPage
	presetsPage
	routingPage
	trackPage
	settingsPage
)

// The window's sizes. The first fits a 1366×768 screen with its title bar and a panel.
const (
	defaultWidth, defaultHeight = 1340, 700
	minWidth, minHeight         = 1160, 630
	gap                         = look.Gap
	headerHeight, statusHeight  = 44, 24
	minDockHeight               = 136  // height
	dockShare                   = 0.24 // of the height between header and status line
)

// window is all the state of the window. It belongs to Fyne's thread.
type window struct {
	frame fyne.Window
	sound instrument

	doc     *session.Document
	catalog session.Catalog
	store   session.Store
	view    session.View

	status  live.Status
	machine settings.Settings
	devices live.Devices
	stepper sources.Stepper
	feed    *picture.Feed
	pace    frameTiming
	wake    chan struct{} // ends the wait between two idle frames

	hub         *control.Hub
	shared      *surface.Shared
	keyboard    *surface.Keyboard
	root        *look.Sketch
	page        int
	dock        *dock
	notices     *notices
	dialogs     *dialogs.Host
	calibrating bool // its dialog is open
	search      *control.Field
	track       *trackview.Panel
	backing     *backing.Status // nil until the first arrives
}

func newWindow(app fyne.App, library presets.Library, store session.Store, first *presets.Entry,
	start func(*owner.Owner) instrument) *window {
	app.Settings().SetTheme(look.Theme{})
	w := &window{frame: app.NewWindow("StringPhone"), store: store, wake: make(chan struct{}, 1)}
	w.catalog.Library = library
	w.hub = &control.Hub{Canvas: w.frame.Canvas(), Keyboard: w, Changed: w.changed, Complain: w.complain}
	w.notices = &notices{hub: w.hub}
	w.dialogs = &dialogs.Host{Window: w.frame, Hub: w.hub}

	var problems []error
	w.doc, w.view, problems = store.Load(library)
	for _, problem := range problems {
		w.complain(problem)
	}
	if first != nil && !w.doc.Unsaved() {
		w.doc = session.NewDocument(*first)
		w.showWarnings(*first)
		first = nil
	}
	w.sound = start(w.doc.Sound)
	w.machine = w.sound.Settings()
	if first != nil {
		w.loadWithoutAsking(*first)
	}
	w.catalog.Reload()

	w.feed = picture.NewFeed(w.doc.Preset())
	w.shared = &surface.Shared{Hub: w.hub, Feed: w.feed, Send: func(m midiin.Message) { w.do(command.MIDI(m)) }}
	w.keyboard = surface.NewKeyboard(w.shared, &w.view.Octave)
	w.track = trackview.New(w.dialogs, w.sound.Track)
	w.dock = w.newDock()
	w.root = w.newRoot()
	w.pace = frameTiming{saved: w.snapshot(), seen: w.snapshot(), needsDraw: true}

	w.frame.SetIcon(look.Icon())
	w.frame.SetPadded(false)
	w.frame.SetContent(w.root)
	size := fyne.NewSize(float32(w.view.Width), float32(w.view.Height))
	if size.IsZero() {
		size = fyne.NewSize(defaultWidth, defaultHeight)
	}
	w.frame.Resize(size.Max(w.root.Minimum))
	w.frame.SetOnDropped(func(_ fyne.Position, files []fyne.URI) { w.dropped(files) })
	w.frame.SetCloseIntercept(w.quit)
	w.listenToKeys(app)
	return w
}

// newRoot lays out the whole window.
func (w *window) newRoot() *look.Sketch {
	header, advice, status := w.newHeader(), w.newAdviceLine(), w.newStatusLine()
	pages := []fyne.Widget{
		w.newSoundPage(), w.newNotesPage(), w.newEffectsPage(), w.newPresetsPage(), w.newRoutingPage(),
		w.newTrackPage(), w.newSettings(),
	}
	root := look.NewSketch(func(p *look.Pen, b look.Box) {
		p.Place(header, b.CutTop(headerHeight))
		p.Place(status, b.CutBottom(statusHeight))
		b = b.Inset(gap, 0)
		page := b
		if !w.dock.enlarged {
			page = b.CutTop(b.H - adviceHeight - max(dockShare*b.H, minDockHeight))
			p.Place(pages[w.page], page)
		}
		p.Place(advice, b.CutTop(adviceHeight))
		p.Place(w.dock, b)
		w.notices.place(p, page)
	})
	root.Minimum = fyne.NewSize(minWidth, minHeight)
	return root
}

func (w *window) newTrackPage() fyne.Widget {
	return look.NewSketch(func(p *look.Pen, b look.Box) {
		p.Card(b, cardRadius, look.Panel)
		p.Place(w.track, b.Inset(gap, gap))
	})
}

func (w *window) showPage(page int) {
	w.page, w.dock.enlarged = page, false
	switch page {
	case presetsPage:
		w.catalog.Reload()
	case settingsPage:
		w.sound.ListDevices()
	}
	w.changed()
}

func (w *window) do(c command.Command) { w.sound.Do(time.Now(), c) }

// changed asks for the window to be drawn at the next frame.
func (w *window) changed() {
	w.pace.needsDraw = true
	select {
	case w.wake <- struct{}{}:
	default:
	}
}

// complain shows an error as a notice, unless it is nil.
func (w *window) complain(err error) {
	if err != nil {
		w.notices.add(err.Error(), true)
	}
}

// tell shows a notice, with name in place of the format's one verb.
func (w *window) tell(format string, name string) { w.notices.add(fmt.Sprintf(format, name), false) }

// configure edits the machine's settings.
func (w *window) configure(edit func(*settings.Settings)) {
	w.sound.Configure(edit)
	w.machine = w.sound.Settings()
	w.changed()
}

// edit changes routings, tuning or modes; see Document.Edit.
func (w *window) edit(gesture string, change func(*presets.Preset)) {
	w.complain(w.doc.Edit(gesture, change))
	w.changed()
}
