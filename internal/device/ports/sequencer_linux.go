package ports

// #cgo pkg-config: alsa
// #cgo CFLAGS: -Wall -Werror
// #include "sequencer_linux.h"
import "C"

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"unsafe"

	"stringphone/internal/device/card"
	"stringphone/internal/realtime"
)

const (
	// The instrument's two ports. The player connects things to the first, and the instrument to the second.
	publicPort, automaticPort = 0, 1

	throughClient = 14   // the kernel's Midi Through
	maxSources    = 256  // ports that are listed
	kernelQueue   = 2000 // events; the most that the kernel allows
)

// sequencer is a client of the ALSA sequencer.
type sequencer struct {
	hub     *hub
	seq     *C.snd_seq_t
	self    uint8  // the client's number
	stop    *int32 // tells the pump to return
	pumping sync.WaitGroup
	found   []C.sp_source // reused by each scan
}

func systemDriver(h *hub) driver {
	return &sequencer{hub: h, stop: new(int32), found: make([]C.sp_source, maxSources)}
}

func (*sequencer) api() string { return "alsa" }

func (s *sequencer) connect() error {
	device, err := os.Open("/dev/snd/seq") // ALSA itself would print a complaint at every attempt
	if errors.Is(err, os.ErrPermission) {
		return errors.New("no ALSA MIDI ports: /dev/snd/seq may not be opened; join the audio group")
	} else if err != nil {
		return errors.New("no ALSA MIDI ports: the sequencer is missing; modprobe snd-seq loads it")
	}
	_ = device.Close()
	var seq *C.snd_seq_t
	if code := C.snd_seq_open(&seq, cText("default"), C.SND_SEQ_OPEN_INPUT, C.SND_SEQ_NONBLOCK); code < 0 {
		return fmt.Errorf("no ALSA MIDI ports: %s", C.GoString(C.snd_strerror(code)))
	}
	s.seq, s.self = seq, uint8(C.snd_seq_client_id(seq))
	if s.hub == nil {
		return nil
	}
	C.snd_seq_set_client_name(seq, cText(clientName))
	C.snd_seq_set_client_pool_input(seq, kernelQueue)
	for _, name := range []string{publicPort: "in", automaticPort: "keyboards"} {
		C.snd_seq_create_simple_port(seq, cText(name), C.SND_SEQ_PORT_CAP_WRITE|C.SND_SEQ_PORT_CAP_SUBS_WRITE,
			C.SND_SEQ_PORT_TYPE_MIDI_GENERIC|C.SND_SEQ_PORT_TYPE_APPLICATION)
	}
	return s.listen()
}

// cText is for a string that C does not keep.
func cText(text string) *C.char { return (*C.char)(unsafe.Pointer(unsafe.StringData(text + "\x00"))) }

// listen starts one thread that empties the kernel's queue into a pipe, and one that reads the pipe.
func (s *sequencer) listen() error {
	pipe, err := realtime.NewMIDIPipe()
	if err != nil {
		return err
	}
	// The kernel's announcements come to a port of their own, which "aconnect -x" cannot disconnect.
	news := C.snd_seq_create_simple_port(s.seq, cText("announcements"),
		C.SND_SEQ_PORT_CAP_WRITE|C.SND_SEQ_PORT_CAP_NO_EXPORT, C.SND_SEQ_PORT_TYPE_APPLICATION)
	C.snd_seq_connect_from(s.seq, news, C.SND_SEQ_CLIENT_SYSTEM, C.SND_SEQ_PORT_SYSTEM_ANNOUNCE)
	routes := newRoutes(s.hub, s.self, s.links())
	s.pumping.Go(func() {
		realtime.DedicateMIDIThread()
		C.sp_pump(s.seq, C.int(pipe.Writer), (*C.int32_t)(s.stop))
		pipe.CloseWriter()
	})
	var e C.sp_event
	go pipe.Read(unsafe.Slice((*byte)(unsafe.Pointer(&e)), unsafe.Sizeof(e)), func() { s.handle(routes, &e) })
	return nil
}

func (s *sequencer) handle(r *routes, e *C.sp_event) {
	l := link{toAddress(e.from), toAddress(e.to)}
	switch e.kind {
	case C.SP_BYTES:
		r.receive(l, realtime.Monotonic(int64(e.time)), unsafe.Slice((*byte)(&e.data[0]), e.size))
		return
	case C.SP_CONNECTED:
		r.links[l] = true
		return
	case C.SP_DISCONNECTED:
		r.disconnect(l)
	case C.SP_PORT_LEFT:
		r.remove(l.from)
	case C.SP_OVERFLOW:
		r.overflow()
	}
	s.hub.scanSoon()
}

// links returns the connections that leave every source.
func (s *sequencer) links() (links []link) {
	for _, source := range s.sources() {
		for _, to := range s.listeners(toAddress(source.address)) {
			links = append(links, link{toAddress(source.address), to})
		}
	}
	return links
}

func (s *sequencer) sources() []C.sp_source {
	return s.found[:C.sp_sources(s.seq, &s.found[0], maxSources)]
}

func (s *sequencer) listeners(from address) (listeners []address) {
	var to [maxSources]C.snd_seq_addr_t
	sender := C.snd_seq_addr_t{client: C.uchar(from.client), port: C.uchar(from.port)}
	for _, a := range to[:C.sp_listeners(s.seq, sender, &to[0], maxSources)] {
		listeners = append(listeners, toAddress(a))
	}
	return listeners
}

func toAddress(a C.snd_seq_addr_t) address { return address{uint8(a.client), uint8(a.port)} }

func (s *sequencer) scan() (ports []port, err error) {
	if s.seq == nil {
		if err := s.connect(); err != nil {
			return nil, err
		}
	}
	for _, source := range s.sources() {
		at := toAddress(source.address)
		client := strings.ToValidUTF8(C.GoString(&source.client[0]), "?")
		name := strings.ToValidUTF8(C.GoString(&source.name[0]), "?")
		p := port{
			id: fmt.Sprintf("%d:%d", at.client, at.port), name: name, aliases: []string{client + ":" + name},
			client: client, through: at.client == throughClient,
		}
		if !strings.HasPrefix(name, client) {
			p.name = client + ": " + name
		}
		p.place = "port " + p.id
		if source.card >= 0 {
			p.place, p.raw = card.Place(int(source.card)), fmt.Sprintf("/dev/snd/midiC%dD*", source.card)
		}
		ports = append(ports, p)
	}
	return ports, nil
}

func (s *sequencer) open(p port) (connection, error) {
	c := subscription{sequencer: s}
	if _, err := fmt.Sscanf(p.id, "%d:%d", &c.from.client, &c.from.port); err != nil {
		return nil, err
	}
	code := C.snd_seq_connect_from(s.seq, automaticPort, C.int(c.from.client), C.int(c.from.port))
	switch {
	case code >= 0 || c.alive():
		return c, nil
	case code == -C.EBUSY || code == -C.EAGAIN:
		return nil, errBusy
	}
	return nil, errors.New(C.GoString(C.snd_strerror(code)))
}

func (s *sequencer) close() {
	if s.seq != nil {
		atomic.StoreInt32(s.stop, 1)
		s.pumping.Wait()
		C.snd_seq_close(s.seq)
	}
}

type subscription struct {
	*sequencer
	from address
}

func (c subscription) alive() bool {
	return slices.Contains(c.listeners(c.from), address{c.self, automaticPort})
}

// close leaves the release of the notes to the kernel's announcement.
func (c subscription) close() {
	C.snd_seq_disconnect_from(c.seq, automaticPort, C.int(c.from.client), C.int(c.from.port))
}
