//go:build nojack

package audio

func jackDrivers() []*driver { return nil }
