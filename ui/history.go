package ui

import (
	"fmt"
	"slices"

	"stringphone/presets"
	"stringphone/ui/internal/control"
	"stringphone/ui/internal/session"
)

// editor is what undo, redo, save and open act on. Undo and Redo name the step, or return "" if
// there is none.
type editor interface {
	CanUndo() bool
	CanRedo() bool
	Undo() string
	Redo() string
	Save()
	SaveAs()
	ChooseAndOpen()
}

// editor returns what the present page edits: the backing track's set, or else the sound.
func (w *window) editor() editor {
	if w.page == trackPage && !w.dock.enlarged {
		return w.track
	}
	return soundEditor{w}
}

func (w *window) undo() { w.tellStep("Undid ", w.editor().Undo(), "There is nothing to undo here") }

func (w *window) redo() { w.tellStep("Redid ", w.editor().Redo(), "There is nothing to redo here") }

// tellStep names a step of the history, in place of the last one that it named.
func (w *window) tellStep(verb, step, none string) {
	w.notices.withdraw(w.toldStep)
	w.toldStep = verb + step
	if step == "" {
		w.toldStep = none
	}
	w.notices.add(w.toldStep, false)
}

// soundEditor is the editor of the sound.
type soundEditor struct{ w *window }

func (e soundEditor) CanUndo() bool  { return e.w.doc.CanUndo() }
func (e soundEditor) CanRedo() bool  { return e.w.doc.CanRedo() }
func (e soundEditor) Undo() string   { return describeStep(e.w.doc.Undo()) }
func (e soundEditor) Redo() string   { return describeStep(e.w.doc.Redo()) }
func (e soundEditor) Save()          { e.w.save() }
func (e soundEditor) SaveAs()        { e.w.saveAs() }
func (e soundEditor) ChooseAndOpen() { e.w.chooseImport() }

func describeStep(step session.Step) string {
	before, after := step.Before, step.After
	if before == nil {
		return ""
	}
	moved := slices.DeleteFunc(presets.Params(),
		func(p presets.Param) bool { return before.Get(p.ID) == after.Get(p.ID) })
	switch {
	case step.Opened:
		return fmt.Sprintf("the change from “%s” to “%s”", before.Name, after.Name)
	case step.Compared:
		return "the switch between A and B"
	case len(moved) == 1:
		p := moved[0]
		return fmt.Sprintf("the change of “%s” from %s to %s",
			targetName(p.ID), control.Readout(p, before.Get(p.ID)), control.Readout(p, after.Get(p.ID)))
	case len(moved) > 1:
		return fmt.Sprintf("the change of %d controls", len(moved))
	case before.Tuning != after.Tuning:
		return "the change of tuning"
	case before.MacroNames != after.MacroNames:
		return "the change to the macros' names"
	}
	return "the change to the routings"
}
