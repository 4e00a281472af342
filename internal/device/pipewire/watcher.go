package pipewire

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"sync/atomic"
	"time"
)

const (
	answerLimit  = 5 * time.Second // for the first description of the graph
	restartPause = time.Second / 2 // after pw-dump has ended
)

// Running reports whether a server's socket is there. It is cheap.
func Running() bool {
	socket := cmp.Or(os.Getenv("PIPEWIRE_REMOTE"), "pipewire-0")
	folders := []string{os.Getenv("PIPEWIRE_RUNTIME_DIR"), os.Getenv("XDG_RUNTIME_DIR"), "/run/pipewire"}
	if filepath.IsAbs(socket) {
		folders = []string{"/"}
	}
	for _, folder := range folders {
		if _, err := os.Stat(filepath.Join(folder, socket)); err == nil && folder != "" {
			return true
		}
	}
	return false
}

// Watcher keeps a Graph up to date.
type Watcher struct {
	graph atomic.Pointer[Graph]
	stop  context.CancelFunc
}

// Watch returns once the server has described itself, or nil if it does not.
func Watch() *Watcher {
	if !Running() {
		return nil
	}
	ctx, stop := context.WithCancel(context.Background())
	w := &Watcher{stop: stop}
	answered, answer := context.WithTimeout(ctx, answerLimit)
	defer answer()
	go func() {
		for ctx.Err() == nil {
			w.follow(ctx, answer)
			answer()
			time.Sleep(restartPause)
		}
	}()
	<-answered.Done()
	if w.graph.Load() == nil {
		stop()
		return nil
	}
	return w
}

// follow runs pw-dump until it ends, and calls updated after each change.
func (w *Watcher) follow(ctx context.Context, updated func()) {
	cmd := exec.CommandContext(ctx, "pw-dump", "--monitor", "--no-colors")
	output, err := cmd.StdoutPipe()
	if err != nil || cmd.Start() != nil {
		return
	}
	defer func() {
		_ = cmd.Process.Kill()
		_ = cmd.Wait()
	}()
	decoder, s := json.NewDecoder(output), newState()
	for {
		var objects []object
		var oddProperty *json.UnmarshalTypeError // the decoder skips it and fills in the rest
		if err := decoder.Decode(&objects); err != nil && !errors.As(err, &oddProperty) {
			return
		}
		s.update(objects)
		graph := s.graph()
		w.graph.Store(&graph)
		updated()
	}
}

// Graph returns the latest state. It is safe on any goroutine.
func (w *Watcher) Graph() Graph { return *w.graph.Load() }

// Close stops watching.
func (w *Watcher) Close() { w.stop() }
