// Package desk tests the built program from outside, on the desks that players
// have: a private PipeWire, and Debian's kernel in QEMU with a USB keyboard.
// The tests have the build tag desk, and make test-desk runs them. Those of the
// Windows build also have the tag wine, and make test-windows runs them.
package desk
