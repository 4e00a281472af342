package trackview

import (
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"stringphone/internal/backing"
	"stringphone/internal/backing/setfile"
	"stringphone/internal/file/textfile"
	"stringphone/ui/internal/control"
)

// songTitles returns the songs of the list, numbered.
func (p *Panel) songTitles() (titles []string) {
	for i, song := range p.sheet.Set.Songs {
		titles = append(titles, fmt.Sprintf("%d  %s", i+1, textfile.Printable(song.Title())))
	}
	return titles
}

// songChoices lists the songs. While one plays, to choose another queues it.
func (p *Panel) songChoices() []*fyne.MenuItem {
	titles := p.songTitles()
	if queued := p.status.Queued; queued != 0 {
		titles[p.sheet.Song] += "  (stay with this)"
		titles[queued-1] = p.songTitles()[queued-1] + "  (queued)"
	}
	return control.Choices(titles, p.sheet.Song, func(i int) { p.send(backing.Command{Op: backing.Select, Song: i}) })
}

func (p *Panel) songMenu() []*fyne.MenuItem {
	items := p.songChoices()
	open := fyne.NewMenuItem("Open a song or a set…", p.ChooseAndOpen)
	if !p.loaded() {
		return append(items, open)
	}
	add := func() { p.choose("Add a song", songExtensions(), func(path string) { p.add(path) }) }
	return append(items, fyne.NewMenuItemSeparator(), open, fyne.NewMenuItem("Add a song to the list…", add))
}

func (p *Panel) setMenu() []*fyne.MenuItem {
	if !p.loaded() {
		return nil
	}
	index, count, edit := p.sheet.Song, len(p.sheet.Set.Songs), p.editor().edit
	item := func(label string, enabled bool, change songEdit) *fyne.MenuItem {
		return &fyne.MenuItem{Label: label, Disabled: !enabled, Action: func() { edit(change) }}
	}
	swap := func(other int) songEdit {
		return func(s *setfile.Set, _ *setfile.Song) {
			if other < len(s.Songs) { // a pending edit may have removed it
				s.Songs[index], s.Songs[other] = s.Songs[other], s.Songs[index]
			}
		}
	}
	toggleLoop := func(_ *setfile.Set, s *setfile.Song) { s.Loop = !s.Loop }
	loop := item("Loop this song until I leave it", count > 1, toggleLoop)
	loop.Checked = p.song().Loop || count == 1
	eject := func() { p.replace(backing.Command{Op: backing.Eject}) }
	return []*fyne.MenuItem{
		fyne.NewMenuItem("Song settings…", p.songForm),
		loop,
		item("Move this song earlier", index > 0, swap(index-1)),
		item("Move this song later", index+1 < count, swap(index+1)),
		item("Remove this song", count > 1, func(s *setfile.Set, _ *setfile.Song) { s.RemoveSong(index) }),
		fyne.NewMenuItem("Holding loop…", p.holdForm),
		p.transitionMenu(),
		fyne.NewMenuItemSeparator(),
		fyne.NewMenuItem("Save as…", p.SaveAs),
		fyne.NewMenuItem("Close the set", func() { p.UnlessUnsaved(eject) }),
	}
}

// transitionMenu lists the songs that the current one can lead into, and ticks those that it has a transition to.
func (p *Panel) transitionMenu() *fyne.MenuItem {
	var items []*fyne.MenuItem
	for i, title := range p.songTitles() {
		if t := p.latest().Transition(p.song().File, p.sheet.Set.Songs[i].File); i != p.sheet.Song {
			edit := func() { p.transitionForm(t) }
			items = append(items, &fyne.MenuItem{Label: title + "…", Checked: t.File != "", Action: edit})
		}
	}
	const label = "Transition to"
	if len(items) == 0 {
		return &fyne.MenuItem{Label: label + " another song", Disabled: true}
	}
	return control.Submenu(label, items)
}

