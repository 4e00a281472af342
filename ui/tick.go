package ui

import (
	"slices"
	"time"

	"stringphone/internal/file/textfile"
	"stringphone/internal/live"
)

const (
	idlePeriod    = 250 * time.Millisecond // between frames while nothing moves
	knobTimeout   = 700 * time.Millisecond // a MIDI knob that rests this long has ended its gesture
	autosaveDelay = time.Second            // from the last change until it is saved
)

// frameTiming holds the times that decide when to draw and when to autosave.
type frameTiming struct {
	now, drawnAt time.Duration // since the window opened
	needsDraw    bool          // something has changed since the last drawing
	knobMovedAt  time.Duration // 0 once the gesture has ended
	seen, saved  snapshot      // the state at the last frame, and at the last autosave
	seenAt       time.Duration
	saveFailed   bool
}

// tick runs one frame: it polls the sound, advances the meters, and draws if anything may have
// changed. It reports whether the next frame is needed.
func (w *window) tick(elapsed time.Duration) (busy bool) {
	pace := &w.pace
	pace.now += elapsed
	if w.isEditor() {
		w.plugin().follow()
	}
	select {
	case apply := <-w.results:
		apply()
	default:
	}
	update := w.sound.Poll()
	w.receive(update)

	w.feed.Preset = w.doc.Preset()
	moving := w.feed.Moving() || update.Telemetry != nil && update.Telemetry.KeysDown != w.feed.KeysDown
	w.feed.Advance(update.Telemetry, w.status.Rate, elapsed)
	moving = w.dock.tick(elapsed) || moving || w.feed.Moving() || w.status.Listening != live.NotListening
	w.notices.tick(elapsed)
	w.preventStuckNotes()
	if w.backing != nil {
		w.track.Update(*w.backing)
	}
	busy = pace.needsDraw || moving
	if busy || pace.now-pace.drawnAt >= idlePeriod {
		pace.needsDraw, pace.drawnAt = false, pace.now
		w.draw()
	}
	w.autosave()
	return busy
}

func (w *window) draw() {
	title := textfile.Printable(w.doc.Preset().Name) + " – StringPhone"
	if w.isEditor() && w.plugin().title != "" {
		title += " – " + textfile.Printable(w.plugin().title)
	}
	if w.doc.Unsaved() {
		title = "• " + title
	}
	if title != w.frame.Title() {
		w.frame.SetTitle(title)
	}
	w.root.Refresh()
	w.dialogs.Refresh()
}

// receive applies an update from the sound's process.
func (w *window) receive(u live.Update) {
	if u.Status.State == live.Restarting {
		w.feed.Reset()
	}
	before := w.status
	w.status, before.Load = u.Status, u.Status.Load
	if before != u.Status || u.Settings != nil || u.Devices != nil {
		w.changed()
	}
	if before.Recording != "" && before.Recording != u.Status.Recording && u.RecordError == nil {
		w.lastTake = before.Recording
	}
	w.followState(before, u)
	if u.Settings != nil {
		w.machine = *u.Settings
	}
	if u.Devices != nil {
		w.devices = *u.Devices
	}
	if u.Track != nil {
		w.backing = u.Track
	}
	for _, notice := range u.Notices {
		w.notices.add(notice.Text, notice.Problem)
	}
	// A calibration's outcome, good or bad, comes as a notice.
	if w.calibrating && len(u.Notices) > 0 && u.Status.Listening == live.NotListening {
		w.dialogs.Close()
	}
	w.followKnobs()
	w.perform(u)
}

// followState withdraws what was said of the audio devices once it is no longer true.
func (w *window) followState(before live.Status, u live.Update) {
	now := u.Status
	running := now.State == live.Running
	restarted := running && before.State != live.Running
	if restarted || running && (now.API != before.API || now.Output != before.Output) {
		var wasShown bool
		for _, text := range w.deviceProblems {
			wasShown = w.notices.withdraw(text) || wasShown
		}
		w.deviceProblems = nil
		if wasShown && len(u.Notices) == 0 {
			w.notices.add("The engine has restarted, and your sound is back.", false)
		}
		if w.page == settingsPage {
			w.sound.ListDevices()
		}
	}
	if !running && !slices.Contains(w.deviceProblems, now.Reason) {
		w.deviceProblems = append(w.deviceProblems, now.Reason)
	}
	for _, notice := range u.Notices {
		if notice.Problem && restarted { // such as that another device stands in for the chosen one
			w.deviceProblems = append(w.deviceProblems, notice.Text)
		}
	}
}

// followKnobs records the values that MIDI knobs have set. A pause of knobTimeout ends the undo
// step.
func (w *window) followKnobs() {
	moved := w.doc.RecordOthers()
	if moved {
		w.pace.knobMovedAt = w.pace.now
		w.changed()
	}
	if w.pace.knobMovedAt != 0 && w.pace.now-w.pace.knobMovedAt > knobTimeout {
		w.pace.knobMovedAt = 0
		w.doc.Done()
	}
}
