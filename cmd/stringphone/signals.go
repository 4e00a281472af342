//go:build !windows

package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"
)

// untilSignal returns a context that ends on Ctrl-C, on SIGTERM, or when the terminal closes.
// A Ctrl-C or SIGTERM after that ends the process at once.
func untilSignal() context.Context {
	ctx := context.Background()
	if !signal.Ignored(syscall.SIGHUP) { // Under nohup it stays ignored.
		// A closing terminal can send SIGHUP twice, so it is caught to the end.
		ctx, _ = signal.NotifyContext(ctx, syscall.SIGHUP)
	}
	ctx, stop := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, func() {
		signal.Ignore(syscall.SIGPIPE) // The reader of the messages may have gone too, and a take is yet to be saved.
		stop()
	})
	return ctx
}