func (p *Panel) sectionMenu(section setfile.Section) []*fyne.MenuItem {
	name, song, index, edit := section.Name, p.song(), p.sheet.Song, p.editor().edit
	addGate := func() { p.gateForm(name, newGate) }
	holds := strings.EqualFold(song.Hold, name)
	items := []*fyne.MenuItem{
		fyne.NewMenuItem("Rename…", func() { p.ifSectionExists(index, name, func() { p.renameForm(name) }) }),
		fyne.NewMenuItem("Bind a key or pedal", func() { p.learn(&setfile.Cue{Action: setfile.GoTo, Section: name}) }),
		{Label: "Play once, without looping", Checked: section.Once, Action: func() {
			edit(func(_ *setfile.Set, s *setfile.Song) {
				if i := s.Find(name); i >= 0 {
					s.Sections[i].Once = !section.Once
				}
			})
		}},
		{Label: "Use as the holding loop", Checked: holds, Disabled: len(p.sheet.Set.Songs) < 2, Action: func() {
			edit(func(_ *setfile.Set, s *setfile.Song) {
				s.Hold = name
				if holds {
					s.Hold = ""
				}
			})
		}},
		fyne.NewMenuItem("Add a gate…", func() { p.ifSectionExists(index, name, addGate) }),
	}
	for i, gate := range song.Gates {
		if strings.EqualFold(gate.Section, name) {
			items = append(items, &fyne.MenuItem{Label: "Gate: " + describeGate(gate), ChildMenu: fyne.NewMenu("",
				fyne.NewMenuItem("Change…", func() { p.ifSectionExists(index, name, func() { p.gateForm(name, i) }) }),
				fyne.NewMenuItem("Remove", func() {
					edit(func(_ *setfile.Set, s *setfile.Song) {
						s.Gates = slices.Delete(slices.Clone(song.Gates), i, i+1)
					})
				}),
			)})
		}
	}
	remove := func() { edit(func(s *setfile.Set, _ *setfile.Song) { s.RemoveSection(index, name) }) }
	return append(items, fyne.NewMenuItemSeparator(), fyne.NewMenuItem("Remove", remove))
}

// ifSectionExists calls act if that song is still current and has the section. The music may have
// moved on while a menu was open.
func (p *Panel) ifSectionExists(song int, section string, act func()) {
	if p.loaded() && p.sheet.Song == song && p.song().Find(section) >= 0 {
		act()
	}
}

// bindMenu lists everything that a key or pedal can do.
func (p *Panel) bindMenu() []*fyne.MenuItem {
	if !p.loaded() {
		return nil
	}
	var cues []setfile.Cue
	for _, s := range p.sheet.Sections {
		cues = append(cues, setfile.Cue{Action: setfile.GoTo, Section: s.Name})
	}
	for _, action := range setfile.Actions() {
		cues = append(cues, setfile.Cue{Action: action})
	}
	for _, song := range p.sheet.Set.Songs {
		cues = append(cues, setfile.Cue{Action: setfile.Choose, Song: song.File})
	}
	var items, songs, unbind []*fyne.MenuItem
	for _, cue := range cues {
		label := textfile.Printable(p.cueLabel(cue))
		item := fyne.NewMenuItem(label, func() { p.learn(&cue) })
		if cue.Action == setfile.Choose {
			songs = append(songs, item)
		} else {
			items = append(items, item)
		}
		if slices.ContainsFunc(p.sheet.Set.Cues, cue.Same) {
			unbind = append(unbind, fyne.NewMenuItem(label, func() { p.edit(func(s *setfile.Set) { s.Unbind(cue) }) }))
		}
	}
	if len(songs) > 1 {
		items = append(items, control.Submenu("Song", songs))
	}
	if len(unbind) > 0 {
		items = append(items, fyne.NewMenuItemSeparator(), control.Submenu("Unbind", unbind))
	}
	return items
}

// cueName names what a cue does.
func cueName(cue setfile.Cue) string {
	names := map[setfile.Action]string{
		setfile.Hurry: "Now", setfile.Stay: "Hold", setfile.Leave: "Leave",
		setfile.Next: "Next song", setfile.Restart: "Restart", setfile.Toggle: "Play or stop",
		setfile.Halve: "Halve the tempo", setfile.Double: "Double the tempo",
	}
	return names[cue.Action] + cue.Target()
}

// cueLabel returns the name of what a cue does, followed by its trigger if it is bound.
func (p *Panel) cueLabel(cue setfile.Cue) string {
	if i := slices.IndexFunc(p.sheet.Set.Cues, cue.Same); i >= 0 {
		return cueName(cue) + " · " + p.sheet.Set.Cues[i].String()
	}
	return cueName(cue)
}
