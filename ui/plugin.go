package ui

import (
	"context"
	"errors"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"stringphone/internal/backing"
	"stringphone/internal/plugin/client"
	"stringphone/internal/plugin/protocol"
	"stringphone/internal/settings"
	"stringphone/ui/internal/control"
	"stringphone/ui/internal/look"
)

// plugin is the instrument of a window that is a plug-in's editor. Devices, MIDI learn, the demo, recording and the
// backing track belong to the host, so the window leaves out their controls, and their methods do nothing.
type plugin struct {
	*client.Client
	title  string // the host's name for this instance; it may be empty
	follow func() // runs at each frame
}

func (*plugin) Settings() settings.Settings        { return settings.Default() }
func (*plugin) Configure(func(*settings.Settings)) {}
func (*plugin) SetDemo(bool)                       {}
func (*plugin) ListDevices()                       {}
func (*plugin) TestTone()                          {}
func (*plugin) Learn(string)                       {}
func (*plugin) Calibrate(context.Context)          {}
func (*plugin) StopRecording()                     {}
func (*plugin) Track(backing.Command)              {}
func (*plugin) Record(string) error                { return errors.New("in a plug-in, the host records") }

// plugin returns the plug-in that the window edits, or nil in the desktop app.
func (w *window) plugin() *plugin {
	p, _ := w.sound.(*plugin)
	return p
}

func (w *window) isEditor() bool { return w.plugin() != nil }

// pages returns the pages that have tabs.
func (w *window) pages() []int {
	return slices.DeleteFunc(upTo(len(pageNames)-1), func(page int) bool { return page == trackPage && w.isEditor() })
}

// newPluginSettings returns an editor's Settings page.
func (w *window) newPluginSettings() fyne.Widget {
	const routing = "In Ardour, put StringPhone on a MIDI track, right-click it and choose Pin Connections. " +
		"Switch Sidechain on, click the button under it, and choose the vocal track.\n" +
		"In other hosts, choose the vocal track as the instrument's side chain, or audio input.\n" +
		"The plug-in has no howl guard, so wear headphones with a live microphone."
	option := func(slot int) control.Line {
		param := protocol.Slots[slot].Param
		return control.Labelled(param.Label, control.NewTabs(w.hub, param, look.Hands, control.Binding{
			Get: func() float64 { return w.plugin().Value(slot) },
			Set: func(value float64) { w.plugin().Set(slot, value) },
		}))
	}
	rows := []control.Line{
		option(protocol.SlotVoice), option(protocol.SlotMPE), control.Labelled("Zoom", w.newZoomPicker()),
	}
	keys := w.button("Keys and mouse…", "List the shortcuts (F1).", w.showShortcuts)
	return look.NewSketch(func(p *look.Pen, b look.Box) {
		options := drawPlainCard(p, b.Column(0, 2, gap), "Plug-in")
		control.PlaceLines(p, &options, settingLabelWidth, rows)
		placeButtons(p, &options, 1, []fyne.Widget{keys})
		help := drawPlainCard(p, b.Column(1, 2, gap), "Routing a voice")
		for paragraph := range strings.SplitSeq(routing, "\n") {
			p.Paragraph(&help, paragraph, look.Prose())
			help.CutTop(gap)
		}
	})
}
