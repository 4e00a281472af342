// Package command is the one vocabulary in which the instrument is controlled.
// A source of control, such as the window, a MIDI port or a DAW, turns its input
// into commands, and a host gives them to the engine. It makes no sound.
package command

import (
	"slices"

	"stringphone/midiin"
	"stringphone/presets"
)

// Command is one instruction to the engine. It is a small comparable value, and
// gob can encode all of it. Kind says which of the other fields count. The zero
// value does nothing.
type Command struct {
	Kind      Kind
	Message   midiin.Message
	Touch     Touch // with a note-on or a key pressure
	Action    Action
	Param     int     // an index in presets.Params
	Value     float64 // in the parameter's own unit
	Sound     *Sound
	Transport Transport
	Name      string // of a preset, a section or a song
	Setup     Setup
	Sync      Sync
}

// Kind says what a Command does.
type Kind uint8

// The kinds of command. Each has a constructor; that of KindSync is MIDI.
const (
	KindMIDI Kind = iota + 1
	KindParam
	KindPreset
	KindAction
	KindTransport
	KindOpen
	KindSetup
	KindSync
	KindSection
	KindSong
)

// Transport is a tempo and a position in musical time.
type Transport struct {
	Tempo   float64 // beats per minute; 0 if no source has given one
	Beat    float64 // beats since the start of the song; negative during a count-in
	Playing bool    // Beat advances
}

// MIDI plays a channel message: a note, a controller, a pressure or a bend. Of the system
// messages, those that keep time give a command of KindSync, a system reset gives Reset, and the
// rest do nothing. SysEx decodes system exclusive messages.
func MIDI(m midiin.Message) Command {
	if m.Kind() == midiin.System {
		return system(m)
	}
	return Command{Kind: KindMIDI, Message: m}
}

// Touch is what a source that is finer than MIDI gives one note, on top of its channel's wheels and controllers.
// The zero value changes nothing.
type Touch struct {
	Bend         float64 // semitones
	Pressure     float64 // 0 to 1
	Speed, Force float64 // -1 to 1, over the ranges of CCSpeed and CCForce
}

// Touched is MIDI for a note-on or a key pressure, which also sets that key's touch. Its numbers must be finite.
func Touched(m midiin.Message, t Touch) Command { return Command{Kind: KindMIDI, Message: m, Touch: t} }

// Set changes the parameter at an index from ParamIndex. The engine clamps the
// value to the parameter's range, and ignores NaN and an unknown index.
func Set(param int, value float64) Command {
	return Command{Kind: KindParam, Param: param, Value: value}
}

// Load changes to another preset without a click. Held notes carry on.
func Load(sound *Sound) Command { return Command{Kind: KindPreset, Sound: sound} }

// Open asks for the preset of a name. The engine ignores it: the host that has
// the library opens the preset, and gives it to the sound's owner.
func Open(name string) Command { return Command{Kind: KindOpen, Name: name} }

// GoTo asks the host to take the backing track to the section of a name. The engine ignores it.
func GoTo(section string) Command { return Command{Kind: KindSection, Name: section} }

// Choose asks the host to queue the backing track's song of a title, or of a number from 1. The engine ignores it.
func Choose(song string) Command { return Command{Kind: KindSong, Name: song} }

// SetTransport changes the tempo and the position. The engine ignores a
// negative tempo, and numbers that are not finite.
func SetTransport(t Transport) Command { return Command{Kind: KindTransport, Transport: t} }

// ParamIndex returns a parameter's index in presets.Params. It allocates, so call
// it once and keep the result. An index may change between releases; an ID never does.
func ParamIndex(id string) (int, error) {
	param, err := presets.Lookup(id)
	return slices.IndexFunc(presets.Params(), func(p presets.Param) bool { return p.ID == param.ID }), err
}

// The controllers that the playing surfaces send, so that a recorded MIDI file
// repeats a gesture. MIDI leaves 102 to 106 undefined. Each acts on its channel.
const (
	CCLegato = 68  // from 64 up, a new key takes over the last held note without a new attack
	CCSpeed  = 102 // scales the speed of a bow, rub, roll or scratch: 0 is still, 64 as set, 127 twice that
	CCForce  = 103 // shifts the presets.RoleForce slider: 64 is as set, 0 and 127 are half its travel away
	CCPoint  = 104 // sets the presets.RolePoint slider: 1 to 127 cover its travel, and 0 is as set
	CCAction = 105 // picks the presets.RoleAction choice for the next key, counting from 1; 0 is as set
	CCDetune = 106 // detunes the next key alone, in cents from 64
)
