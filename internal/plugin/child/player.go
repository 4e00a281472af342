// Package child is the engine's host in the plug-in: a process that plays the blocks which the skin puts in shared
// memory.
package child

import (
	"math"
	"slices"
	"sync/atomic"
	"time"

	"stringphone/internal/command"
	"stringphone/internal/control/held"
	"stringphone/internal/engine"
	"stringphone/internal/plugin/protocol"
	"stringphone/internal/realtime/ring"
	"stringphone/internal/settings"
	"stringphone/midiin"
)

const queueSize = 4096 // commands

// sound is a protocol.Sound that the audio thread can load.
type sound struct {
	protocol.Sound
	compiled *command.Sound
}

func compile(payload []byte) (*sound, error) {
	s := &sound{}
	preset, err := s.Preset(protocol.Take(payload, &s.Sound))
	if err == nil {
		s.compiled, err = command.Compile(preset)
	}
	return s, err
}

// player turns each block into a call of the engine. Its methods belong to the audio thread, and none
// allocates or locks.
type player struct {
	block  *protocol.Block
	memory *memory
	engine *engine.Engine
	meters *meters

	offered    atomic.Pointer[sound]       // the latest that the skin has sent
	fromEditor *ring.Ring[protocol.Play]   // the zero Play says that the editor has ended
	setups     *ring.Ring[command.Command] // for memory.keep

	answered   uint32 // the last request before this engine's first
	loaded     uint32 // the serial of the sound that plays
	values     [protocol.MaxSlots]float64
	noVoice    bool
	zone       settings.Zone
	zones      [settings.UpperZone + 1]struct{ begin, end []midiin.Message }
	parser     midiin.SystemParser
	editorKeys held.Keys
	bypass     bypass

	events []engine.Event // not yet given to the engine
	frame  int            // of the event that is being read
	done   int            // frames of the block that are made
}

func newPlayer(block *protocol.Block, first *sound) (*player, error) {
	e, err := engine.New(int(block.Rate), first.compiled)
	if err != nil {
		return nil, err
	}
	p := &player{
		block: block, memory: memoryOf(block), engine: e, meters: newMeters(int(block.Rate), e.Latency()),
		fromEditor: ring.New[protocol.Play](queueSize), setups: ring.New[command.Command](queueSize),
		loaded: uint32(first.Serial), values: first.Values, events: make([]engine.Event, 0, queueSize),
		bypass: newBypass(float64(block.Rate), e.Latency(), first.Values[protocol.SlotBypass] > 0),
	}
	p.offered.Store(first)
	for zone := range p.zones {
		mpe := settings.MPE{Zone: settings.Zone(zone), Bend: settings.DefaultMPEBend}
		p.zones[zone].begin, p.zones[zone].end = mpe.Messages(), mpe.End()
	}
	p.resume()
	return p, nil
}

// resume brings the new engine to where the last one was.
func (p *player) resume() {
	b := p.block
	if b.Resume == 0 {
		p.memory.releaseKeys()
	}
	p.followZone()
	for _, c := range p.memory.setups() {
		p.play(c)
	}
	p.answered = atomic.LoadUint32(&b.Request)
	if p.answered != b.Reply { // the block on which it died may have been the cause, so it is not played
		for _, e := range b.Events[:b.EventCount] {
			p.readMIDI(e, p.memory.followKeys)
		}
	}
	p.memory.pressKeys(p.add)
	p.flush(0)
	clear(b.Left[:])
	clear(b.Right[:])
}

// process plays the block.
func (p *player) process() {
	began, b := time.Now(), p.block
	in, left, right := b.In[:b.Frames], b.Left[:b.Frames], b.Right[:b.Frames]
	p.frame, p.done = 0, 0
	p.followSound()
	p.followZone()
	p.followVoice(in)
	p.followTransport()
	p.followEditor()
	for _, e := range b.Events[:b.EventCount] {
		p.frame = int(e.Frame)
		switch e.Kind {
		case protocol.EventMIDI:
			p.readMIDI(e, p.play)
		case protocol.EventValue:
			var value float64
			protocol.Take(e.Bytes[:], &value)
			p.set(int(e.Number), value)
		case protocol.EventRelease:
			p.play(command.Do(command.ReleaseAll))
		case protocol.EventSilence:
			p.play(command.Do(command.Panic))
			p.play(command.Do(command.Unmute))
		}
	}
	p.flush(len(in))
	p.bypass.process(p.values[protocol.SlotBypass] > 0, in, left, right)
	p.meters.measure(p, in, time.Since(began))
}

