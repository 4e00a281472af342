// Package hush silences the log while Fyne initialises. Under the C locale Fyne
// writes three lines to standard error before main starts, which would spoil
// the output of every command.
//
// Go initialises packages in the order of their import paths, as far as their
// imports allow. Fyne's translations wait for text/template, so this package
// runs first as long as it imports nothing that sorts after it.
package hush

import (
	"io"
	"log"
	"os"
)

func init() { Begin() }

// Begin silences the log, around any other call that is known to write noise.
func Begin() { log.SetOutput(io.Discard) }

// End gives the log back its voice.
func End() { log.SetOutput(os.Stderr) }
