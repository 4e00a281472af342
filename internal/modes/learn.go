// Package modes finds how a struck object rings, from recordings of it.
package modes

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"stringphone/internal/dsp"
	"stringphone/presets"
)

// MaxRecordings is the most strike points that an object can have.
const MaxRecordings = 16

// maxModes is the most modes that an object can have.
const maxModes = 32

// Why a recording gives no object.
var (
	errSilent    = errors.New("the recording is silent; check the microphone, and tap close to it")
	errNoRinging = errors.New("no ringing modes found; strike something that rings, such as a mug or a glass, " +
		"and let it die away in a quiet room")
)

// Recording is the sound of an object being struck, once or several times.
type Recording struct {
	Name    string // starts its error messages; may be empty
	Samples []float32
	Rate    int // Hz
}

// Object is what is learned: how an object rings, and how it clicks when it is struck.
type Object struct {
	presets.Object
	Click Click
}

// Learn returns the object heard in the recordings, each of which gives one
// strike point. Its modes are in order of frequency, and its greatest gain is 1.
func Learn(recordings []Recording) (Object, error) {
	if len(recordings) < 1 || len(recordings) > MaxRecordings {
		return Object{}, fmt.Errorf("%d recordings; give 1 to %d", len(recordings), MaxRecordings)
	}
	var all []trackedMode
	var clicks []Click
	for point, recording := range recordings {
		found, err := recording.bestStrike()
		if err != nil && recording.Name != "" {
			err = fmt.Errorf("%s: %w", recording.Name, err)
		}
		if err != nil {
			return Object{}, err
		}
		all = merge(all, found.modes, point, len(recordings))
		clicks = append(clicks, found.click)
	}
	slices.SortStableFunc(all, func(a, b trackedMode) int { return cmp.Compare(b.weight, a.weight) })
	all = all[:min(len(all), maxModes)]
	slices.SortStableFunc(all, func(a, b trackedMode) int { return cmp.Compare(a.Frequency, b.Frequency) })

	var greatest float64
	for _, m := range all {
		greatest = max(greatest, slices.Max(m.Gains))
	}
	object := Object{presets.Object{Root: rootKey(all)}, meanClick(clicks)}
	for _, m := range all {
		for i, gain := range m.Gains {
			m.Gains[i] = round(gain/greatest, 3)
		}
		mode := presets.Mode{Frequency: round(m.Frequency, 6), Decay: round(m.Decay, 3), Gains: m.Gains}
		object.Modes = append(object.Modes, mode)
	}
	return object, nil
}

// rootKey returns the key nearest to the lowest strong mode, which is heard as the pitch.
func rootKey(ascending []trackedMode) int {
	const strong = 0.05     // of the greatest energy
	const pitchLimit = 5000 // Hz, above which a tone has little pitch
	salience := func(m trackedMode) float64 { return m.weight / (1 + m.Frequency*m.Frequency/(pitchLimit*pitchLimit)) }
	var greatest float64
	for _, m := range ascending {
		greatest = max(greatest, salience(m))
	}
	lowest := ascending[slices.IndexFunc(ascending, func(m trackedMode) bool { return salience(m) >= strong*greatest })]
	return dsp.Clamp(int(math.Round(dsp.KeyOf(lowest.Frequency))), 0, 127)
}

// round keeps a number of significant digits, so that the preset file is readable.
func round(x float64, digits int) float64 {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64)
	return x
}
