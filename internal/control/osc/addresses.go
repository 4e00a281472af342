package osc

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"path"
	"slices"
	"strconv"
	"strings"

	"stringphone/internal/command"
	"stringphone/internal/control"
	"stringphone/internal/settings"
	"stringphone/midiin"
)

// dispatch acts on one message, or says what is wrong with it.
func (s *source) dispatch(r received) error {
	group, name, _ := strings.Cut(strings.ToLower(r.address[1:]), "/")
	switch {
	case group == "note":
		return s.note(r, name)
	case group == "param":
		return s.params(r, name)
	case group == "action":
		return s.action(r, name)
	case group == "cc":
		return s.controller(r, name)
	case group == "preset" && name == "":
		return s.named(r, command.Open)
	case group == "track" && name == "section":
		return s.named(r, command.GoTo)
	case group == "track" && name == "song":
		return s.song(r)
	}
	return errUnknown
}

var errUnknown = errors.New("there is no such address")

// numbers returns a message's arguments, if they are from least to most numbers.
func (m message) numbers(least, most int) (values []float64, ok bool) {
	for _, a := range m.args {
		if a.isText {
			return nil, false
		}
		values = append(values, a.number)
	}
	return values, len(values) >= least && len(values) <= most
}

func unit(value float64) float64 { return min(max(value, 0), 1) }

// sevenBits maps 0 to 1 onto a MIDI value.
func sevenBits(value float64) byte { return byte(math.Round(unit(value) * highestValue)) }

// params sets or reports every parameter whose ID fits a pattern.
func (s *source) params(r received, pattern string) error {
	const longestPattern = 64
	if param := control.Index(pattern); param >= 0 {
		return s.param(r, param)
	}
	if len(pattern) > longestPattern || !strings.ContainsAny(pattern, "*?[") {
		return errors.New("there is no such parameter; 'stringphone params' lists them")
	}
	var problem error
	found := false
	for param, p := range control.Params {
		if fits, _ := path.Match(strings.ReplaceAll(pattern, "[!", "[^"), p.ID); fits {
			found, problem = true, cmp.Or(problem, s.param(r, param))
		}
	}
	if !found {
		return errors.New("no parameter fits the pattern")
	}
	return problem
}

func (s *source) param(r received, param int) (err error) {
	p := control.Params[param]
	if len(r.args) == 0 {
		s.report(r, param)
		return nil
	}
	value := r.args[0].number
	if r.args[0].isText {
		value, err = p.Parse(fmt.Sprintf("%.60s", r.args[0].text))
	}
	switch {
	case err != nil:
		return err
	case len(r.args) > 1:
		return errors.New("it takes one value")
	case s.afford(&s.light):
		delete(s.late, param)
		s.do(command.Set(param, value))
	default:
		s.late[param] = value
	}
	return nil
}

func (s *source) report(r received, param int) {
	if !s.afford(&s.light) {
		return
	}
	p, value := control.Params[param], argument{number: s.instrument.Value(param)}
	if p.Choices != nil {
		value = argument{text: p.Format(value.number), isText: true}
	}
	s.reply(r.from, message{address: "/param/" + p.ID, args: []argument{value}}.marshal())
}

func (s *source) action(r received, name string) error {
	action, found := command.FindAction(name)
	switch {
	case !found:
		return errors.New("there is no such action")
	case slices.Equal(r.args, []argument{{number: 0}}): // a tablet's button sends 0 when it is let go
	case action.Action == command.Panic || action.Action == command.ReleaseAll:
		s.releaseAll()
		// No flood of other messages may keep these two out.
		if s.afford(&s.urgent) {
			control.Perform(s.instrument, s.now, action)
		}
	case s.afford(&s.heavy):
		control.Perform(s.instrument, s.now, action)
	}
	return nil
}

// controller sets a MIDI controller, which may be a pedal, a route's source or the condition of a track's gate.
func (s *source) controller(r received, name string) error {
	number, err := strconv.ParseUint(name, 10, 8)
	if err != nil || number > settings.MaxController {
		return fmt.Errorf("the controllers are /cc/0 to /cc/%d", settings.MaxController)
	}
	values, ok := r.numbers(1, 1)
	if !ok {
		return errors.New("it takes one number, from 0 to 1")
	}
	m := midiin.ControlChange.On(firstChannel, byte(number), sevenBits(values[0]))
	liftsPedal := m.Data2 == 0 && s.pedals.PedalDown(firstChannel, m.Data1)
	if liftsPedal || s.afford(&s.light) {
		s.pedals.Follow(m)
		s.do(command.MIDI(m))
	}
	return nil
}

// song queues a song of the backing track, by its title or its number.
func (s *source) song(r received) error {
	if values, ok := r.numbers(1, 1); ok {
		if values[0] == 0 { // a tablet's button sends 0 when it is let go
			return nil
		}
		r.args = []argument{{text: fmt.Sprint(values[0]), isText: true}}
	}
	return s.named(r, command.Choose)
}

// named gives the instrument the command for the name of a preset, a section or a song.
func (s *source) named(r received, commandFor func(name string) command.Command) error {
	const longestName = 256 // bytes
	if len(r.args) != 1 || r.args[0].text == "" || len(r.args[0].text) > longestName {
		return errors.New("it takes one name")
	}
	if s.afford(&s.heavy) {
		s.do(commandFor(r.args[0].text))
	}
	return nil
}
