// Package child is the engine's process: it owns the audio devices, the MIDI
// ports and the engine, and obeys its parent over standard input and output.
package child

import (
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"

	"stringphone/internal/live/link"
)

// exitGrace is how long devices get to close. Closing an unplugged one can hang
// for ever.
const exitGrace = 700 * time.Millisecond

// Main serves the parent until it closes the pipe or dies, or ctx ends. If it
// cannot return soon after that, it ends the process.
func Main(ctx context.Context) error {
	signal.Ignore(os.Interrupt, syscall.SIGHUP) // These are for the parent, which has a take to finish.
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	context.AfterFunc(ctx, func() { time.AfterFunc(exitGrace, func() { os.Exit(1) }) })
	go watchParent(ctx, stop)

	requests, reports := gob.NewDecoder(os.Stdin), gob.NewEncoder(claimStdout())
	var first link.Request
	if err := requests.Decode(&first); err != nil {
		return errors.New("this command is only for StringPhone itself; use stringphone play")
	}
	switch {
	case first.Settings == nil:
	case first.Op == link.List || first.Op == link.FindOutput || first.Op == link.FindMic:
		return reports.Encode(probe(first))
	case first.Op == link.Start && first.Launch != nil:
		return run(ctx, stop, first, requests, reports)
	}
	return fmt.Errorf("unknown request %d; start StringPhone again", first.Op)
}
