// Package ring is the queue between the audio thread and the rest.
package ring

import "sync/atomic"

// Ring is a bounded queue for one writer and one reader. Neither ever waits,
// locks or allocates.
type Ring[T any] struct {
	items         []T
	read, written atomic.Uint64 // totals, which never wrap
}

// New makes a ring that holds size items.
func New[T any](size int) *Ring[T] { return &Ring[T]{items: make([]T, size)} }

// Len is the number of items waiting.
func (r *Ring[T]) Len() int {
	read := r.read.Load()
	return int(r.written.Load() - read)
}

// Free is the number of items that would fit.
func (r *Ring[T]) Free() int { return len(r.items) - r.Len() }

// Push adds an item, unless the ring is full.
func (r *Ring[T]) Push(item T) bool {
	if r.Free() == 0 {
		return false
	}
	r.items[r.index(&r.written)] = item
	r.written.Add(1)
	return true
}

// Pop takes the oldest item, if there is one.
func (r *Ring[T]) Pop() (item T, ok bool) {
	if r.Len() == 0 {
		return item, false
	}
	item = r.items[r.index(&r.read)]
	r.read.Add(1)
	return item, true
}

// Write adds as many items as fit, and returns their number.
func (r *Ring[T]) Write(items []T) int {
	items = items[:min(len(items), r.Free())]
	first := copy(r.items[r.index(&r.written):], items)
	copy(r.items, items[first:])
	r.written.Add(uint64(len(items)))
	return len(items)
}

// Peek copies the oldest items without taking them, and returns their number.
func (r *Ring[T]) Peek(items []T) int {
	items = items[:min(len(items), r.Len())]
	first := copy(items, r.items[r.index(&r.read):])
	copy(items[first:], r.items)
	return len(items)
}

// Skip drops the n oldest items, which must be there.
func (r *Ring[T]) Skip(n int) { r.read.Add(uint64(n)) }

// Read takes as many items as there are and as fit, and returns their number.
func (r *Ring[T]) Read(items []T) int {
	n := r.Peek(items)
	r.Skip(n)
	return n
}

// Drain takes all that is waiting, reusing buffer if it is large enough.
func (r *Ring[T]) Drain(buffer []T) []T {
	n := r.Len()
	if n > cap(buffer) {
		buffer = make([]T, 2*n)
	}
	return buffer[:r.Read(buffer[:n])]
}

func (r *Ring[T]) index(total *atomic.Uint64) uint64 { return total.Load() % uint64(len(r.items)) }
