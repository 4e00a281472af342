package backing

import "stringphone/internal/backing/setfile"

// The track's level, in dB. MinLevel and below is silence. The default leaves
// a mastered song room beside the instrument under the limiter.
const (
	MinLevel     = -60.0
	MaxLevel     = 6.0
	DefaultLevel = -6.0
)

// Op is what a Command asks for. The comments name the fields that it uses.
type Op int

// The operations.
const (
	Open    Op = iota + 1 // load Path, a song or a set file, and play it once it is ready
	Eject                 // fade out and forget the set
	Play                  // start, or carry on from where Stop left off
	Stop                  // fade out and keep the position
	Seek                  // go at once to Seconds in the current song
	Select                // queue the song with index Song; while stopped, go to its start
	Level                 // set the track's level to Level dB
	Cue                   // do Action, as a bound key would; GoTo takes Section, and Choose takes Path
	Edit                  // replace the set by Set and play on; Path, if given, is where it is saved
	Learn                 // if On, report the next key or controller in Status.Heard; else give up
	Restore               // take up Set or else Path, at Song, Seconds, Level, Section, Queued, Held and On
)

// Command is a request to a Player. It is plain data, which gob can encode. The player keeps Set,
// so the sender must not change it afterwards.
type Command struct {
	Op      Op
	Path    string // for Choose, also a song's title or number
	Set     *setfile.Set
	Song    int
	Seconds float64
	Level   float64
	Action  setfile.Action
	Section string
	Queued  int // as in Status
	Held    bool
	On      bool
}
