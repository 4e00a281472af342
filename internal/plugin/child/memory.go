package child

import (
	"unsafe"

	"stringphone/internal/command"
	"stringphone/internal/control/held"
	"stringphone/internal/plugin/protocol"
	"stringphone/internal/realtime/ring"
	"stringphone/midiin"
)

const (
	maxSetups = 4096

	ccSustain, ccAllSoundOff, ccReset, ccAllNotesOff = 64, 120, 121, 123
)

// memory is what MIDI has left standing. It lies in shared memory, so the next engine finds it if this one dies.
type memory struct {
	// These belong to the audio thread.
	heardVoice bool
	channels   [16]struct {
		velocities [128]byte
		sustain    byte
	}

	// These belong to keeper.
	setupCount int
	setupList  [maxSetups]setup
}

// setup is a controller, or else a command of command.KindSetup.
type setup struct {
	message midiin.Message
	target  command.Setup
	value   float64
}

// This does not compile if memory outgrows its room.
var _ [protocol.MemoryBytes - unsafe.Sizeof(memory{})]byte

func memoryOf(b *protocol.Block) *memory { return (*memory)(unsafe.Pointer(&b.Memory)) }

func (m *memory) releaseKeys() { clear(m.channels[:]) }

func (m *memory) followKeys(c command.Command) {
	if c.Action == command.Panic || c.Action == command.ReleaseAll || c.Action == command.Reset {
		m.releaseKeys()
	}
	channel, number, value := &m.channels[c.Message.Channel()], c.Message.Data1, c.Message.Data2
	switch kind := c.Message.Kind(); {
	case kind == midiin.NoteOn:
		channel.velocities[number] = value
	case kind == midiin.NoteOff:
		channel.velocities[number] = 0
	case kind != midiin.ControlChange:
	case number == ccSustain:
		channel.sustain = value
	case number == ccReset:
		channel.sustain = 0
	case number == ccAllSoundOff || number >= ccAllNotesOff:
		clear(channel.velocities[:])
	}
}

// pressKeys gives do the keys and pedals that are down.
func (m *memory) pressKeys(do func(command.Command)) {
	for i := range m.channels {
		channel := &m.channels[i]
		if channel.sustain > 0 {
			do(command.MIDI(midiin.ControlChange.On(i, ccSustain, channel.sustain)))
		}
		for key, velocity := range channel.velocities {
			if velocity > 0 {
				do(command.MIDI(midiin.NoteOn.On(i, byte(key), velocity)))
			}
		}
	}
}

// setups returns the tunings, MPE zones and controllers that were set.
func (m *memory) setups() (commands []command.Command) {
	for _, s := range m.setupList[:m.setupCount] {
		if s.message.Status != 0 {
			commands = append(commands, command.MIDI(s.message))
		} else {
			commands = append(commands, command.SetUp(s.target, s.value))
		}
	}
	return commands
}

// keeper writes memory's setups. That allocates, so it runs beside the audio thread.
type keeper struct {
	keyboard held.Setup
	system   held.Settings
}

// keep takes the commands that the audio thread has queued.
func (k *keeper) keep(queue *ring.Ring[command.Command], m *memory) {
	commands := queue.Drain(nil)
	if len(commands) == 0 {
		return
	}
	for _, c := range commands {
		k.system.Follow(c)
		k.keyboard.Follow(c.Message)
		switch c.Action {
		case command.Reset:
			k.keyboard = held.Setup{}
		case command.Panic:
			k.keyboard.Reset()
		}
	}
	var list []setup
	for _, c := range k.system.Commands() {
		list = append(list, setup{target: c.Setup, value: c.Value})
	}
	for _, message := range k.keyboard.Messages() {
		list = append(list, setup{message: message})
	}
	m.setupCount = copy(m.setupList[:], list[max(len(list)-maxSetups, 0):])
}
