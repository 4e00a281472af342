package host

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"stringphone/internal/backing"
	"stringphone/internal/command"
	"stringphone/internal/engine"
	"stringphone/internal/howl"
	"stringphone/internal/live/link"
	"stringphone/internal/telemetry"
	"stringphone/midiin"
	"stringphone/presets"
)

const rate, frames = 48000, 128

// rig is a host on a simulated clock.
type rig struct {
	*Host
	sound            *command.Sound
	blocks           int
	mic, left, right [frames]float32
}

func newRig(t *testing.T, setup Setup) *rig {
	entry, err := presets.Library{}.Open("init")
	if err != nil {
		t.Fatal(err)
	}
	b := &rig{}
	if b.sound, err = command.Compile(entry.Preset); err != nil {
		t.Fatal(err)
	}
	track := backing.New(rate)
	t.Cleanup(track.Close)
	if b.Host, err = New(rate, b.sound, track, nil); err != nil {
		t.Fatal(err)
	}
	b.Configure(setup)
	return b
}

func (b *rig) at(seconds float64) time.Time {
	return b.epoch.Add(time.Duration(seconds * float64(time.Second)))
}

func (b *rig) play(at time.Time, m midiin.Message) { b.Do(at, command.MIDI(m)) }

func (b *rig) now() float64 { return float64(b.blocks*frames) / rate }

// run plays on, and returns the output's peak.
func (b *rig) run(seconds float64) (peak float32) {
	for end := b.now() + seconds; b.now() < end; b.blocks++ {
		b.Flush()
		b.Process(b.at(b.now()), b.mic[:], b.left[:], b.right[:])
		peak = max(peak, slices.Max(b.left[:]))
	}
	return peak
}

func (b *rig) drain() (r link.Report) {
	b.Drain(&r)
	return r
}

func tone(seconds float64) *Performance {
	p := &Performance{Voice: make([]float32, int(seconds*rate)),
		Events: []midiin.Event{{Time: 0.01, Message: midiin.NoteOn.On(0, 57, 100)}}}
	for i := range p.Voice {
		p.Voice[i] = float32(0.1 * math.Sin(2*math.Pi*220*float64(i)/rate))
	}
	return p
}

func TestTheAudioThreadAllocatesNothing(t *testing.T) {
	b := newRig(t, Setup{Guard: true, Recording: true, Listening: true})
	demo := tone(0.05)
	var snapshot telemetry.Telemetry
	// One run, so that a single allocation cannot be rounded away.
	allocations := testing.AllocsPerRun(1, func() {
		for i := range 40 {
			b.play(b.at(b.now()), midiin.NoteOn.On(i, byte(40+i), 100))
			b.Do(b.at(b.now()), command.Set(1, 16))
			switch i % 10 {
			case 0:
				b.Demo(demo)
			case 3:
				b.Do(b.at(b.now()), command.Load(b.sound))
			case 9:
				b.Do(b.at(b.now()), command.Do(command.Panic))
			}
			b.mic[i] = 0.2
			b.run(0.01)
			b.Observe(&snapshot)
		}
	})
	if allocations != 0 {
		t.Errorf("%v allocations", allocations)
	}
}

func TestNotesKeepTheirSpacing(t *testing.T) {
	for name, device := range map[string]struct {
		burst         int     // blocks asked for at once
		jitter, drift float64 // s; ratio
	}{"late wake-ups": {1, 0.002, 200e-6}, "a sound server's bursts": {8, 0.0005, -200e-6}} {
		b := newRig(t, Setup{Recording: true})
		random := rand.New(rand.NewPCG(1, 1))
		var times []float64
		next, previous := 0.6, 0.0
		for block := range 3 * rate / frames {
			due := float64(block/device.burst*device.burst*frames) / rate * (1 + device.drift)
			now := max(previous, due+device.jitter*random.Float64())
			for previous = now; next < now; next += 0.03 * random.Float64() {
				b.play(b.at(next), midiin.NoteOff.On(0, 60, 0))
				times = append(times, next)
			}
			b.Process(b.at(now), b.mic[:], b.left[:], b.right[:])
		}
		var delays []float64
		for i, played := range b.drain().Played {
			delays = append(delays, float64(played.Frame)/rate*(1+device.drift)-times[i])
		}
		if spread := slices.Max(delays) - slices.Min(delays); len(delays) < 100 || spread > 0.0003 {
			t.Errorf("%s: %d delays spread over %.2f ms", name, len(delays), 1000*spread)
		}
		if limit := float64(device.burst*frames) / rate; slices.Max(delays) > limit+0.0001 {
			t.Errorf("%s: a delay of %.2f ms", name, 1000*slices.Max(delays))
		}
	}
}

