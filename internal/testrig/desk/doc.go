// Package desk tests the built program from outside, on the desks that players
// have: a private PipeWire, and Debian's kernel in QEMU with a USB keyboard.
// The tests have the build tag desk, and make test-desk runs them.
package desk
