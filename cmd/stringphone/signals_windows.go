package main

import (
	"context"

	"golang.org/x/sys/windows"
)

// untilSignal returns a context that ends on Ctrl-C or Ctrl-Break, or when the console closes.
// A Ctrl-C after that ends the process at once. It does without os/signal, whose handler Windows
// forgets when connectConsole borrows a console.
func untilSignal() context.Context {
	ctx, stop := context.WithCancel(context.Background())
	handler := windows.NewCallback(func(event uint32) (handled uintptr) {
		if ctx.Err() == nil {
			handled = 1
		}
		stop()
		if event != windows.CTRL_C_EVENT && event != windows.CTRL_BREAK_EVENT {
			select {} // Windows ends the process when this returns, and a take is yet to be saved.
		}
		return handled
	})
	_, _, _ = kernel32.NewProc("SetConsoleCtrlHandler").Call(handler, 1) // Without it, Ctrl-C is merely abrupt.
	return ctx
}
