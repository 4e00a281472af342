package child

import (
	"math"
	"testing"

	"stringphone/internal/plugin/protocol"
	"stringphone/presets"
)

func newSound(t *testing.T, serial uint64, preset string) *sound {
	entry, err := presets.Library{}.Open(preset)
	if err != nil {
		t.Fatal(err)
	}
	values := protocol.Sound{Serial: serial}
	values.Hold(entry.Preset)
	s, err := compile(append(protocol.Bytes(&values), entry.Preset.Marshal()...))
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func start(t *testing.T, preset string) *player {
	first := newSound(t, 1, preset)
	p, err := newPlayer(&protocol.Block{Rate: 48000, Frames: 256, Sound: 1, Values: first.Values}, first)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func (p *player) queue(bytes ...byte) {
	e := &p.block.Events[p.block.EventCount]
	*e = protocol.Event{Frame: min(p.block.EventCount, 255)}
	e.Number = uint16(copy(e.Bytes[:], bytes))
	p.block.EventCount++
}

func TestAFullBlockOfEventsDoesNotAllocate(t *testing.T) {
	p, next := start(t, "stringphone"), newSound(t, 2, "marimba")
	for key := range byte(120) {
		p.queue(0x90, key, 100, 0xB0, 74, key)
		p.queue(0xF0, 0x7E, 0x7F, 0x09, 0x01, 0xF7)
		for range 30 {
			p.queue(0xE0, 0, key, 0, key)
		}
	}
	p.meters.listening.Store(true)
	allocations := testing.AllocsPerRun(4, func() {
		p.process()
		p.offered.Store(next)
		p.fromEditor.Push(protocol.Play{})
		p.block.Sound, p.block.Values[protocol.SlotMPE] = 2, 1-p.block.Values[protocol.SlotMPE]
		p.meters.observed.Store(false)
	})
	if allocations > 0 {
		t.Errorf("%v allocations in a block", allocations)
	}
}

func TestNewValuesWaitForTheirSound(t *testing.T) {
	p, next := start(t, "stringphone"), newSound(t, 2, "marimba")
	before := p.values
	p.block.Sound, p.block.Values = 2, next.Values
	p.process()
	if p.values != before {
		t.Error("the old sound took the new one's values")
	}
	p.offered.Store(next)
	p.process()
	if p.values != next.Values {
		t.Error("the new sound did not take over")
	}
}

func TestTheCeilingHoldsAgainstADamagedInput(t *testing.T) {
	p := start(t, "talkbox")
	p.queue(0x90, 57, 127)
	for block := range 100 {
		for i := range p.block.In {
			p.block.In[i] = [...]float32{1e30, float32(math.NaN()), -4, float32(math.Inf(1)), 9}[(i/7+block)%5]
		}
		p.process()
		p.block.EventCount = 0
		for _, x := range p.block.Left[:256] {
			if !(math.Abs(float64(x)) <= 0.9) {
				t.Fatalf("a sample of %g", x)
			}
		}
	}
}
