package trackview

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"stringphone/internal/backing"
	"stringphone/internal/backing/jumps"
	"stringphone/internal/backing/setfile"
	"stringphone/internal/file/textfile"
	"stringphone/ui/internal/dialogs"
)

// recordingLine adds a line for a recording's file. The function that it returns gives old if the
// line still names that file, and otherwise a new recording with default settings.
func (p *Panel) recordingLine(form *dialogs.Form, old setfile.Recording, hint string) func() setfile.Recording {
	browse := func(take func(string)) { p.choose("Recording", songExtensions(), take) }
	field := form.Path("Recording", old.File, hint, browse)
	return func() setfile.Recording {
		switch path := strings.TrimSpace(field.Text); path {
		case old.File:
			return old
		case "":
			return setfile.Recording{}
		default:
			return setfile.NewSong(path).Recording
		}
	}
}

func (p *Panel) renameForm(old string) {
	song, editor := p.song(), p.editor()
	form := p.dialogs.NewForm("Rename the section", "")
	field := form.Field("Name", old, "")
	form.Show("Rename", func() error {
		name := strings.TrimSpace(field.Text)
		if other := song.Find(name); name == "" || other >= 0 && other != song.Find(old) {
			return errors.New("give it a name of its own")
		}
		return editor.try(func(s *setfile.Set, _ *setfile.Song) { s.Rename(editor.index, old, name) })
	})
}

func (p *Panel) songForm() {
	song, sheet, editor := p.song(), p.sheet, p.editor()
	form := p.dialogs.NewForm("Song settings", "")
	gain := form.Number("Gain, dB", song.Gain, true, dialogs.Limits{Low: -setfile.MaxGain, High: setfile.MaxGain})
	bpm := form.Number("Tempo, BPM", song.BPM, song.BPM != 0,
		dialogs.Limits{Low: jumps.MinBPM, High: jumps.MaxBPM, Empty: fmt.Sprintf("found: %.3f", sheet.BPM)})
	beats := form.Number("Beats in a bar", float64(song.Beats), song.Beats != 0,
		dialogs.Limits{Low: jumps.MinBeats, High: jumps.MaxBeats, Whole: true,
			Empty: fmt.Sprintf("found: %d", sheet.Beats)})
	offset := form.Number("First bar line, s", song.Offset, song.Pinned,
		dialogs.Limits{High: math.Floor(sheet.Length), Empty: fmt.Sprintf("found: %.3f", sheet.Bars[0])})
	strictness := form.Number("Strictness, 0 to 1", song.Strictness, true, dialogs.Limits{High: 1})
	form.Show("Apply", func() error {
		return editor.try(func(_ *setfile.Set, s *setfile.Song) {
			s.Gain, s.BPM, s.Beats, s.Strictness = gain.Value(), bpm.Value(), int(beats.Value()), strictness.Value()
			s.Offset, s.Pinned = offset.Value(), offset.Given()
		})
	})
}

func (p *Panel) holdForm() {
	hold := p.sheet.Set.Hold
	form := p.dialogs.NewForm("Holding loop between songs", "")
	bars := form.Number("Bars", float64(hold.Bars), hold.Bars != 0,
		dialogs.Limits{High: setfile.MaxHoldBars, Whole: true, Empty: "until you leave it"})
	recording := p.recordingLine(form, hold.Recording, "none: each song lends its last bars")
	form.Show("Apply", func() error {
		return p.tryEdit(func(s *setfile.Set) { s.Hold.Recording, s.Hold.Bars = recording(), int(bars.Value()) })
	})
}

func (p *Panel) transitionForm(t setfile.Transition) {
	text := fmt.Sprintf("It plays once, after the holding loop of “%s”. The first bar of “%s” falls on its end.",
		setfile.Title(t.From), setfile.Title(t.To))
	form := p.dialogs.NewForm("Transition", textfile.Printable(text))
	recording := p.recordingLine(form, t.Recording, "none")
	gain := form.Number("Gain, dB", t.Gain, true, dialogs.Limits{Low: -setfile.MaxGain, High: setfile.MaxGain})
	form.Show("Apply", func() error {
		edited := t
		edited.Recording = recording()
		edited.Gain = gain.Value()
		if edited.File != "" && edited.File != t.File { // or it would fail only when it is due
			if err := backing.Check(edited.File); err != nil {
				return err
			}
		}
		return p.tryEdit(func(s *setfile.Set) { s.Join(edited) })
	})
}
