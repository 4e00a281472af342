package ui

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"stringphone/presets"
	"stringphone/ui/internal/control"
	"stringphone/ui/internal/look"
)

const (
	routeLine      = 36   // the height of each line of a routing
	routeDepth     = 0.5  // of a new routing
	routeSmoothing = 0.02 // s
)

// routeTable is the preset's routings, a row each.
type routeTable struct {
	look.Sketch
	control.Scroller
}

// newRoutingPage returns the Routing page.
func (w *window) newRoutingPage() fyne.Widget {
	var rows []fyne.Widget
	var detailed bool
	detail := control.NewSwitch(w.hub, "Also show each routing's smoothing, centre, side and second source.",
		"Brief", "Details", func() bool { return detailed }, func(on bool) { detailed = on })
	table := &routeTable{Scroller: control.Scroller{Moved: w.changed}}
	table.Init(table, func(p *look.Pen, b look.Box) {
		count, routeHeight := len(w.doc.Preset().Routes), float32(routeLine)
		if detailed {
			routeHeight = 2*routeLine + gap
		}
		if w.routeAdded {
			table.Reveal(count-1, int(b.H/routeHeight))
			w.routeAdded = false
		}
		for len(rows) < count {
			rows = append(rows, w.newRouteRow(len(rows)))
		}
		rows = rows[:count]
		first, end := table.VisibleRows(p, &b, count, routeHeight)
		for _, row := range rows[first:end] {
			p.Place(row, b.CutTop(routeHeight))
		}
	})
	add := w.button("Add a routing", "Or right-click any slider, and choose Route from.",
		func() { w.addRoute("voice.level", "reverb.mix") })
	add.Icon = theme.ContentAddIcon()
	sources := w.newSourcesColumn()
	return look.NewSketch(func(p *look.Pen, b look.Box) {
		p.Place(sources, b.CutRight(max(0.27*b.W, 280)))
		b.CutRight(gap)
		beside, body := drawCard(p, b, "Routings", look.Bright)
		p.Place(detail, beside.CutRight(detail.Width()).Inset(0, 3))
		b = body.Inset(gap+1, cardMargin)
		line := b.CutBottom(buttonHeight)
		p.Place(add, line.CutLeft(add.Width()))
		const note = "They are saved with the preset. A pink mark on a slider shows their effect."
		p.Text(line.Inset(2*gap, 0), note, look.Font(look.Small, look.Faint))
		if len(w.doc.Preset().Routes) == 0 {
			b = b.Centred(440, 80)
			const invitation = "This sound has no routings yet. A routing lets your voice or a MIDI control " +
				"move a slider: sing louder for more reverb, or higher for brighter strings."
			p.Paragraph(&b, invitation, look.Prose().Centre())
			return
		}
		p.Place(table, b)
	})
}

func (w *window) addRoute(source, target string) {
	depth := routeDepth
	if param := parameter(target); param.Choices != nil {
		depth = 1 - 2*w.doc.Preset().Get(target) // enough to flip it
	} else if param.Position(w.doc.Preset().Get(target)) > 1-routeDepth/2 {
		depth = -routeDepth // there is no room above
	}
	route := presets.Route{Source: source, Target: target, Depth: depth, Smoothing: routeSmoothing}
	if strings.HasPrefix(source, "macro.") {
		route.Centre = w.doc.Preset().Get(source) // so that the sound stays as it is until the macro moves
	}
	w.edit("", func(p *presets.Preset) {
		p.Routes = append(p.Routes, route)
	})
	w.routeAdded = true
	w.showPage(routingPage)
}

