// Package link declares what crosses the pipes between the client and the
// engine's process. Both ends are the same program, and speak gob.
package link

import (
	"context"
	"time"

	"stringphone/internal/backing"
	"stringphone/internal/command"
	"stringphone/internal/device/audio"
	"stringphone/internal/device/patch"
	"stringphone/internal/device/ports"
	"stringphone/internal/howl"
	"stringphone/internal/settings"
	"stringphone/internal/telemetry"
	"stringphone/midiin"
)

// Subcommand starts the child.
const Subcommand = "engine"

// Op is what a Request asks for. The comments name the fields that it uses.
type Op int

// The first request is one of the first four. All but Start get one report, and
// the child exits. After Start comes a Do that loads the sound.
const (
	Start      Op = iota + 1 // Launch, Settings; On records from the first frame
	List                     // Settings; answer with Devices
	FindOutput               // Settings; answer with Exit, which is Found if it opens
	FindMic                  // likewise
	Do                       // Command
	Demo                     // On
	Configure                // Settings, except Audio and Master
	Learn                    // ID
	Listen                   // On: mute the output and report the microphone
	Record                   // On: report the output
	Track                    // Track
	TestTone                 // no field
)

// Request goes from the client to the child.
type Request struct {
	Op       Op
	Launch   *Launch
	Settings *settings.Settings
	Command  command.Command
	ID       string
	On       bool
	Track    *backing.Command
}

// Launch is what stays the same for the life of a child.
type Launch struct {
	Input     string // a sound file in place of the microphone
	Fallback  bool   // use the default devices if the chosen output is missing
	Telemetry bool
	Patch     patch.Patch // to restore under JACK or PipeWire
}

// Report goes from the child to the client: 30 times a second while anything
// changes, and at least every Heartbeat.
type Report struct {
	State     State
	Telemetry *telemetry.Telemetry
	Track     *backing.Status // what has changed; see Status.Since
	Devices   *Devices        // in the first report, those that the child can see
	Patch     *patch.Patch    // if it has changed
	Notices   []Notice

	Commands []command.Command // that sources in the child gave, apart from MIDI and its clock
	Loads    int               // the presets that the child had received by then
	Learned  *settings.Binding

	Played    []Played
	Take      []float32 // interleaved stereo
	TakeFrame int64     // frames reported in Take before this one
	Mic       []float32

	Exit string // why the child is about to end
}

// TakeChannels is how many channels Report.Take interleaves.
const TakeChannels = 2

// Found is the Exit of a child that has seen the device that it was looking for.
const Found = "an audio device was found"

// Heartbeat is the longest time between the reports of a healthy child.
const Heartbeat = 250 * time.Millisecond

// Sleep paces the loops at both ends. It reports whether d passed before ctx ended.
func Sleep(ctx context.Context, d time.Duration) bool {
	select {
	case <-time.After(d):
		return true
	case <-ctx.Done():
		return false
	}
}

// State is the part of a report that is always there.
type State struct {
	audio.Stream
	FellBack  bool // the defaults stand in for the chosen devices
	Load      float64
	Dropouts  int
	MicSilent bool
	Guard     howl.Status
	Demo      bool
	MIDIPorts string
	MIDICount int
}

// Played is a message that reached the engine. Every kind of reset is a system reset.
type Played struct {
	Frame int64 // on the count of TakeFrame, which stands still between takes
	midiin.Message
	Demo bool
}

// Notice is something to tell the player, as whole sentences.
type Notice struct {
	Text    string
	Problem bool // something went wrong, rather than came right
}

// Devices lists what is connected.
type Devices struct {
	Audio []audio.Device `json:"audio"`
	MIDI  []ports.Port   `json:"midi"`
	Notes []string       `json:"notes"` // why something is absent from the lists
}
