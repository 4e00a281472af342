package trackview

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/storage"
	"fyne.io/fyne/v2/widget"

	"stringphone/internal/backing"
	"stringphone/internal/backing/setfile"
	"stringphone/internal/textfile"
	"stringphone/internal/tomldoc"
)

const setExtension = ".toml"

// songExtensions includes some that cannot be decoded, so that they get the decoder's advice.
func songExtensions() []string {
	return strings.Fields(".wav .wave .w64 .rf64 .aif .aiff .aifc .au .caf .flac .ogg .oga .opus .mp2 .mp3 .m4a .aac .wma")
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
		p.notice, p.dismissed = "", ""
		if set >= 0 || len(paths) == 1 {
			p.send(backing.Command{Op: backing.Open, Path: paths[max(set, 0)]})
			return
		}
		list := setfile.Of(paths[:min(len(paths), setfile.MaxSongs)]...)
		p.send(backing.Command{Op: backing.Restore, Set: &list, Level: p.status.Level, On: true})
	}
	switch {
	case len(paths) == 0:
	case set >= 0:
		p.unlessUnsaved(open)
	default:
		p.unlessUnsaved(open, answer{"Add to the list", func() { p.add(paths...) }})
	}
}

func (p *Panel) add(paths ...string) {
	p.edit(func(s *setfile.Set) { s.Songs = append(s.Songs, setfile.Of(paths...).Songs...) })
}

func (p *Panel) unlessUnsaved(act func(), others ...answer) {
	if !p.Unsaved() {
		act()
		return
	}
	p.ask("The set has changes that are not saved", "Its sections, gates and cues would be lost.", append(others, answer{"Lose them", act})...)
}

func (p *Panel) choose(title string, extensions []string, take func(path string)) {
	chooser := dialog.NewFileOpen(func(file fyne.URIReadCloser, err error) {
		if p.complain(err); err == nil && file != nil {
			p.complain(file.Close())
			take(filepath.FromSlash(file.URI().Path()))
		}
	}, p.window)
	chooser.SetFilter(storage.NewExtensionFileFilter(extensions))
	chooser.SetTitleText(title)
	chooser.SetView(dialog.ListView)
	if p.loaded() {
		if folder, err := storage.ListerForURI(storage.NewFileURI(filepath.Dir(p.song().File))); err == nil {
			chooser.SetLocation(folder)
		}
	}
	chooser.Show()
	chooser.Resize(fyne.NewSize(820, 540))
}

func (p *Panel) chooseAndOpen() {
	p.choose("Open a song or a set", append(songExtensions(), setExtension), func(path string) { p.Open(path) })
}

func (p *Panel) save() {
	if p.sheet.Path == "" {
		p.saveAs()
	} else {
		p.write(p.sheet.Path)
	}
}

// saveAs asks for the path itself, as Fyne's save dialog empties a file before anything is written.
func (p *Panel) saveAs() {
	path := p.sheet.Path
	if first := p.sheet.Set.Songs[0]; path == "" {
		path = filepath.Join(filepath.Dir(first.File), first.Title()+setExtension)
	}
	name, folder := p.field(filepath.Base(path), ""), p.field(filepath.Dir(path), "")
	p.form("Save the set", "Save", func() {
		file := strings.TrimSpace(name.Text)
		if file == "" {
			p.complain(errors.New("the set was not saved: give the file a name"))
			return
		} else if !setfile.IsSet(file) {
			file += setExtension
		}
		path, _ := filepath.Abs(filepath.Join(folder.Text, file))
		if _, err := os.Stat(path); err == nil && path != p.sheet.Path {
			p.ask("Replace the file?", fmt.Sprintf("%s already exists.", textfile.Printable(path)), answer{"Replace", func() { p.write(path) }})
		} else {
			p.write(path)
		}
	}, widget.NewFormItem("File", name), widget.NewFormItem("Folder", folder))
}

func (p *Panel) write(path string) {
	set := p.sheet.Set
	err := set.Save(path)
	if p.complain(err); err == nil {
		p.saved = set
		p.give(set, path)
	}
}
