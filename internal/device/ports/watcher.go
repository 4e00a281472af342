package ports

import (
	"context"
	"runtime"
	"slices"
	"sync"
	"time"

	"stringphone/internal/device/patch"
)

const scanPeriod = 250 * time.Millisecond

// Watcher keeps the chosen sources open. It always offers a port of its own,
// where the system has such a thing, for a DAW to send to.
type Watcher struct {
	handle func(Event)
	stop   context.CancelFunc
	chosen chan struct{}
	ended  chan struct{}

	mu      sync.Mutex
	all     bool
	wanted  []string
	keeper  *patch.Keeper
	open    []string
	missing []string

	// These belong to the watching goroutine.
	done    <-chan struct{}
	sources int
	ports   map[Port]*openPort // by full name
	streams map[string]*stream
}

type openPort struct {
	*source
	connection
}

// Watch starts to listen, at first only on its own port; see Choose.
//
// handle gets each source's messages in order, on the thread that reads them and
// does nothing else, so that it may raise that thread's priority. Sources call it
// concurrently, and each waits until it returns. Gone may come on any thread.
func Watch(handle func(Event)) *Watcher {
	ctx, stop := context.WithCancel(context.Background())
	w := &Watcher{
		handle: handle, chosen: make(chan struct{}, 1), stop: stop, ended: make(chan struct{}),
		done: ctx.Done(), ports: map[Port]*openPort{}, streams: map[string]*stream{},
	}
	go w.run()
	return w
}

// Choose listens to every port if all is set, and to those named. A name is a
// part of a port's name, in any case, or the path of a raw device or a FIFO.
func (w *Watcher) Choose(all bool, names []string) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.all, w.wanted = all, slices.Clone(names)
	w.scanSoon()
}

// Keep shows a keeper the JACK server's wiring at every scan.
func (w *Watcher) Keep(keeper *patch.Keeper) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.keeper = keeper
	w.scanSoon()
}

func (w *Watcher) scanSoon() {
	select {
	case w.chosen <- struct{}{}:
	default:
	}
}

// Sources returns what is open, and the chosen names that nothing answers to.
func (w *Watcher) Sources() (open, missing []string) {
	w.mu.Lock()
	defer w.mu.Unlock()
	return slices.Clone(w.open), slices.Clone(w.missing)
}

// Close stops the events.
func (w *Watcher) Close() {
	w.stop()
	<-w.ended
}

func (w *Watcher) newSource() *source {
	w.sources++
	return &source{id: w.sources, handle: w.handle, done: w.done}
}

func (w *Watcher) run() {
	runtime.LockOSThread() // CoreMIDI and WinMM tie their lists to a thread
	defer close(w.ended)
	drivers := drivers(w.newSource)
	tick := time.NewTicker(scanPeriod)
	defer tick.Stop()
	for {
		w.scan(drivers)
		select {
		case <-tick.C:
		case <-w.chosen:
		case <-w.done:
			for _, d := range drivers {
				d.close()
			}
			return
		}
	}
}

func (w *Watcher) scan(drivers []driver) {
	w.mu.Lock()
	all, wanted, keeper := w.all, w.wanted, w.keeper
	w.mu.Unlock()

	open := w.scanStreams(wanted)
	haveSystem := false
	for _, d := range drivers {
		names, err := d.scan()
		if _, ok := d.(*system); ok {
			haveSystem = err == nil
		}
		open = append(open, w.scanPorts(d, names, func(name string) bool {
			if slices.ContainsFunc(wanted, func(word string) bool { return matches(word, name) }) {
				return true
			}
			return all && (!haveSystem || !bridged(name))
		})...)
		if server, ok := d.(wired); ok && keeper != nil {
			if graph := server.graph(); graph != nil {
				keeper.Scan(graph)
			}
		}
	}
	missing := slices.DeleteFunc(slices.Clone(wanted), func(word string) bool {
		return slices.ContainsFunc(open, func(name string) bool { return matches(word, name) })
	})

	w.mu.Lock()
	defer w.mu.Unlock()
	w.open, w.missing = open, missing
}

func (w *Watcher) scanPorts(d driver, names []string, chosen func(string) bool) (open []string) {
	for key, port := range w.ports {
		if key.API == d.api() && (!slices.Contains(names, key.Name) || !port.alive()) {
			port.close()
			port.gone()
			delete(w.ports, key)
		}
	}
	for _, name := range names {
		key, listen := Port{d.api(), name}, chosen(name)
		if w.ports[key] == nil && listen {
			to := w.newSource()
			if c, err := d.open(name, to); err == nil { // else it is busy, and is tried again
				w.ports[key] = &openPort{to, c}
			}
		}
		if port := w.ports[key]; port != nil {
			port.mute(!listen)
			if listen {
				open = append(open, stable(name))
			}
		}
	}
	return open
}

func (w *Watcher) scanStreams(wanted []string) (open []string) {
	for path, s := range w.streams {
		if !slices.Contains(wanted, path) || !s.alive() {
			s.close()
			delete(w.streams, path)
		}
	}
	for _, path := range wanted {
		if w.streams[path] == nil && isStream(path) {
			if s, err := openStream(path, w.newSource()); err == nil {
				w.streams[path] = s
			}
		}
		if w.streams[path] != nil {
			open = append(open, path)
		}
	}
	return open
}
