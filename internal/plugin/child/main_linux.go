package child

import (
	"context"
	"errors"
	"io"
	"runtime"
	"sync/atomic"
	"time"

	"stringphone/internal/plugin/protocol"
	"stringphone/internal/realtime"
)

const choresPeriod = 100 * time.Millisecond

// Main plays for the skin, until that closes the connection.
func Main(ctx context.Context, conn *protocol.Conn) error {
	realtime.Prepare()
	_, payload, err := conn.Receive()
	if err != nil {
		return err
	}
	first, err := compile(payload)
	if err != nil {
		return err
	}
	block, err := mapBlock()
	if err != nil {
		return err
	}
	p, err := newPlayer(block, first)
	if err != nil {
		return err
	}
	threads := make(chan realtime.Thread)
	go p.serve(threads)
	go p.doChores(ctx, <-threads)
	go realtime.Collect(ctx, p.meters.silent.Load)
	latency := uint32(p.meters.latency)
	err = conn.Send(protocol.KindReady, protocol.Bytes(&latency))
	for err == nil {
		err = p.receive(conn)
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

// serve is the audio thread. It first sends its own identity.
func (p *player) serve(identity chan<- realtime.Thread) {
	runtime.LockOSThread()
	b, request := p.block, p.answered
	identity <- realtime.CurrentThread()
	for {
		atomic.StoreUint32(&b.Reply, request)
		wake(&b.Reply)
		request = awaitChange(&b.Request, request)
		p.process()
	}
}

// doChores does, beside the audio thread, what that may not do itself.
func (p *player) doChores(ctx context.Context, audio realtime.Thread) {
	var monitor realtime.Monitor
	var keeper keeper
	var priority uint32
	for tick := time.Tick(choresPeriod); ctx.Err() == nil; <-tick {
		monitor.Rest(0)
		keeper.keep(p.setups, p.memory)
		if wanted := p.meters.priority.Load(); wanted != priority {
			priority = wanted
			audio.SetPriority(priority)
		}
	}
}

// receive handles one message of the skin.
func (p *player) receive(conn *protocol.Conn) error {
	kind, payload, err := conn.Receive()
	if err != nil {
		return err
	}
	switch kind {
	case protocol.KindSound:
		next, err := compile(payload)
		if err != nil {
			return err
		}
		p.offered.Store(next)
	case protocol.KindPlay, protocol.KindGone:
		// The queue fills only while the host is not running the plug-in. Its last place is kept for a release.
		var play protocol.Play
		if p.fromEditor.Free() > 1 {
			protocol.Take(payload, &play)
		}
		p.fromEditor.Push(play)
	case protocol.KindPoll:
		var poll protocol.Poll
		protocol.Take(payload, &poll)
		return p.meters.report(poll, conn)
	}
	return nil
}
