//go:build !windows

package realtime

func prepareSystem() {}