func (w *window) newRouteRow(i int) fyne.Widget {
	// An undo can take a row away while its menu is open or its slider is held.
	route := func() (r presets.Route) {
		if routes := w.doc.Preset().Routes; i < len(routes) {
			r = routes[i]
		}
		return r
	}
	change := func(gesture string, edit func(*presets.Preset)) {
		if route().Target != "" {
			w.edit(gesture, edit)
		}
	}
	slider := func(field func(*presets.Route) *float64, param presets.Param) fyne.Widget {
		return control.NewSlider(w.hub, param, look.Routed, control.Binding{
			Get: func() float64 { return *field(new(route())) },
			Set: func(value float64) {
				change(fmt.Sprint(param.Label, i), func(p *presets.Preset) { *field(&p.Routes[i]) = value })
			},
			Done: w.doc.Done,
		})
	}
	chooseSource := func(name string) { change("", func(p *presets.Preset) { p.Routes[i].Source = name }) }
	source := control.NewPicker(w.hub, "What does the moving.", func() string { return w.describeSource(route()) },
		func() []*fyne.MenuItem { return sourceMenu(route().Source, chooseSource) })
	chooseTarget := func(id string) { change("", func(p *presets.Preset) { p.Routes[i].Target = id }) }
	target := control.NewPicker(w.hub, "What is moved.", func() string { return targetName(route().Target) },
		func() []*fyne.MenuItem { return w.targetMenu(route().Target, chooseTarget) })
	depth := slider(func(r *presets.Route) *float64 { return &r.Depth }, presets.Param{
		Label: "Depth", Min: -1, Max: 1, Taper: presets.Linear,
		Help: "How much of the slider's travel the source covers; below 0 it moves it down.",
	})
	smoothing := slider(func(r *presets.Route) *float64 { return &r.Smoothing }, presets.Param{
		Label: "Smoothing", Unit: "s", Max: 10, Default: routeSmoothing, Taper: presets.Cubic,
		Help: "How slowly it follows the source.",
	})
	centre := slider(func(r *presets.Route) *float64 { return &r.Centre }, presets.Param{
		Label: "Centre", Max: 1, Taper: presets.Linear,
		Help: "The value of the source that leaves the slider alone. At 0.5 an LFO moves it both ways.",
	})
	sides := []string{presets.BothSides: "Both sides", presets.Above: "Above centre", presets.Below: "Below centre"}
	chooseSide := func(side int) { change("", func(p *presets.Preset) { p.Routes[i].Side = presets.Side(side) }) }
	side := control.NewPicker(w.hub, "Where the source acts.", func() string { return sides[route().Side] },
		func() []*fyne.MenuItem { return control.Choices(sides, int(route().Side), chooseSide) })
	chooseVia := func(name string) { change("", func(p *presets.Preset) { p.Routes[i].Via = name }) }
	via := control.NewPicker(w.hub, "A second source, which scales the depth.",
		func() string { return "Via: " + sourceName(cmp.Or(route().Via, "none")) },
		func() []*fyne.MenuItem {
			none := control.Choice("None", route().Via == "", func() { chooseVia("") })
			return append([]*fyne.MenuItem{none}, sourceMenu(route().Via, chooseVia)...)
		})
	remove := w.iconButton(theme.DeleteIcon(), "Remove this routing.", func() {
		change("", func(p *presets.Preset) { p.Routes = slices.Delete(p.Routes, i, i+1) })
	})
	return look.NewSketch(func(p *look.Pen, b look.Box) {
		line := b.CutTop(routeLine).Centred(b.W, buttonHeight)
		p.Place(remove, line.CutRight(buttonHeight))
		unit := line.W / 100
		p.Place(source, line.CutLeft(25*unit))
		p.Icon(line.CutLeft(4*unit).Centred(16, 16), theme.NavigateNextIcon(), theme.ColorNamePlaceHolder)
		p.Place(target, line.CutLeft(31*unit))
		p.Place(depth, line.CutLeft(22*unit).Inset(gap/2, -2))
		p.Text(line, w.routeEffect(route().Target), look.Font(look.Small, look.Routed))
		if b.H < routeLine {
			return
		}
		line = b.CutTop(buttonHeight)
		p.Place(via, line.CutLeft(25*unit))
		line.CutLeft(4 * unit)
		p.Place(side, line.CutLeft(31*unit))
		p.Place(centre, line.CutLeft(22*unit).Inset(gap/2, -2))
		p.Place(smoothing, line.Inset(gap/2, -2))
		p.Fill(b.Centred(b.W, 1), 0, look.Raised)
	})
}

// routeEffect says where routings have put a parameter, coarsely enough to be read as it moves.
func (w *window) routeEffect(id string) string {
	param := parameter(id)
	value, routed := w.feed.Routed(id)
	switch {
	case !param.AppliesTo(w.doc.Preset().Model()):
		return "not this model"
	case !routed:
		return ""
	}
	const steps = 100
	return "now " + control.Readout(param, param.At(float64(int(param.Position(value)*steps+0.5))/steps))
}

// describeSource names what moves a routing's target. A macro has the preset's name for it.
func (w *window) describeSource(r presets.Route) string {
	name := sourceName(r.Source)
	if i := slices.Index(macroIDs, r.Source); i >= 0 && w.doc.Preset().MacroNames[i] != "" {
		name = strings.TrimPrefix(name, "Macro ") + ": " + w.doc.Preset().MacroNames[i]
	}
	if r.Via != "" {
		name += " × " + sourceName(r.Via)
	}
	return name
}

func sourceName(source string) string {
	if number, ok := strings.CutPrefix(source, "cc"); ok {
		return "CC " + number
	}
	if strings.HasPrefix(source, "macro.") {
		return parameter(source).Label
	}
	return look.Capital(strings.NewReplacer(".", " ", "modwheel", "mod wheel", "lfo", "LFO ").Replace(source))
}

func sourceMenu(chosen string, choose func(source string)) []*fyne.MenuItem {
	var named, numbered, groups []*fyne.MenuItem
	for _, source := range presets.Sources() {
		item := control.Choice(sourceName(source), source == chosen, func() { choose(source) })
		if strings.HasPrefix(source, "cc") {
			numbered = append(numbered, item)
		} else {
			named = append(named, item)
		}
	}
	for group := range slices.Chunk(numbered, 10) {
		groups = append(groups, control.Submenu(group[0].Label+" to "+group[len(group)-1].Label, group))
	}
	return append(named, control.Submenu("Controller", groups))
}

func (w *window) targetMenu(chosen string, choose func(id string)) (menu []*fyne.MenuItem) {
	for _, s := range sections() {
		var items []*fyne.MenuItem
		for _, param := range s.params() {
			if param.Routable() && param.AppliesTo(w.doc.Preset().Model()) {
				items = append(items, control.Choice(param.Label, param.ID == chosen, func() { choose(param.ID) }))
			}
		}
		if len(items) > 0 {
			menu = append(menu, control.Submenu(s.title, items))
		}
	}
	return menu
}
