package ui

import (
	"context"
	"fmt"
	"strings"
	"time"

	"stringphone/internal/live"
	"stringphone/internal/modes"
	"stringphone/internal/notename"
	"stringphone/presets"
	"stringphone/ui/internal/dialogs"
	"stringphone/ui/internal/look"
)

const (
	calibrateHelp     = "Listen to the room and to you, and suit every preset to this microphone."
	strikeCaptureTime = 5 * time.Second
)

// offerCapture explains a use of the microphone and offers to start it, or says why it cannot be done.
func (w *window) offerCapture(title, text string, start func()) {
	if w.status.NoMic != "" || w.status.State != live.Running {
		w.dialogs.Ask(title, "This needs a microphone. "+look.Sentence(w.status.NoMic),
			dialogs.Answer{Label: "Open Settings", Do: func() { w.showPage(settingsPage) }})
		return
	}
	w.dialogs.Ask(title, text, dialogs.Answer{Label: "Start", Do: start})
}

// showCaptureProgress shows the progress of a capture, and closes when that has ended.
// Closing it sooner ends the context that it returns.
func (w *window) showCaptureProgress(title string) context.Context {
	const analysing = "Analysing the sound…" // what follows the last step
	prompts := map[live.Listening]string{
		live.NotListening: "Getting ready…",
		live.ToRoom:       "Step 1 of 2: keep quiet.",
		live.ToPlayer:     "Step 2 of 2: sing as loudly as you will play.",
		live.ToObject:     "Strike it now, once, and let it ring.",
	}
	ctx, cancel := context.WithCancel(context.Background())
	meter := w.newFigure(w.figures()["Input"])
	progress := w.dialogs.Progress(title, dialogs.Body{Height: 124, Draw: func(p *look.Pen, b look.Box) {
		done := float32(w.status.Listened)
		if w.status.Listening == live.ToObject || w.status.Listening == live.ToPlayer {
			prompts[live.NotListening] = analysing
		}
		if prompts[w.status.Listening] == analysing {
			done = 1
		}
		p.Text(b.CutTop(28), prompts[w.status.Listening], look.Font(look.Heading, look.Voice))
		bar := b.CutTop(26).Inset(0, 10)
		p.Fill(bar, 3, look.Hover)
		p.Fill(bar.CutLeft(bar.W*look.Clamp01(done)), 3, look.Voice)
		p.Place(meter, b.Inset(0, cardMargin))
	}})
	progress.OnClosed = func() {
		w.calibrating = false
		cancel()
	}
	return ctx
}

func (w *window) calibrate() {
	const title = "Calibrate the microphone"
	w.offerCapture(title, "StringPhone listens to the room while you keep quiet, and then to you as you sing. "+
		"From these it sets a trim and a gate offset that hold for every preset. It takes a few seconds.", func() {
		w.sound.Calibrate(w.showCaptureProgress(title))
		w.calibrating = true
	})
}

// learnObject takes the modes of a real object from the microphone.
func (w *window) learnObject() {
	const title = "Learn an object"
	w.offerCapture(title, "Hold a glass, a bowl or anything else that rings near the microphone. "+
		"Press Start, strike it once, and let it ring. It becomes a new sound, with this one's effects.", func() {
		ctx := w.showCaptureProgress(title)
		go func() {
			var object modes.Object
			clip, err := w.sound.Capture(ctx, strikeCaptureTime)
			if err == nil {
				object, err = modes.Learn([]modes.Recording{{Samples: clip.Samples, Rate: clip.Rate}})
			}
			w.results <- func() {
				if ctx.Err() == nil {
					w.dialogs.Close()
					w.applyLearnedObject(object, err)
				}
			}
		}()
	})
}

func (w *window) applyLearnedObject(object modes.Object, err error) {
	if err != nil {
		w.complain(fmt.Errorf("nothing was learned: %w", err))
		return
	}
	// It is a new sound, so that saving it does not replace the preset whose effects it keeps.
	asRecorded, p := modes.Preset("", object), w.doc.Preset().Clone()
	p.Name, p.Author = w.catalog.FreeName("Learned object"), ""
	p.Description, p.Tags, p.Object = asRecorded.Description, asRecorded.Tags, asRecorded.Object
	for _, param := range presets.Params() {
		if strings.HasPrefix(param.ID, "modal.") || param.ID == "env.attack" || param.ID == "env.release" {
			w.complain(p.Set(param.ID, asRecorded.Get(param.ID)))
		}
	}
	if err := w.doc.Create(p); err != nil {
		w.complain(fmt.Errorf("nothing was learned: %w", err))
		return
	}
	w.view.Note = object.Root
	w.tell("Learned. Strike it below, or play it from the keys: %s is its own pitch.", notename.Of(object.Root))
}
