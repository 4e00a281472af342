package ui

import (
	"cmp"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"stringphone/internal/live"
	"stringphone/ui/internal/control"
	"stringphone/ui/internal/look"
	"stringphone/ui/internal/session"
)

// The parameters that the Perform page has controls for.
var (
	macroIDs = strings.Fields("macro.a macro.b macro.c macro.d")
	noteIDs  = strings.Fields("keys.follow keys.root keys.scale keys.chord keys.latch arp.mode arp.rate tempo")
)

// harmonyPreset is the factory preset that a microphone alone plays.
const harmonyPreset = "harmony"

// stageScale returns how much larger than usual things are on a Perform page of some size.
func stageScale(page look.Box) float32 { return min(max(min(page.H/420, page.W/1100), 0.85), 1.8) }

// newPerformPage returns the Perform page, which holds what a player needs on stage, large enough
// to read from a metre away.
func (w *window) newPerformPage() fyne.Widget {
	var scale float32
	title, picture, macros := w.newStageTitle(), w.newStagePicture(), w.newMacroDials()
	notes, side := w.newNoteTiles(), w.newStageSide(&scale)
	return look.NewSketch(func(p *look.Pen, b look.Box) {
		const stacked = 560 // the height from which the macros lie under the picture
		scale = stageScale(b)
		tall := b.H >= stacked
		p.Place(notes, b.CutBottom(52*scale))
		b.CutBottom(gap)
		p.Place(side, b.CutRight(max(0.22*b.W, 240)))
		b.CutRight(gap)
		p.Place(title, b.CutTop(104*scale))
		b.CutTop(gap)
		if tall {
			p.Place(macros, b.CutBottom(0.42*b.H))
			b.CutBottom(gap)
		} else {
			p.Place(macros, b.CutRight(dialsWidth(b)))
			b.CutRight(gap)
		}
		p.Place(picture, b)
	})
}

// dialsWidth returns how much of a box the macros take beside the picture: a square of four if it is
// high enough, and otherwise a row.
func dialsWidth(b look.Box) float32 {
	const square = 230 // the least height
	if b.H >= square {
		return min(1.1*b.H, 0.4*b.W)
	}
	return 0.48 * b.W
}

// newStageTitle returns the preset's name, its line on how to play it, and its star.
func (w *window) newStageTitle() fyne.Widget {
	star := w.iconButton(nil, "Mark this preset as a favourite.", func() {
		if entry, ok := w.catalog.Find(w.doc.Origin()); ok {
			w.catalog.ToggleFavourite(entry)
		}
	}).With(func(f *control.Face) {
		entry, ok := w.catalog.Find(w.doc.Origin())
		f.Icon, f.Tint = starOf(ok && w.catalog.IsFavourite(entry))
		f.Disabled = !ok
	})
	harmony := control.NewButton(w.hub, control.Face{Text: "No keyboard? Sing in harmony", Lit: look.Voice},
		"Open Harmony, in which the strings follow your voice with chords.", func() { w.openOnStage(harmonyPreset) })
	return look.NewSketch(func(p *look.Pen, b look.Box) {
		preset := w.doc.Preset()
		p.Card(b, cardRadius, look.Panel)
		prose := look.Font(look.TextSize(b.H/6.4, look.Body, 28), look.Plain)
		b = b.Inset(b.H/6, b.H/26)
		line := b.CutTop(b.H - 2*lineFont(0).Leading()*max(prose.Size/17, 1))
		star.TextSize = 1.3 * prose.Size
		p.Place(star, line.CutRight(2.4*prose.Size).Centred(2.4*prose.Size, 2.4*prose.Size))
		if w.offersHarmony() {
			harmony.TextSize = max(0.85*prose.Size, look.Body)
			p.Place(harmony, line.CutRight(harmony.Width()+2*gap).Centred(harmony.Width(), 2.3*harmony.TextSize))
		}
		name := look.Font(look.TextSize(0.8*line.H, look.Heading, 110), look.Bright).Strong()
		p.Text(line, preset.Name, name.Shrunk(preset.Name, line.W, name.Size/2))
		if fitted := prose.Shrunk(preset.Description, b.W, 0.8*prose.Size); fitted.Width(preset.Description) <= b.W &&
			fitted.Size >= look.Body {
			p.Text(b.CutTop(0.8*b.H), preset.Description, fitted)
		} else {
			prose.Size = float32(int(b.H / 2.95)) // two lines
			p.Paragraph(&b, preset.Description, prose)
		}
	})
}

