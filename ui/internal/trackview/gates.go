package trackview

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"stringphone/internal/backing/setfile"
	"stringphone/internal/file/textfile"
	"stringphone/ui/internal/dialogs"
)

const (
	newGate       = -1  // in place of a gate's index
	modWheel      = 1   // the controller that a new gate listens to
	minLoudness   = -90 // dBFS
	maxController = 127 // of a controller's number and of its value
)

// measure is something that a gate can listen to.
type measure struct {
	setfile.Measure
	name      string
	threshold float64 // a good one to start from
}

func measures() []measure {
	return []measure{
		{setfile.Controller, "A controller, 0 to 127", 63},
		{setfile.Loudness, "Your loudness, in dBFS", -20},
		{setfile.Activity, "Your notes a second", 3},
	}
}

// gateForm edits one of the song's gates, or adds a newGate to a section.
func (p *Panel) gateForm(section string, index int) {
	const another = "Another recording"
	song, editor, measures := p.song(), p.editor(), measures()
	var swaps, measureNames []string
	for _, s := range song.Sections {
		if s.Name != section {
			swaps = append(swaps, s.Name)
		}
	}
	swaps = append(swaps, another)
	for _, m := range measures {
		measureNames = append(measureNames, m.name)
	}
	gate := setfile.Gate{
		Section: section, Start: setfile.NoStart,
		When: measures[0].Measure, Threshold: measures[0].threshold, Controller: modWheel,
	}
	swap := 0
	if index != newGate {
		gate = song.Gates[index]
		isSwap := func(name string) bool { return strings.EqualFold(name, cmp.Or(gate.Swap, another)) }
		swap = max(slices.IndexFunc(swaps, isSwap), 0)
	}

	var threshold dialogs.Number
	form := p.dialogs.NewForm("Gate at "+section, "")
	form.Choice("Swap in", swaps, func() int { return swap }, func(i int) { swap = i })
	recording := p.recordingLine(form, gate.Other, "used for “"+another+"”")
	form.Choice("When", measureNames,
		func() int { return slices.IndexFunc(measures, func(m measure) bool { return m.Measure == gate.When }) },
		func(i int) {
			gate.When = measures[i].Measure
			threshold.Set(measures[i].threshold)
		})
	sides := []string{side(false), side(true)}
	form.Choice("is", sides, func() int { return slices.Index(sides, side(gate.Below)) },
		func(i int) { gate.Below = i == 1 })
	threshold = form.Number("Threshold", gate.Threshold, true, dialogs.Limits{Low: minLoudness, High: maxController})
	controller := form.Number("Controller number", float64(gate.Controller), true,
		dialogs.Limits{High: maxController, Whole: true})
	form.Show("Apply", func() error {
		edited := gate
		edited.Threshold, edited.Controller = threshold.Value(), int(controller.Value())
		edited.Swap, edited.Other = swaps[swap], setfile.Recording{}
		if swap == len(swaps)-1 {
			edited.Swap, edited.Other = "", recording()
		}
		return editor.try(func(_ *setfile.Set, s *setfile.Song) {
			if index != newGate && index < len(s.Gates) {
				s.Gates[index] = edited
			} else {
				s.Gates = append(s.Gates, edited)
			}
		})
	})
}

func side(below bool) string {
	if below {
		return "below"
	}
	return "above"
}

func describeGate(g setfile.Gate) string {
	when := string(g.When)
	if g.When == setfile.Controller {
		when = setfile.Trigger{Controller: true, Number: g.Controller}.String()
	}
	swap := cmp.Or(g.Swap, g.Other.Title())
	return textfile.Printable(fmt.Sprintf("%s if %s %s %g", swap, when, side(g.Below), g.Threshold))
}
