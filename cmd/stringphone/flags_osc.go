package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"stringphone/internal/control/osc"
	"stringphone/internal/settings"
)

// oscFlag says where play and the window listen for OSC. It is empty unless it was given.
type oscFlag struct{ choice string }

func (f *oscFlag) register(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.choice, "osc", "",
		"listen for OSC on a UDP `PORT` of the loopback address, or on HOST:PORT; off for none")
}

// check refuses an address that cannot be listened on.
func (f *oscFlag) check() error {
	address, err := settings.OSCAddress(f.choice)
	if err != nil {
		return usageError{fmt.Errorf("--osc %s: %w", f.choice, err)}
	}
	if address == "" {
		return nil
	}
	trial, err := osc.Listen(address)
	if err == nil {
		trial.Close()
	}
	return err
}
