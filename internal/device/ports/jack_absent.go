//go:build !linux || nojack

package ports

import (
	"errors"
	"runtime"
)

var errNoJACK = errors.New("no JACK MIDI ports: this build was made with the nojack tag")

// absent only explains itself.
type absent struct{}

func jackDrivers(func() *source) []driver {
	if runtime.GOOS != "linux" {
		return nil
	}
	return []driver{absent{}}
}

func (absent) api() string                              { return "jack" }
func (absent) scan() ([]string, error)                  { return nil, errNoJACK }
func (absent) open(string, *source) (connection, error) { return nil, errNoJACK }
func (absent) close()                                   {}
