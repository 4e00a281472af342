package command

import "slices"

// Action is a command that takes no argument.
type Action uint8

// The actions. The engine performs those up to Unmute, and ignores the rest, which are the host's.
const (
	// Panic silences every note and the effects' tails within 50 ms, and resets the controllers.
	// It also stops the backing track, and mutes the dry voice until the next key or Unmute.
	Panic Action = iota + 1
	// ReleaseAll releases every key and pedal, and lets the notes ring out.
	ReleaseAll
	// Reset is ReleaseAll, and also returns all that MIDI can set to how it began, as a General MIDI reset does.
	Reset
	// TapTempo marks a beat. Two or more set the tempo, until the parameter tempo changes.
	TapTempo
	// Unmute lets the dry voice through again after a Panic.
	Unmute

	Latch
	Freeze
	Record
	NextPreset
	PreviousPreset
	TrackPlay
	TrackStart
	TrackStop
	TrackRestart
	TrackLeave
	TrackHurry
	TrackHold
	TrackNext
	TrackHalve
	TrackDouble
)

// NamedAction is an action that a pedal, a pad or OSC can perform.
type NamedAction struct {
	Action  Action
	Name    string // in the settings and in OSC addresses; it never changes, and no parameter has it as its ID
	Label   string // in the window
	Toggles string // the ID of the parameter that it switches on and off, if that is all it does
}

// Actions lists the actions that have names. Do not change it.
var Actions = []NamedAction{
	{Panic, "panic", "Panic", ""},
	{Unmute, "unmute", "Unmute the dry voice", ""},
	{ReleaseAll, "release-all", "Release all notes", ""},
	{Record, "record", "Start or stop recording", ""},
	{NextPreset, "next-preset", "Next preset", ""},
	{PreviousPreset, "previous-preset", "Previous preset", ""},
	{Latch, "latch", "Latch on or off", "keys.latch"},
	{Freeze, "freeze", "Freeze on or off", "formant.freeze"},
	{TapTempo, "tap-tempo", "Tap tempo", ""},
	{TrackPlay, "track-play", "Track: start or stop", ""},
	{TrackStart, "track-start", "Track: start", ""},
	{TrackStop, "track-stop", "Track: stop", ""},
	{TrackRestart, "track-restart", "Track: back to the start", ""},
	{TrackLeave, "track-leave", "Track: leave the loop", ""},
	{TrackHurry, "track-hurry", "Track: hurry", ""},
	{TrackHold, "track-hold", "Track: hold", ""},
	{TrackNext, "track-next", "Track: next song", ""},
	{TrackHalve, "track-halve", "Track: count at half the tempo", ""},
	{TrackDouble, "track-double", "Track: count at twice the tempo", ""},
}

// FindAction returns the action of a name.
func FindAction(name string) (action NamedAction, found bool) {
	i := slices.IndexFunc(Actions, func(a NamedAction) bool { return a.Name == name })
	if i < 0 {
		return NamedAction{}, false
	}
	return Actions[i], true
}

// Do performs an action.
func Do(action Action) Command { return Command{Kind: KindAction, Action: action} }