// followSound takes up a new sound and the values that have changed. Until a new sound arrives the old one plays on
// with its own values, unless the host is rendering.
func (p *player) followSound() {
	b := p.block
	for b.Offline != 0 && uint32(p.offered.Load().Serial) < b.Sound {
		time.Sleep(time.Millisecond)
	}
	next := p.offered.Load()
	if serial := uint32(next.Serial); serial != p.loaded && (serial <= b.Sound || b.Offline != 0) {
		p.loaded, p.values = serial, next.Values
		p.add(command.Load(next.compiled))
	}
	if p.loaded == b.Sound {
		for slot := range protocol.Slots {
			p.set(slot, b.Values[slot])
		}
	}
}

func (p *player) set(slot int, value float64) {
	if value == p.values[slot] {
		return
	}
	p.values[slot] = value
	if index := protocol.Slots[slot].Index; index != protocol.NotInPreset {
		p.add(command.Set(index, value))
	}
}

func (p *player) followZone() {
	zone := settings.Zone(protocol.Slots[protocol.SlotMPE].Clamp(p.values[protocol.SlotMPE]))
	if zone != p.zone {
		p.addAll(p.zones[p.zone].end)
		p.addAll(p.zones[zone].begin)
		p.zone = zone
	}
}

// followVoice tells the engine whether a voice is routed. No plug-in format says so: an input that is not connected is
// digital silence.
func (p *player) followVoice(in []float32) {
	p.memory.heardVoice = p.memory.heardVoice || hasSignal(in)
	choice := p.values[protocol.SlotVoice]
	noVoice := choice == protocol.VoiceNone || choice == protocol.VoiceAuto && !p.memory.heardVoice
	if noVoice != p.noVoice {
		p.noVoice = noVoice
		p.engine.SetMachine(engine.Machine{NoMic: noVoice})
	}
}

func hasSignal(in []float32) bool {
	return slices.ContainsFunc(in, func(x float32) bool { return x != 0 })
}

// followTransport passes on the host's transport only where it departs from the engine's own count, so that the
// host's rounding does not make the sound depend on the block size.
func (p *player) followTransport() {
	const tolerance = 1e-3 // beats
	host := command.Transport{Tempo: p.block.Tempo, Beat: p.block.Beat, Playing: p.block.Playing != 0}
	own := p.engine.Transport()
	if host.Tempo != own.Tempo || host.Playing != own.Playing || math.Abs(host.Beat-own.Beat) > tolerance {
		p.add(command.SetTransport(host))
	}
}

func (p *player) followEditor() {
	for range p.fromEditor.Len() {
		switch play, _ := p.fromEditor.Pop(); {
		case play.Action != 0:
			p.play(command.Do(play.Action))
		case play.Message.Status != 0:
			p.editorKeys.Follow(play.Message)
			p.add(command.MIDI(play.Message))
		default:
			p.editorKeys.Release(func(m midiin.Message) { p.add(command.MIDI(m)) })
		}
	}
}

// readMIDI gives do the commands that an event's bytes complete.
func (p *player) readMIDI(e protocol.Event, do func(command.Command)) {
	if e.Kind != protocol.EventMIDI {
		return
	}
	for _, b := range e.Bytes[:e.Number] {
		switch m, complete := p.parser.Feed(b); {
		case !complete:
		case m.Status == midiin.SysEx:
			command.SysEx(p.parser.SysEx(), do)
		default:
			do(command.MIDI(m))
		}
	}
}

// play is add for a command that a later engine may need to know of.
func (p *player) play(c command.Command) {
	p.add(c)
	p.memory.followKeys(c)
	if c.Kind == command.KindMIDI {
		p.meters.midi++
	}
	if c.Kind == command.KindSetup || c.Kind == command.KindAction || c.Message.Kind() == midiin.ControlChange {
		p.setups.Push(c)
	}
	if c.Action == command.Reset {
		p.addAll(p.zones[p.zone].begin)
	}
}

func (p *player) addAll(messages []midiin.Message) {
	for _, m := range messages {
		p.add(command.MIDI(m))
	}
}

// add makes a command due at the present frame.
func (p *player) add(c command.Command) {
	if len(p.events) == cap(p.events) {
		p.flush(p.frame)
	}
	p.events = append(p.events, engine.Event{Frame: p.frame - p.done, Command: c})
}

// flush makes the block up to a frame.
func (p *player) flush(until int) {
	b := p.block
	p.engine.Process(b.In[p.done:until], b.Left[p.done:until], b.Right[p.done:until], p.events)
	p.events, p.done = p.events[:0], until
}
