//go:build !linux || nojack

package ports

import (
	"errors"
	"runtime"
)

var errNoJACK = errors.New("no JACK ports: this build was made with the nojack tag")

// absent only explains itself.
type absent struct{}

func jackDrivers(*hub) []driver {
	if runtime.GOOS != "linux" {
		return nil
	}
	return []driver{absent{}}
}

func (absent) api() string                   { return "jack" }
func (absent) scan() ([]port, error)         { return nil, errNoJACK }
func (absent) open(port) (connection, error) { return nil, errNoJACK }
func (absent) close()                        {}