func TestAFullQueueLosesNoNoteOff(t *testing.T) {
	b := newRig(t, Setup{Machine: engine.Machine{NoMic: true}})
	const pairs = 3 * queueSize
	for _, kind := range []midiin.Kind{midiin.NoteOn, midiin.NoteOff} {
		for i := range pairs {
			b.play(b.at(0), kind.On(i/128, byte(i%128), 100))
		}
	}
	if b.Flush() {
		t.Fatal("the queue was never full")
	}
	b.run(1.5)
	if played := len(b.drain().Played); played != 2*pairs || b.keys.Playing() || b.run(0.1) > 1e-4 {
		t.Errorf("%d of %d messages were played, and the peak is %g", played, 2*pairs, b.run(0.1))
	}
}

func TestTheDemoSoundsWithoutAMicrophoneAndLetsGo(t *testing.T) {
	b := newRig(t, Setup{Machine: engine.Machine{NoMic: true, Trim: -36, GateOffset: 40}, Guard: true})
	b.Demo(tone(0.5))
	if peak := b.run(0.4); peak < 0.01 || !b.Meters().Demo {
		t.Errorf("the demo peaks at %g", peak)
	}
	if b.run(1.5); b.Meters().Demo || b.run(0.1) > 1e-4 {
		t.Errorf("after its end the peak is %g", b.run(0.1))
	}
}

func TestListeningMutesTheOutputAndTapsTheMicrophone(t *testing.T) {
	b := newRig(t, Setup{Muted: true, Listening: true, Guard: true})
	b.play(b.at(0), midiin.NoteOn.On(0, 57, 100))
	copy(b.mic[:], tone(1).Voice)
	b.run(0.05)
	if peak, heard := b.run(0.1), b.drain().Mic; peak != 0 || !slices.Equal(heard[len(heard)-frames:], b.mic[:]) {
		t.Errorf("the output peaks at %g, or the tap differs from the microphone", peak)
	}
}

func TestTheGuardIsInTheLoop(t *testing.T) {
	for _, guard := range []bool{false, true} {
		b := newRig(t, Setup{Guard: guard, Machine: engine.Machine{Trim: 12}})
		b.run(3)
		b.play(b.at(3), midiin.NoteOn.On(0, 57, 100))
		b.play(b.at(3), midiin.NoteOn.On(0, 64, 100))
		random := rand.New(rand.NewPCG(1, 1))
		var room [4][frames]float32 // the loudspeaker comes back 11 ms later, at 0 dB
		var peak float32
		var shown howl.Status
		for b.now() < 9 {
			if status := b.Meters().Guard; status.State != howl.Idle {
				shown = status
			}
			echo := &room[b.blocks%len(room)]
			b.mic = *echo
			for i := 0; i < frames && b.now() < 4; i++ {
				b.mic[i] += float32(0.03 * random.NormFloat64())
			}
			if level := b.run(0.5 / rate); b.now() > 8 {
				peak = max(peak, level)
			}
			*echo = b.left
		}
		if howls := peak > 0.03; howls == guard {
			t.Errorf("guard %v: four seconds after the voice the peak is %g", guard, peak)
		}
		if advises := shown.State == howl.Holding && shown.Excess >= 20; advises != guard {
			t.Errorf("guard %v: its last status is %+v", guard, shown)
		}
	}
}

func TestPanicDropsWhatWasWaiting(t *testing.T) {
	b := newRig(t, Setup{Machine: engine.Machine{NoMic: true}})
	b.play(b.at(0), midiin.NoteOn.On(0, 57, 100))
	if peak := b.run(0.1); peak < 0.01 {
		t.Fatalf("a key without a microphone peaks at %g", peak)
	}
	b.play(b.at(b.now()), midiin.NoteOn.On(0, 60, 100))
	b.Do(b.at(b.now()), command.Do(command.Panic))
	if b.run(0.06); b.run(0.1) > 1e-4 {
		t.Error("still sounding")
	}
}

func TestTheLastChangeWinsWhateverItsSourcesDelay(t *testing.T) {
	b := newRig(t, Setup{})
	voices, _ := command.ParamIndex("voices")
	b.Do(b.at(0.005), command.Set(voices, 5)) // JACK's times lie ahead
	b.Do(b.at(0.001), command.Set(voices, 7))
	b.Do(b.at(0.002), command.Do(command.Panic))
	b.run(0.02)
	if got := b.Value(voices); got != 7 {
		t.Errorf("the value is %g", got)
	}
}
