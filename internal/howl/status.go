package howl

import (
	"fmt"
	"math"
)

// State is what the guard is doing.
type State uint8

// The states, from the mildest.
const (
	Idle       State = iota // it hears no echo
	Cancelling              // it subtracts the echo
	Holding                 // it also holds the microphone down, since that has only echo in it
)

// Status says what the guard is doing, and what would help.
type Status struct {
	State State
	// Excess is by how many dB the loudspeakers should be turned down. It is 0 if they need not be.
	Excess uint8
}

// Advice puts the status in a player's words. It is empty while the guard is Idle.
func (s Status) Advice() string {
	doing := "The howl guard is cancelling the loudspeakers' echo."
	switch s.State {
	case Idle:
		return ""
	case Holding:
		doing = "The howl guard is muting the microphone until you sing."
	case Cancelling:
	}
	if s.Excess == 0 {
		return doing
	}
	return fmt.Sprintf("%s Turn down by %d dB, or move the microphone from the loudspeakers.", doing, s.Excess)
}

// Status returns what the guard is doing. gain is what the player's own settings add to the
// loop between Clean and Played, in dB: the microphone's trim and the master volume.
func (g *Guard) Status(gain float64) Status {
	const (
		noticeable        = 10  // dB of attenuation
		comfortableReturn = -15 // dB: below this the guard seldom has to touch a phrase
		step, most        = 5, 60
	)
	if !g.echo.present || g.resting() {
		return Status{}
	}
	excess := g.echo.steadyReturn + gain - comfortableReturn
	status := Status{State: Cancelling, Excess: uint8(max(0, min(step*math.Round(excess/step), most)))}
	if g.gate.attenuation > noticeable {
		status.State = Holding
	}
	return status
}
