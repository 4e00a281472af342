package surface

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"stringphone/midiin"
)

// The computer keys, named as on a US keyboard. They are found by position, so
// the same keys play on any layout.
const (
	noteKeys = "AWSEDFTGYHUJKOLP;'" // semitones up from C
	// KeyNames lists the note keys, then octave down and up, then softer and louder.
	KeyNames = noteKeys + "ZXCV"
)

// Limits of the computer keyboard's octave, where 4 starts at middle C.
const (
	LowestOctave  = 0
	HighestOctave = 7
)

const velocityStep = 16

// Keyboard plays notes from the computer's keys.
type Keyboard struct {
	// Legends are what is printed on each of KeyNames in the player's layout.
	Legends  []string
	Velocity int

	shared  *Shared
	octave  *int
	held    map[int]int // the note of each scan code that is down
	sustain bool
}

// NewKeyboard returns a keyboard that starts at the C of *octave, and changes it.
func NewKeyboard(shared *Shared, octave *int) *Keyboard {
	return &Keyboard{
		Legends: strings.Split(KeyNames, ""), Velocity: 127 - 2*velocityStep,
		shared: shared, octave: octave, held: map[int]int{},
	}
}

// Lowest returns the note of the first key.
func (k *Keyboard) Lowest() int { return 12 * (*k.octave + 1) }

// Shift moves by octaves. Held notes stay as they are.
func (k *Keyboard) Shift(octaves int) {
	*k.octave = min(max(*k.octave+octaves, LowestOctave), HighestOctave)
}

// letter returns the legend of the key that plays a note, or "".
func (k *Keyboard) letter(note int) string {
	if i := note - k.Lowest(); i >= 0 && i < len(noteKeys) {
		return k.Legends[i]
	}
	return ""
}

// KeyDown plays a key, and reports whether it is one of the instrument's.
func (k *Keyboard) KeyDown(e *fyne.KeyEvent) bool {
	code := e.Physical.ScanCode
	switch i := slices.Index(ScanCodes(), code); {
	case e.Name == fyne.KeySpace:
		k.pedal(true)
	case i < 0:
		return false
	case i < len(noteKeys):
		if _, down := k.held[code]; !down {
			k.held[code] = k.Lowest() + i
			k.shared.press(k.held[code], byte(k.Velocity))
		}
	case KeyNames[i] == 'Z':
		k.Shift(-1)
	case KeyNames[i] == 'X':
		k.Shift(1)
	case KeyNames[i] == 'C':
		k.Velocity = max(k.Velocity-velocityStep, velocityStep-1)
	case KeyNames[i] == 'V':
		k.Velocity = min(k.Velocity+velocityStep, 127)
	}
	return true
}

// KeyUp lets go of a key.
func (k *Keyboard) KeyUp(e *fyne.KeyEvent) {
	if e.Name == fyne.KeySpace {
		k.pedal(false)
	}
	if note, down := k.held[e.Physical.ScanCode]; down {
		delete(k.held, e.Physical.ScanCode)
		k.shared.release(note)
	}
}

// ReleaseAll lets go of every key and the pedal, for when their key-ups will not arrive.
func (k *Keyboard) ReleaseAll() {
	for _, note := range k.held {
		k.shared.release(note)
	}
	clear(k.held)
	k.pedal(false)
}

func (k *Keyboard) pedal(down bool) {
	if down == k.sustain {
		return
	}
	k.sustain = down
	var value byte
	if down {
		value = 127
	}
	k.shared.Send(midiin.ControlChange.On(keysChannel, ccSustain, value))
}