// offersHarmony reports whether the player has a microphone, no keyboard, and a sound that needs one.
// An open MIDI port is no sign of a keyboard, since Linux and many audio interfaces have one of their own.
func (w *window) offersHarmony() bool {
	_, exists := w.catalog.Find(harmonyPreset)
	microphone := w.status.State == live.Running && w.status.NoMic == ""
	return exists && microphone && w.status.MIDICount == 0 && !session.Follows(w.doc.Preset())
}

// newStagePicture returns the voice, with its meter, beside the notes that it sets ringing, and the place
// of a binaural sound.
func (w *window) newStagePicture() fyne.Widget {
	figures := w.figures()
	voice, meter := w.newFigure(figures["Exciter"]), w.newFigure(figures["Input"])
	notes, space := w.newFigure(figures["Resonator"]), w.newFigure(figures["Space"])
	return look.NewSketch(func(p *look.Pen, b look.Box) {
		p.Card(b, cardRadius, look.Panel)
		b = b.Inset(gap, gap)
		left := b.CutLeft(max(0.33*b.W, meterWidth))
		b.CutLeft(gap)
		p.Place(meter, left.CutBottom(min(0.42*left.H, 70)))
		left.CutBottom(gap)
		p.Place(voice, left)
		if w.doc.Preset().Get("space.mode") != 0 {
			p.Place(space, b.CutRight(min(b.H, 0.4*b.W)))
			b.CutRight(gap)
		}
		p.Place(notes, b)
	})
}

func (w *window) newMacroDials() fyne.Widget {
	var dials []fyne.Widget
	for _, id := range macroIDs {
		binding := w.bind(parameter(id))
		binding.Inactive = func() bool { return !session.Routes(w.doc.Preset(), id) }
		dials = append(dials, control.NewDial(w.hub, parameter(id), look.Routed, binding))
	}
	return look.NewSketch(func(p *look.Pen, b look.Box) {
		p.Card(b, cardRadius, look.Panel)
		b = b.Inset(gap, gap)
		columns := len(dials)
		if b.H/2-24 > b.W/4 { // two rows make larger dials
			columns /= 2
		}
		for i, dial := range dials {
			p.Place(dial, b.Row(i/columns, len(dials)/columns, 0).Column(i%columns, columns, 0))
		}
	})
}

// newNoteTiles returns the row of controls that turn keys and the voice into notes.
func (w *window) newNoteTiles() fyne.Widget {
	// A control that is not named here has a share of 1.
	shares := map[string]float32{"keys.root": 0.75, "keys.scale": 1.5, "arp.rate": 0.8, "tempo": 1.9}
	var tiles []fyne.Widget
	var total float32
	for _, id := range noteIDs {
		if id == "tempo" {
			tiles = append(tiles, w.newTempoTile())
		} else {
			tiles = append(tiles, control.NewTile(w.hub, parameter(id), look.Hands, w.bind(parameter(id))))
		}
		shares[id] = cmp.Or(shares[id], 1)
		total += shares[id]
	}
	return look.NewSketch(func(p *look.Pen, b look.Box) {
		unit := (b.W + gap) / total
		for i, tile := range tiles {
			p.Place(tile, b.CutLeft(unit*shares[noteIDs[i]]-gap))
			b.CutLeft(gap)
		}
	})
}

// newStageSide returns the column of the program list, the track's transport, record and panic.
func (w *window) newStageSide(scale *float32) fyne.Widget {
	programs, transport := w.newRunningOrder(scale), w.track.NewTransport()
	record, stop, take := w.newRecordButton(), w.newPanicButton(), w.newTakeMenu("Take")
	stop.Ink, stop.Icon, stop.Tint = look.Alarm, theme.VolumeMuteIcon(), theme.ColorNameError
	return look.NewSketch(func(p *look.Pen, b look.Box) {
		rowHeight := 36 * *scale
		buttons := []*control.Button{record, stop}
		if w.isEditor() {
			buttons = []*control.Button{stop}
		} else if w.lastTake != "" {
			buttons = []*control.Button{record, take, stop}
		}
		row := b.CutBottom(1.15 * rowHeight)
		for i, button := range buttons {
			button.TextSize = look.TextSize(row.W/float32(len(buttons))/9, look.Small, 22)
			p.Place(button, row.Column(i, len(buttons), gap))
		}
		b.CutBottom(gap)
		if !w.isEditor() {
			card := b.CutBottom(float32(transport.Rows())*(rowHeight+gap) + gap)
			p.Card(card, cardRadius, look.Panel)
			p.Place(transport, card.Inset(gap, gap))
			b.CutBottom(gap)
		}
		p.Place(programs, b)
	})
}
