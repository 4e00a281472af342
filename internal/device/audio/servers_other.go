//go:build !linux

package audio

func serverDrivers() []*driver { return nil }

func preparePortAudio() {}

func alsaDefaultCard(bool) int { return -1 }
