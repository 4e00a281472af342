//go:build desk

package desk

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"golang.org/x/sys/unix"

	"stringphone/midiin"
)

// cheap is what an emulated processor keeps up with.
var cheap = []string{"--rate", "22050", "--buffer", "1024"}

var plugInOnce sync.Once

// onKernel is a desk with twin sound cards, a USB keyboard, and a port that stands for a DAW.
func onKernel(t *testing.T) *desk {
	if !inGuest {
		t.Skip("TestRealKernel runs this")
	}
	d := newDesk(t)
	plugInOnce.Do(d.plugInHardware)
	return d
}

func (d *desk) plugInHardware() {
	for _, module := range []string{
		"snd-dummy enable=1,1 id=Twin1,Twin2 pcm_substreams=1,1", "snd-seq-dummy", "snd-seq-midi",
		"snd-virmidi id=DAW midi_devs=1", "snd-usb-audio", "dummy_hcd", "usb_f_midi",
	} {
		d.run("modprobe", modprobeFlags(os.Getenv("KERNEL"), strings.Fields(module)...)...)
	}

	// The kernel's gadget driver plays the keyboard, and its ordinary USB driver hears it.
	const gadget = "/sys/kernel/config/usb_gadget/keyboard/"
	d.check(unix.Mount("none", "/sys/kernel/config", "configfs", 0, ""))
	d.write(gadget+"strings/0x409/product", "Keystation")
	d.write(gadget+"functions/midi.0/id", "Hands")
	d.write(gadget+"configs/c.1/MaxPower", "100")
	d.check(os.Symlink(gadget+"functions/midi.0", gadget+"configs/c.1/midi.0"))
	d.write(gadget+"UDC", "dummy_udc.0")
	d.client("Keystation")
}

// client returns the sequencer's number for a name.
func (d *desk) client(name string) (number string) {
	pattern := regexp.MustCompile(`Client +(\d+) : "` + name)
	d.until(name, func() bool {
		clients, _ := os.ReadFile("/proc/asound/seq/clients")
		if match := pattern.FindSubmatch(clients); match != nil {
			number = string(match[1])
		}
		return number != ""
	})
	return number
}

// rawMIDI opens the raw device of a card.
func (d *desk) rawMIDI(card string, mode int) *os.File {
	link, err := os.Readlink("/proc/asound/" + card)
	d.check(err)
	file, err := os.OpenFile(fmt.Sprintf("/dev/snd/midiC%sD0", strings.TrimPrefix(link, "card")), mode, 0)
	d.check(err)
	d.Cleanup(func() { _ = file.Close() })
	return file
}

// recording is the instrument, with a take whose MIDI file shows what it has heard.
type recording struct{ *process }

func (d *desk) record(args ...string) recording {
	d.Helper()
	return recording{d.play(nil,
		slices.Concat(cheap, args, []string{"--audio-in", "none", "--record", d.path("take.wav")})...)}
}

func (r recording) count(key byte) (starts, ends int) {
	file, err := midiin.ReadFile(r.path("take.mid"))
	if err != nil {
		return 0, 0
	}
	for _, e := range file.Events {
		if e.Kind() == midiin.NoteOn && e.Data1 == key {
			starts++
		} else if e.Kind() == midiin.NoteOff && e.Data1 == key {
			ends++
		}
	}
	return starts, ends
}

func (r recording) started(key byte) {
	r.Helper()
	r.until(fmt.Sprint("key ", key), func() bool { starts, _ := r.count(key); return starts > 0 })
}

// playedOnce waits for the end of a note.
func (r recording) playedOnce(key byte) {
	r.Helper()
	r.until(fmt.Sprint("the end of key ", key), func() bool { _, ends := r.count(key); return ends > 0 })
	if starts, _ := r.count(key); starts != 1 {
		r.Errorf("key %d was played %d times", key, starts)
	}
}

func (r recording) tap(keyboard *os.File, key byte) {
	r.Helper()
	r.press(keyboard, 0x90, key, 100, 0x80, key, 0)
	r.playedOnce(key)
}

// listens waits until a client is connected to the instrument.
func (d *desk) listens(name string) {
	d.Helper()
	d.until("a connection from "+name, func() bool {
		clients, _ := os.ReadFile("/proc/asound/seq/clients")
		return regexp.MustCompile(`"keyboards".*\n.*From:.* ` + d.client(name) + `:0`).Match(clients)
	})
}

func TestGuestKeyboardSurvivesAKnock(t *testing.T) {
	d := onKernel(t)
	r, hands := d.record(), d.rawMIDI("Hands", os.O_WRONLY)
	authorized, _ := filepath.Glob("/sys/bus/usb/devices/*-1/authorized")
	for i, knock := range []func(){
		func() { d.write(authorized[0], "0"); d.write(authorized[0], "1") },
		func() { d.run("aconnect", "--removeall") },
	} {
		held, next := byte(50+2*i), byte(51+2*i)
		d.listens("Keystation")
		d.press(hands, 0x90, held, 100)
		r.started(held)
		knock()
		r.playedOnce(held)
		d.listens("Keystation")
		r.tap(hands, next)
	}
}

