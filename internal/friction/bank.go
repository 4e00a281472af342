// Package friction solves the two friction models, eight voices at a time.
//
// Each model is written once, as a method frame on a struct of float32. That is
// the plain twin, and internal/dsp/gen derives the vector kernel from its
// source, so whatever frame calls must keep to the Go that gen understands.
// After a change, run make generate.
package friction

import (
	"unsafe"

	"stringphone/internal/dsp"
)

// Width is the most voices that a Bank runs at once: the lanes of a vector.
const Width = 8

// Solver is a *Wall or a *Rub.
type Solver interface {
	// frame returns one frame of sound, given one of white noise.
	frame(noise float32) float32
	fields() []float32
	kernel(b *Bank, noise []float32)
}

// flatten returns the fields of a struct. gen checks that all are float32.
func flatten[T Wall | Rub](model *T) []float32 {
	return unsafe.Slice((*float32)(unsafe.Pointer(model)), unsafe.Sizeof(*model)/unsafe.Sizeof(float32(0)))
}

func (w *Wall) fields() []float32 { return flatten(w) }
func (r *Rub) fields() []float32  { return flatten(r) }

func (*Wall) kernel(b *Bank, noise []float32) {
	wallVec(&b.rows[0][0], &noise[0], &b.sound[0][0], len(noise))
}

func (*Rub) kernel(b *Bank, noise []float32) {
	rubVec(&b.rows[0][0], &noise[0], &b.sound[0][0], len(noise))
}

// Bank is room to run voices side by side. None affects another's sound.
type Bank struct {
	rows, sound [][Width]float32 // a field or a frame to each row, and a voice to each lane
}

// NewBank returns a bank for up to dsp.MaxTick frames.
func NewBank() *Bank {
	return &Bank{make([][Width]float32, max(wallRows, rubRows)), make([][Width]float32, dsp.MaxTick)}
}

// Run makes a frame of each voice for each frame of noise. The voices must be
// of one model. All cost as much as the one with the most substeps.
func (b *Bank) Run(voices []Solver, noise []float32) {
	if !dsp.Vectorized() {
		b.runScalar(voices, noise)
		return
	}
	for lane := range Width { // a spare lane repeats a voice, and so needs no more iterations
		for i, x := range voices[lane%len(voices)].fields() {
			b.rows[i][lane] = x
		}
	}
	voices[0].kernel(b, noise)
	for lane, voice := range voices {
		fields := voice.fields()
		for i := range fields {
			fields[i] = b.rows[i][lane]
		}
	}
}

func (b *Bank) runScalar(voices []Solver, noise []float32) {
	for lane, voice := range voices {
		for i, x := range noise {
			b.sound[i][lane] = voice.frame(x)
		}
	}
}

// Output fills dst with what the last run made of a voice.
func (b *Bank) Output(dst []float32, voice int) {
	for i := range dst {
		dst[i] = b.sound[i][voice]
	}
}
