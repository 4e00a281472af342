package ui

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"stringphone/internal/command"
	"stringphone/internal/settings"
	"stringphone/presets"
	"stringphone/ui/internal/control"
	"stringphone/ui/internal/look"
)

// bind ties a control to a parameter of the sound.
func (w *window) bind(param presets.Param) control.Binding {
	binding := control.Binding{
		Get:    func() float64 { return w.doc.Preset().Get(param.ID) },
		Set:    func(value float64) { w.doc.Set(param.ID, value) },
		Done:   w.doc.Done,
		Saved:  func() float64 { return w.doc.SavedValue(param) },
		Name:   func() string { return w.doc.Preset().Label(param) },
		Routed: func() (float64, bool) { return w.feed.Routed(param.ID) },
	}
	if enabler, ok := enablingParam(param.ID); ok {
		binding.Inactive = func() bool {
			_, routed := w.feed.Routed(enabler.ID)
			return !routed && w.doc.Preset().Get(enabler.ID) == enabler.Min
		}
	}
	binding.Menu = func() (items []*fyne.MenuItem) {
		if param.Routable() {
			route := func(source string) { w.addRoute(source, param.ID) }
			items = append(items, control.Submenu("Route from", sourceMenu("", route)))
		}
		if slices.Contains(macroIDs, param.ID) {
			items = append(items, w.macroMenu(param.ID)...)
		}
		return items
	}
	return w.withMIDILearn(param.ID, binding)
}

// enablingParam returns the parameter that, at its minimum, leaves the given one with no effect.
func enablingParam(id string) (presets.Param, bool) {
	prefix, _, _ := strings.Cut(id, ".")
	enabler, ok := map[string]string{
		"exciter": "exciter.mic", "body": "body.amount", "formant": "formant.mix",
		"wah": "wah.mix", "comp": "comp.ratio", "reverb": "reverb.mix",
		"filter": "filter.mode", "chorus": "chorus.mix", "delay": "delay.mix", "space": "space.mode",
		"follow": "keys.follow", "arp": "arp.mode",
	}[prefix]
	if !ok || id == enabler || id == "comp.makeup" || id == "exciter.pluck" {
		return presets.Param{}, false
	}
	return parameter(enabler), true
}

// withMIDILearn adds MIDI learn to the binding of a parameter or the master volume.
func (w *window) withMIDILearn(id string, binding control.Binding) control.Binding {
	if w.isEditor() {
		return binding
	}
	binding.Badge = func() string {
		if w.status.Learning == id {
			return "Turn a knob…"
		}
		return ""
	}
	binding.Learned = func() bool {
		_, ok := w.machine.MIDI.Binding(id)
		return ok
	}
	more := binding.Menu
	binding.Menu = func() []*fyne.MenuItem {
		items := []*fyne.MenuItem{fyne.NewMenuItem("MIDI learn", func() { w.sound.Learn(id) })}
		if knob, ok := w.machine.MIDI.Binding(id); ok {
			items = append(items, fyne.NewMenuItem("Forget "+knobName(knob), func() { w.unbind(id) }))
		}
		if more != nil {
			items = append(items, more()...)
		}
		return items
	}
	return binding
}

func (w *window) unbind(id string) { w.configure(func(s *settings.Settings) { s.MIDI.Unbind(id) }) }

// targetName returns a parameter's label with its section or model in front, or names the master
// volume or an action.
func targetName(id string) string {
	if id == settings.Master {
		return "Master volume"
	}
	if action, ok := command.FindAction(id); ok {
		return action.Label
	}
	prefix, _, _ := strings.Cut(id, ".")
	param := parameter(id)
	if len(param.Models) == 1 && param.Models[0] == prefix {
		return look.Capital(prefix) + ": " + param.Label
	}
	for _, s := range sections() {
		if s.contains(id) {
			return s.title + ": " + param.Label
		}
	}
	return id
}
