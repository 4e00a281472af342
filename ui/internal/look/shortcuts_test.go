package look

import (
	"testing"

	"fyne.io/fyne/v2"
)

func TestHelpNamesTheSystemsModifier(t *testing.T) {
	const help = "Undo, redo (Ctrl+Z, Ctrl+Y)."
	if got := Shortcuts(help, fyne.KeyModifierSuper); got != "Undo, redo (Cmd+Z, Cmd+Y)." {
		t.Errorf("on macOS it is %q", got)
	}
	if got := Shortcuts(help, fyne.KeyModifierControl); got != help {
		t.Errorf("elsewhere it is %q", got)
	}
}
