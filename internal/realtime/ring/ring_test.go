package ring

import (
	"runtime"
	"testing"
)

func TestEverythingArrivesOnceAndInOrder(t *testing.T) {
	const total = 100000
	r := New[int](61)
	go func() {
		for next := 0; next < total; runtime.Gosched() {
			if r.Push(next) {
				next++
			}
			next += r.Write([]int{next, next + 1, next + 2, next + 3, next + 4})
		}
	}()
	var batch []int
	for want := 0; want < total; runtime.Gosched() {
		batch = r.Drain(batch)
		if one, ok := r.Pop(); ok {
			batch = append(batch, one)
		}
		for _, got := range batch {
			if got != want {
				t.Fatalf("got %d, want %d", got, want)
			}
			want++
		}
	}
}
