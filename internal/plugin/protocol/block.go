// Package protocol declares what passes between the plug-in's skin, which is C++ inside the DAW, and the processes
// that the skin starts: the engine, the editor and the converter of saved state. Package describe writes these
// declarations as a C++ header, so they exist once.
package protocol

import "unsafe"

// Revision counts the changes to what the fields and messages mean. Changes to their layout are noticed without it.
const Revision = 1

// The sizes of a Block.
const (
	MaxFrames   = 1024 // the skin cuts up a longer block
	MaxEvents   = 4096
	MaxSlots    = 256
	MemoryBytes = 128 << 10
)

// Block is the memory that the skin shares with the engine. The skin fills it, adds one to Request and wakes the
// engine. The engine fills Left and Right, sets Reply to Request and wakes the skin.
type Block struct {
	Request, Reply uint32

	// The skin sets these two before it starts an engine.
	Rate   uint32 // Hz
	Resume uint32 // 1 if the engine takes over from one that died, so that the keys in Memory are still down

	Frames, EventCount uint32
	Sound              uint32  // the Serial of the Sound to which Values belong
	Offline            uint32  // 1 while the host renders, and so waits for every block
	Priority           uint32  // the real-time priority of the host's thread, or 0
	Late               uint32  // blocks that the skin has replaced by silence
	Playing            uint32  // 1 while Beat advances
	Unused             uint32  // aligns the next field
	Tempo, Beat        float64 // in BPM, or 0 if the host has none; in quarter notes, at the first frame

	Values          [MaxSlots]float64 // at the first frame, before Events
	Events          [MaxEvents]Event  // in order of Frame
	In, Left, Right [MaxFrames]float32

	Memory [MemoryBytes / 8]uint64 // what an engine leaves for the next; the skin never reads it
}

// Event is something that happens at a frame of a Block.
type Event struct {
	Frame  uint32
	Kind   EventKind
	Number uint16   // of bytes for EventMIDI; the slot for EventValue
	Bytes  [8]uint8 // for EventValue, a float64
}

// EventKind says what an Event does.
type EventKind uint16

// The kinds of Event.
const (
	EventMIDI    EventKind = iota // the next bytes of the MIDI stream
	EventValue                    // a parameter changes
	EventRelease                  // events were lost, so release every key
	EventSilence                  // the host asks for every note and tail to end
)

// Bytes returns the memory of a value that holds no pointers. Both ends run on one machine, so they agree on its form.
func Bytes[T any](value *T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(value)), unsafe.Sizeof(*value))
}

// SampleBytes is Bytes for samples.
func SampleBytes(samples []float32) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(samples))), len(samples)*int(unsafe.Sizeof(samples[0])))
}
