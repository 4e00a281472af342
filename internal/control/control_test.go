package control

import (
	"strings"
	"testing"

	"stringphone/internal/command"
)

func TestActionsHaveNamesOfTheirOwnAndToggleRealSwitches(t *testing.T) {
	for _, action := range command.Actions {
		if found, _ := command.FindAction(action.Name); found != action || Index(action.Name) >= 0 {
			t.Errorf("the name %q stands for two things", action.Name)
		}
		if param := Index(action.Toggles); action.Toggles != "" && (param < 0 || len(Params[param].Choices) != 2) {
			t.Errorf("%s toggles %q, which is not a switch", action.Name, action.Toggles)
		}
	}
}

func TestSteppingThroughASet(t *testing.T) {
	set := strings.Fields("a b a missing c")
	walk := func(current string, directions ...int) (path string) {
		var s Stepper
		for _, direction := range directions {
			s.Step(set, direction, func(name string) bool { return name == current }, func(name string) bool {
				if name != "missing" {
					current, path = name, path+name
				}
				return name != "missing"
			})
		}
		return path
	}
	for want, got := range map[string]string{
		"abaca": walk("other", 1, 1, 1, 1, 1), "cabac": walk("other", -1, -1, -1, -1, -1), "aca": walk("b", 1, 1, -1),
	} {
		if got != want {
			t.Errorf("it opened %s, want %s", got, want)
		}
	}
	new(Stepper).Step(nil, 1, nil, nil)
}
