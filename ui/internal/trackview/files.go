package trackview

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"stringphone/internal/backing"
	"stringphone/internal/backing/setfile"
	"stringphone/internal/file/textfile"
	"stringphone/internal/file/tomldoc"
	"stringphone/ui/internal/dialogs"
)

const setExtension = ".toml"

// songExtensions includes some that cannot be decoded, so that they get the decoder's advice.
func songExtensions() []string {
	return strings.Fields(".wav .wave .w64 .rf64 .aif .aiff .aifc .au .caf .flac .ogg .oga .opus " +
		".mp2 .mp3 .m4a .aac .wma")
}

// Accepts reports whether path looks like a song or a set file. A preset does not.
func Accepts(path string) bool {
	if !setfile.IsSet(path) {
		return slices.Contains(songExtensions(), strings.ToLower(filepath.Ext(path)))
	}
	text, _ := textfile.Read(path, setfile.MaxBytes) // whoever opens it explains a failure
	if root, err := tomldoc.Parse(path, text); err == nil {
		return root.Get("song") != nil
	}
	return strings.Contains(text, "[[song")
}

// Open plays dropped files: a set file, a song, or several songs as a list. It
// asks first if that would lose edits.
func (p *Panel) Open(paths ...string) {
	set := slices.IndexFunc(paths, setfile.IsSet)
	open := func() {
		if set >= 0 || len(paths) == 1 {
			p.replace(backing.Command{Op: backing.Open, Path: paths[max(set, 0)]})
			return
		}
		list := setfile.Of(paths[:min(len(paths), setfile.MaxSongs)]...)
		p.replace(backing.Command{Op: backing.Restore, Set: &list, Level: p.status.Level, On: true})
	}
	switch {
	case len(paths) == 0:
	case set >= 0:
		p.UnlessUnsaved(open)
	default:
		p.UnlessUnsaved(open, dialogs.Answer{Label: "Add to the list", Do: func() { p.add(paths...) }})
	}
}

func (p *Panel) add(paths ...string) {
	p.edit(func(s *setfile.Set) { s.Songs = append(s.Songs, setfile.Of(paths...).Songs...) })
}

// UnlessUnsaved acts at once, or asks first if that would lose edits. Enter gives
// the first of others, or else saves.
func (p *Panel) UnlessUnsaved(act func(), others ...dialogs.Answer) {
	if !p.hasEdits() {
		act()
		return
	}
	save := dialogs.Answer{Label: "Save", Do: func() { p.saveThen(act) }}
	answers := slices.Concat(others, []dialogs.Answer{save, {Label: "Discard changes", Do: act}})
	const text = "Its songs, sections, gates and cues have changes that are not saved."
	p.dialogs.Ask("Save the backing track's set?", text, answers...)
}

// choose asks for a file, starting beside the current song.
func (p *Panel) choose(title string, extensions []string, take func(path string)) {
	var folder string
	if p.loaded() {
		folder = filepath.Dir(p.song().File)
	}
	p.dialogs.ChooseFile(title, folder, extensions, take)
}

// ChooseAndOpen asks for a song or a set file, and plays it.
func (p *Panel) ChooseAndOpen() {
	p.choose("Open a song or a set", append(songExtensions(), setExtension), func(path string) { p.Open(path) })
}

// Save saves the set, if one is open.
func (p *Panel) Save() {
	if p.loaded() {
		p.saveThen(func() {})
	}
}

// SaveAs saves the set, if one is open, in a file that it asks for.
func (p *Panel) SaveAs() {
	if p.loaded() {
		p.showSaveForm(func() {})
	}
}

// saveThen saves a set in place, and asks for a file for a new one.
func (p *Panel) saveThen(then func()) {
	if p.sheet.Path == "" {
		p.showSaveForm(then)
	} else {
		p.hub.Complain(p.write(p.sheet.Path, then))
	}
}

func (p *Panel) showSaveForm(then func()) {
	first := p.sheet.Set.Songs[0]
	suggested := cmp.Or(p.sheet.Path, filepath.Join(filepath.Dir(first.File), first.Title()+setExtension))
	p.dialogs.NewForm("Save the set", "").ShowSave("Save", suggested, func(path string) error {
		if path == p.sheet.Path {
			return p.write(path, then)
		}
		return p.dialogs.ConfirmOverwrite(path, func() error { return p.write(path, then) })
	})
}

func (p *Panel) write(path string, then func()) error {
	set := p.latest()
	if err := set.Save(path); err != nil {
		return err
	}
	p.saved = set
	p.sendEdit(set, path)
	then()
	return nil
}
