package child

import (
	"stringphone/internal/backing"
	"stringphone/internal/backing/setfile"
	"stringphone/internal/command"
)

// trackActions gives the backing track's command for each action that is the track's.
var trackActions = map[command.Action]backing.Command{
	command.TrackPlay:    {Op: backing.Cue, Action: setfile.Toggle},
	command.TrackStart:   {Op: backing.Play},
	command.TrackStop:    {Op: backing.Stop},
	command.TrackRestart: {Op: backing.Cue, Action: setfile.Restart},
	command.TrackLeave:   {Op: backing.Cue, Action: setfile.Leave},
	command.TrackHurry:   {Op: backing.Cue, Action: setfile.Hurry},
	command.TrackHold:    {Op: backing.Cue, Action: setfile.Stay},
	command.TrackNext:    {Op: backing.Cue, Action: setfile.Next},
	command.TrackHalve:   {Op: backing.Cue, Action: setfile.Halve},
	command.TrackDouble:  {Op: backing.Cue, Action: setfile.Double},
}

// forTrack returns what a command asks of the backing track, if anything.
func forTrack(c command.Command) (request backing.Command, ok bool) {
	switch c.Kind {
	case command.KindSong:
		return backing.Command{Op: backing.Cue, Action: setfile.Choose, Path: c.Name}, true
	case command.KindSection:
		return backing.Command{Op: backing.Cue, Action: setfile.GoTo, Section: c.Name}, true
	}
	request, ok = trackActions[c.Action]
	return request, ok
}
