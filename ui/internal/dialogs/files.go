package dialogs

import (
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/storage"
)

const chooserWidth, chooserHeight = 820, 540

// ChooseFile asks for an existing file, starting in a folder unless that is "".
func (h *Host) ChooseFile(title, folder string, extensions []string, take func(path string)) {
	chooser := dialog.NewFileOpen(func(file fyne.URIReadCloser, err error) {
		if file != nil && err == nil {
			err = file.Close()
		}
		if file != nil && err == nil {
			take(filepath.FromSlash(file.URI().Path()))
		}
		h.Hub.Complain(err)
		h.Hub.Changed()
	}, h.Window)
	chooser.SetFilter(storage.NewExtensionFileFilter(extensions))
	if folder != "" {
		if start, err := storage.ListerForURI(storage.NewFileURI(folder)); err == nil {
			chooser.SetLocation(start)
		}
	}
	h.showChooser(chooser, title)
}

// ChooseFolder asks for an existing folder.
func (h *Host) ChooseFolder(title string, take func(path string)) {
	h.showChooser(dialog.NewFolderOpen(func(folder fyne.ListableURI, err error) {
		if folder != nil && err == nil {
			take(filepath.FromSlash(folder.Path()))
		}
		h.Hub.Complain(err)
		h.Hub.Changed()
	}, h.Window), title)
}

func (h *Host) showChooser(chooser *dialog.FileDialog, title string) {
	// Fyne logs the lack of a preferences file, and of a Videos folder.
	defer log.SetOutput(log.Writer())
	log.SetOutput(io.Discard)
	chooser.SetTitleText(title)
	chooser.SetView(dialog.ListView)
	chooser.Show()
	chooser.Resize(fyne.NewSize(chooserWidth, chooserHeight).Min(h.Window.Canvas().Size()))
}

// ShowSave shows the form with lines for a file's name and folder, filled in from a suggested path,
// and gives accept an absolute path with the same extension. It replaces Fyne's save dialog, which
// empties a file before anything is written.
func (f *Form) ShowSave(verb, suggested string, accept func(path string) error) {
	name := f.Field("File", filepath.Base(suggested), "")
	browse := func(take func(string)) { f.host.ChooseFolder(f.title, take) }
	folder := f.Path("Folder", filepath.Dir(suggested), "", browse)
	f.Show(verb, func() error {
		file := strings.TrimSpace(name.Text)
		if file == "" {
			return errors.New("give the file a name")
		}
		if extension := filepath.Ext(suggested); !strings.EqualFold(filepath.Ext(file), extension) {
			file += extension
		}
		path, err := filepath.Abs(filepath.Join(folder.Text, file))
		if err != nil {
			return err
		}
		return accept(path)
	})
}

// ConfirmOverwrite calls write at once if path does not exist, and returns its error. Otherwise it
// asks first, with any other answers, and shows a later error as a notice.
func (h *Host) ConfirmOverwrite(path string, write func() error, others ...Answer) error {
	if _, err := os.Lstat(path); err != nil {
		return write()
	}
	replace := Answer{"Replace", func() { h.Hub.Complain(write()) }}
	text := "A file of that name is already in " + filepath.Dir(path) + "."
	h.Ask(fmt.Sprintf("Replace “%s”?", filepath.Base(path)), text,
		append([]Answer{replace}, others...)...)
	return nil
}
