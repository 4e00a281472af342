package look

import (
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
)

// Capital returns text with its first letter, if ASCII, in upper case.
func Capital(text string) string {
	if text == "" || text[0] < 'a' || text[0] > 'z' {
		return text
	}
	return strings.ToUpper(text[:1]) + text[1:]
}

// Sentence gives a message, such as an error's, a capital and a full stop.
// One that starts with a file's name or a parameter's ID keeps its case.
func Sentence(text string) string {
	text = strings.TrimSpace(text)
	if text == "" {
		return ""
	}
	if first, _, _ := strings.Cut(text, " "); !strings.ContainsAny(first, "./") {
		text = Capital(text)
	}
	if !strings.ContainsAny(text[len(text)-1:], ".?!") && !strings.HasSuffix(text, "…") {
		text += "."
	}
	return text
}

// Shortcuts rewrites the shortcuts in a text for the system's modifier key, which on macOS is Cmd.
func Shortcuts(text string, modifier fyne.KeyModifier) string {
	if modifier == fyne.KeyModifierSuper {
		return strings.ReplaceAll(text, "Ctrl+", "Cmd+")
	}
	return text
}

// Clock writes a time as minutes and seconds.
func Clock(seconds float64) string { return fmt.Sprintf("%d:%02d", int(seconds)/60, int(seconds)%60) }
