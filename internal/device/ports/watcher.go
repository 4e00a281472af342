package ports

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"runtime"
	"slices"
	"sync"
	"syscall"
	"time"
)

const scanPeriod = 250 * time.Millisecond

// Status says what is being listened to.
type Status struct {
	Open     []string
	Problems []string // for each chosen input that is not open, why not
	Streams  int      // how many of the open inputs have a thread of their own
}

// Watcher keeps the chosen sources open. It always offers a port of its own,
// where the system has such a thing, for a DAW to send to.
type Watcher struct {
	hub   hub
	stop  context.CancelFunc
	ended chan struct{}

	mu     sync.Mutex
	all    bool
	wanted []string
	status Status

	// These belong to the watching goroutine.
	ports   map[portKey]connection
	streams map[string]*stream
}

type portKey struct {
	driver driver
	id     string
}

// Watch starts to listen, at first only on its own port; see Choose.
//
// handle gets each source's messages in order, on a real-time thread that does
// nothing but read MIDI. Sources call it concurrently, and each waits until it
// returns. Gone may come on any thread.
func Watch(handle func(Event)) *Watcher {
	ctx, stop := context.WithCancel(context.Background())
	w := &Watcher{
		hub:  hub{handle: handle, done: ctx.Done(), rescan: make(chan struct{}, 1)},
		stop: stop, ended: make(chan struct{}), ports: map[portKey]connection{}, streams: map[string]*stream{},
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
	w.hub.scanSoon()
}

// Status returns the outcome of the last scan. The caller must not change its slices.
func (w *Watcher) Status() Status {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.status
}

// Close stops the events.
func (w *Watcher) Close() {
	w.stop()
	<-w.ended
}

func (w *Watcher) run() {
	runtime.LockOSThread() // CoreMIDI ties its list to a thread
	defer close(w.ended)
	drivers := drivers(&w.hub)
	tick := time.NewTicker(scanPeriod)
	defer tick.Stop()
	for {
		w.scan(drivers)
		select {
		case <-tick.C:
		case <-w.hub.rescan:
		case <-w.hub.done:
			for _, d := range drivers {
				d.close()
			}
			return
		}
	}
}

func (w *Watcher) scan(drivers []driver) {
	w.mu.Lock()
	all, wanted := w.all, w.wanted
	w.mu.Unlock()

	var status Status
	w.scanStreams(wanted, &status)
	found, _ := scanAll(drivers) // List tells why a driver has no ports
	chosen := map[portKey]bool{}
	for _, words := range wanted {
		ports := chosenBy(words, found)
		for _, p := range ports {
			chosen[p.key()] = true
		}
		if len(ports) == 0 && !isStream(words) {
			problem := fmt.Sprintf("the MIDI input %q is not connected; it will play as soon as it is", words)
			status.Problems = append(status.Problems, problem)
		}
	}
	w.closeGone(found)
	w.scanPorts(found, &status, func(p port) bool { return all || chosen[p.key()] })

	w.mu.Lock()
	defer w.mu.Unlock()
	w.status = status
}

// closeGone closes the ports that are no longer listed. One of them may be there under a new ID, and
// would otherwise be found busy.
func (w *Watcher) closeGone(found []port) {
	for key, c := range w.ports {
		if !slices.ContainsFunc(found, func(p port) bool { return p.key() == key }) {
			c.close()
			delete(w.ports, key)
		}
	}
}

// scanPorts opens each chosen port whose messages arrive in no other way, and closes the rest.
func (w *Watcher) scanPorts(found []port, status *Status, chosen func(port) bool) {
	old := w.ports
	w.ports = map[portKey]connection{}
	var open []port
	refused := map[string]error{}
	for _, p := range found {
		if !chosen(p) || p.arrivesOtherwise(found, open) || w.readsRaw(p) {
			continue
		}
		key := p.key()
		c, err := reopen(p, old[key])
		delete(old, key)
		if err != nil {
			refused[p.name] = err
			continue
		}
		w.ports[key], open, status.Open = c, append(open, p), append(status.Open, p.name)
	}
	for _, c := range old {
		c.close()
	}
	for _, p := range found {
		heardByBridge := slices.ContainsFunc(open, func(bridge port) bool { return bridge.repeats(p) })
		if errors.Is(refused[p.name], errBusy) && !heardByBridge {
			status.Problems = append(status.Problems, busy(p.name))
		}
	}
}

// reopen keeps a connection that is alive. One that is not has been cut, or its
// port has left and come back.
func reopen(p port, c connection) (connection, error) {
	if c != nil && c.alive() {
		return c, nil
	}
	if c != nil {
		c.close()
	}
	return p.driver.open(p)
}

// readsRaw reports whether a raw device of the port's card is open, which makes the port busy.
func (w *Watcher) readsRaw(p port) bool {
	for path := range w.streams {
		if same, _ := filepath.Match(p.raw, path); same {
			return true
		}
	}
	return false
}

func (w *Watcher) scanStreams(wanted []string, status *Status) {
	for path, s := range w.streams {
		if !slices.Contains(wanted, path) || !s.alive() {
			s.close()
			delete(w.streams, path)
		}
	}
	for _, path := range wanted {
		if w.streams[path] == nil && isStream(path) {
			s, err := openStream(path, w.hub.newSource())
			switch {
			case err == nil:
				w.streams[path] = s
			case errors.Is(err, syscall.EBUSY):
				status.Problems = append(status.Problems, busy(path))
			default:
				status.Problems = append(status.Problems, fmt.Sprintf("the MIDI input does not open: %v", err))
			}
		}
		if w.streams[path] != nil {
			status.Open = append(status.Open, path)
		}
	}
	status.Streams = len(w.streams)
}

func busy(name string) string {
	return fmt.Sprintf("the MIDI input %q is %v; it will play as soon as that lets it go", name, errBusy)
}
