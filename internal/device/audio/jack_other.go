//go:build !linux

package audio

func nameJACKClient(string) {}
