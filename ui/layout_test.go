package ui

import (
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"

	"stringphone/presets"
	"stringphone/ui/internal/look"
)

func TestEveryParameterBelongsToOneSection(t *testing.T) {
	for _, param := range presets.Params() {
		homes := slices.DeleteFunc(sections(), func(s section) bool { return !s.contains(param.ID) })
		if len(homes) != 1 {
			t.Errorf("%s is in %d sections: give its prefix to one in chain()", param.ID, len(homes))
		}
	}
}

func TestEachModelShowsItsOwnControlsWhole(t *testing.T) {
	r := newRig(t)
	sizes := []fyne.Size{r.root.Minimum, {Width: defaultWidth, Height: defaultHeight}, {Width: 1920, Height: 1080}}
	for _, size := range sizes {
		r.frame.Resize(size)
		for i, model := range parameter("model").Choices {
			r.doc.Set("model", float64(i))
			var want, got []string
			for _, param := range presets.Params() {
				if param.AppliesTo(model) && param.ID != "model" {
					want = append(want, param.Label)
				}
			}
			gather := func(object fyne.CanvasObject, b look.Box) {
				cell, ok := object.(interface {
					Label() string
					fyne.Scrollable
				})
				if !ok || slices.Contains([]string{"", "Master", "Model"}, cell.Label()) {
					return
				}
				got = append(got, cell.Label())
				if b.X < 0 || b.Y < 0 || b.X+b.W > size.Width || b.Y+b.H > size.Height || b.H < 24 {
					t.Errorf("%s at %v: %s lies at %v", model, size, cell.Label(), b)
				}
			}
			for _, page := range []int{notesPage, effectsPage} {
				r.showPage(page)
				r.walk(gather)
				for _, param := range keysSection().params() { // the dock is on every page
					if i := slices.Index(got, param.Label); i >= 0 {
						got = slices.Delete(got, i, i+1)
					}
				}
			}
			r.showPage(soundPage)
			r.walk(gather)
			slices.Sort(want)
			if !slices.Equal(slices.Sorted(slices.Values(got)), want) {
				t.Errorf("%s shows %q, want %q", model, got, want)
			}
			for _, text := range r.texts() {
				if strings.HasSuffix(text, "…") && !strings.HasPrefix(text, "Learn from the microphone") {
					t.Errorf("%s at %v: %q is cut short", model, size, text)
				}
			}
		}
	}
}
