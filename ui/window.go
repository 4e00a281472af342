package ui

import (
	"context"
	"fmt"
	"net/url"
	"slices"
	"time"

	"fyne.io/fyne/v2"

	"stringphone/internal/backing"
	"stringphone/internal/command"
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
	TestTone()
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
	performPage = iota
	soundPage
	presetsPage
	routingPage
	trackPage
	settingsPage
)

var pageNames = []string{"Perform", "Sound", "Presets", "Routing", "Track", "Settings"}

// The window's sizes. With a title bar and a panel, the first fits a screen of 1366×768, and the
// second one of 1024×600, or of 1920×1080 at a scale of 2.
const (
	defaultWidth, defaultHeight = 1340, 700
	minWidth, minHeight         = 950, 480
	gap                         = look.Gap
	headerHeight, statusHeight  = 44, 24
	minDockHeight               = 100
	dockShare                   = 0.2 // of the height between header and status line
	minSettingsHeight           = 370 // in a lower window, the Settings page takes the dock's room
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
	feed    *picture.Feed
	pace    frameTiming
	results chan func() // goroutines send their results here, and the next frame applies them

	hub         *control.Hub
	shared      *surface.Shared
	keyboard    *surface.Keyboard
	root        *look.Sketch
	page        int
	dock        *dock
	notices     *notices
	dialogs     *dialogs.Host
	calibrating bool // its dialog is open
	routeAdded  bool // the Routing page has yet to scroll to a new routing
	search      *control.Field
	track       *trackview.Panel
	backing     *backing.Status // nil until the first arrives

	screen         screen
	openURL        func(*url.URL) error
	lastTake       string   // the sound file of the last recording that ended
	lastRow        int      // of the running order, that was opened last
	toldStep       string   // the notice of the last undo or redo
	deviceProblems []string // notices that stop being true when the sound starts again
}

func newWindow(app fyne.App, library presets.Library, store session.Store, first *presets.Entry,
	start func(*owner.Owner) instrument) *window {
	app.Settings().SetTheme(look.Theme{})
	w := &window{frame: app.NewWindow("StringPhone"), store: store, results: make(chan func())}
	w.catalog.Library, w.catalog.Favourites, w.openURL = library, &w.view.Favourites, app.OpenURL
	w.hub = &control.Hub{Canvas: w.frame.Canvas(), Keyboard: w, Changed: w.changed, Complain: w.complain}
	w.dialogs = &dialogs.Host{Window: w.frame, Hub: w.hub}
	w.notices = newNotices(w.hub, w.dialogs)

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
	w.track.Reopen(w.view.Track)
	w.dock = w.newDock()
	w.root = w.newRoot()
	w.showPage(max(slices.Index(pageNames, w.view.Page), performPage))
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
		w.newPerformPage(), w.newSoundPage(), w.newPresetsPage(), w.newRoutingPage(), w.newTrackPage(), w.newSettings(),
	}
	root := look.NewSketch(func(p *look.Pen, b look.Box) {
		p.Place(header, b.CutTop(headerHeight))
		p.Place(status, b.CutBottom(statusHeight))
		b = b.Inset(gap, 0)
		dockHeight := max(dockShare*b.H, minDockHeight)
		switch {
		case w.dock.enlarged:
			dockHeight = b.H - adviceHeight
		case w.page == settingsPage && b.H-adviceHeight-dockHeight < minSettingsHeight:
			dockHeight = 0
		}
		if !w.dock.enlarged {
			p.Place(pages[w.page], b.CutTop(b.H-adviceHeight-dockHeight))
		}
		p.Place(advice, b.CutTop(adviceHeight))
		if dockHeight > 0 {
			p.Place(w.dock, b)
		}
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
	if page != w.page {
		w.frame.Canvas().Unfocus() // or keys would go on reaching a control that is out of sight
		w.hub.Help = ""
	}
	w.page, w.view.Page, w.dock.enlarged = page, pageNames[page], false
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
func (w *window) changed() { w.pace.needsDraw = true }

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