func TestGuestDAWIsHeardOnce(t *testing.T) {
	d := onKernel(t)
	r, daw := d.record(), d.rawMIDI("DAW", os.O_WRONLY)
	d.listens("Virtual Raw MIDI")
	r.tap(daw, 60)
	for i, destination := range []string{"StringPhone:0", "Midi Through:0"} {
		d.run("aconnect", d.client("Virtual Raw MIDI"), destination)
		r.tap(daw, byte(61+i))
		d.run("aconnect", "--disconnect", d.client("Virtual Raw MIDI"), destination)
	}

	// These senders quit with a key down.
	for i, destination := range []string{"StringPhone:0", "Midi Through:0"} {
		key := byte(70 + i)
		d.check(midiin.WriteFile(d.path("song.mid"), []midiin.Event{{Message: midiin.NoteOn.On(0, key, 100)}}))
		d.run("aplaymidi", "--delay=0", "--port", destination, d.path("song.mid"))
		r.playedOnce(key)
	}
}

func TestGuestBurstArrivesWhole(t *testing.T) {
	d := onKernel(t)
	r := d.record()
	const notes = 2500
	var burst []midiin.Event
	for range notes {
		burst = append(burst, midiin.Event{Message: midiin.NoteOn.On(0, 60, 100)},
			midiin.Event{Message: midiin.NoteOff.On(0, 60, 0)})
	}
	d.check(midiin.WriteFile(d.path("burst.mid"), burst))
	d.run("aplaymidi", "--delay=0", "--port", "StringPhone:0", d.path("burst.mid"))
	var starts, ends int
	if !wait(func() bool { starts, ends = r.count(60); return starts == notes && ends == notes }) {
		t.Errorf("%d starts and %d ends of %d notes", starts, ends, notes)
	}
}

func TestGuestBridgesRepeatNoNote(t *testing.T) {
	for name, startServer := range map[string]func(*desk){
		"jackd": func(d *desk) {
			d.start("jackd", "-n", os.Getenv("JACK_DEFAULT_SERVER"), "-d", "alsa", "-P", "hw:Twin1", "-r22050",
				"-p1024", "-Xseq")
			d.until("JACK's bridge",
				func() bool { return strings.Contains(d.run("jack_lsp", "--aliases"), "Keystation") })
		},
		"pipewire": func(d *desk) {
			d.startPipeWire(speakers)
			d.run("pw-cli", "create-node", "spa-node-factory",
				"{ factory.name=api.alsa.seq.bridge node.name=Midi-Bridge object.linger=true }")
			d.until("PipeWire's bridge",
				func() bool { return strings.Contains(d.run("pw-link", "--output"), "Keystation") })
		},
	} {
		t.Run(name, func(t *testing.T) {
			d := onKernel(t)
			hands := d.rawMIDI("Hands", os.O_WRONLY) // before a bridge takes it
			startServer(d)
			r := d.record("--midi-in", "keystation")
			r.says("MIDI from")
			r.tap(hands, 60)
			r.tap(hands, 61) // by now a copy of the first would have come
			r.playedOnce(60)
		})
	}
}

func TestGuestListsWhatAMusicianKnows(t *testing.T) {
	d := onKernel(t)
	list := d.devices()
	if want := []listed{{"Dummy (card 0)", rate}, {"Dummy (card 1)", rate}}; !slices.Equal(list.Audio[:2], want) ||
		len(list.Audio) > 3 {
		t.Errorf("listed %v", list.Audio)
	}
	keyboards := slices.DeleteFunc(list.MIDI,
		func(port listed) bool { return !strings.Contains(port.Name, "Keystation") })
	if len(keyboards) != 1 {
		t.Errorf("listed %v", keyboards)
	}
	// This is the name that the first release saved.
	d.play([]string{"Dummy (card 1)"}, append(cheap, "--audio-in", "none", "--audio-out", "Dummy: PCM (hw:1,0)")...)
}

func TestGuestBusyDevicesAreCalledBusy(t *testing.T) {
	d := onKernel(t)
	d.start("arecord", "-D", "hw:Twin2", "-f", "dat", "/dev/null").says("Recording")
	keyboard := d.rawMIDI("Keystation", os.O_RDONLY)
	p := d.play([]string{"no microphone"}, append(cheap, "--audio-in", "Dummy (card 1)", "--midi-in", "Keystation")...)
	d.until("both warnings", func() bool { return strings.Count(p.log.String(), "in use by another program") >= 2 })
	d.check(keyboard.Close())
	p.says("MIDI from Keystation")
}

func TestGuestOutputIsUnplugged(t *testing.T) {
	d := onKernel(t)
	// Without this limit, a real-time thread that spins stops the guest's one core for good.
	d.write("/proc/sys/kernel/sched_rt_runtime_us", "-1")
	p := d.play([]string{"Dummy (card 1)"}, append(cheap, "--audio-in", "none", "--audio-out", "Dummy (card 1)")...)
	d.write("/sys/bus/platform/drivers/snd_dummy/unbind", "snd_dummy.1") // returns once the card is closed
	p.says("has stopped")
	d.write("/sys/bus/platform/drivers/snd_dummy/bind", "snd_dummy.1")
	p.says("The sound is on")
}
