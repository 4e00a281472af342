package osc

import (
	"context"
	"encoding/binary"
	"math"
	"net"
	"net/netip"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"stringphone/internal/command"
	"stringphone/internal/control"
	"stringphone/internal/control/held"
	"stringphone/midiin"
)

// rig is a source with an instrument that notes what it is told.
type rig struct {
	*source
	commands []command.Command
	keys     held.Keys
	values   map[int]float64
	problems []string
	replies  []message
}

func newRig() *rig {
	r := &rig{values: map[int]float64{}}
	r.source = newSource(r, func(_ netip.AddrPort, packet []byte) { r.replies = append(r.replies, parse(packet)...) })
	r.advance(time.Unix(1_800_000_000, 0))
	return r
}

func (r *rig) Value(param int) float64 { return r.values[param] }

func (r *rig) Complain(problem string) { r.problems = append(r.problems, problem) }

func (r *rig) Do(_ time.Time, c command.Command) {
	r.commands = append(r.commands, c)
	r.keys.Follow(c.Message)
	if c.Kind == command.KindParam {
		r.values[c.Param] = c.Value
	}
}

// packet makes a message from its address and arguments, with spaces between.
func packet(text string) []byte {
	words := strings.Fields(text)
	m := message{address: words[0]}
	for _, w := range words[1:] {
		number, err := strconv.ParseFloat(w, 64)
		m.args = append(m.args, argument{number, w, err != nil})
	}
	return m.marshal()
}

func bundle(due time.Time, elements ...[]byte) []byte {
	data := binary.BigEndian.AppendUint32([]byte(bundleTag), uint32(due.Unix()+2_208_988_800))
	data = binary.BigEndian.AppendUint32(data, uint32(int64(due.Nanosecond())<<32/1e9))
	for _, element := range elements {
		data = append(binary.BigEndian.AppendUint32(data, uint32(len(element))), element...)
	}
	return data
}

var tablet, game = netip.MustParseAddrPort("192.0.2.1:5000"), netip.MustParseAddrPort("192.0.2.2:5000")

func (r *rig) send(texts ...string) {
	for _, text := range texts {
		r.receive(tablet, packet(text))
	}
}

func (r *rig) expect(t *testing.T, what string, want ...command.Command) {
	t.Helper()
	if !slices.Equal(r.commands, want) {
		t.Errorf("%s:\n got %+v\nwant %+v", what, r.commands, want)
	}
	r.commands = nil
}

func on(channel int, key byte, t command.Touch) command.Command {
	return command.Touched(midiin.NoteOn.On(channel, key, 127), t)
}

func off(channel int, key byte) command.Command {
	return command.MIDI(midiin.NoteOff.On(channel, key, 0))
}

func set(id string, value float64) command.Command { return command.Set(control.Index(id), value) }

func TestEachNoteHasItsOwnPitchAndTouch(t *testing.T) {
	r := newRig()
	r.send("/note 57.25 1 0.5 1 0.25", "/note 56.75 100")
	r.expect(t, "two notes near one key",
		on(15, 57, command.Touch{Bend: 0.25, Pressure: 0.5, Speed: 1, Force: -0.5}),
		on(14, 57, command.Touch{Bend: -0.25}))
	r.send("/note/pitch 56.75 69", "/note/pressure 56.75 2", "/note/force 60 1")
	r.expect(t, "a slide and a press",
		command.Touched(midiin.KeyPressure.On(14, 57, 0), command.Touch{Bend: 12}),
		command.Touched(midiin.KeyPressure.On(14, 57, 127), command.Touch{Bend: 12, Pressure: 1}))
	r.receive(game, packet("/note 57.25 0"))
	r.receive(game, packet("/note/off"))
	r.expect(t, "another sender")
	r.receive(netip.AddrPortFrom(tablet.Addr(), 5001), packet("/note 56.75 0"))
	r.send("/note/off")
	r.expect(t, "the releases", off(14, 57), off(15, 57))
}

func TestParametersActionsAndNames(t *testing.T) {
	r := newRig()
	r.send("/param/reverb.mix 0.25", "/param/model modal", "/param/master -6", "/action/record 1", "/action/record 0",
		"/action/freeze", "/action/freeze", "/preset talkbox", "/track/section chorus", "/cc/20 1",
		"/track/song encore", "/track/song 2", "/track/song 0")
	model, _ := control.Params[control.Index("model")].Parse("modal")
	r.expect(t, "each address", set("reverb.mix", 0.25), set("model", model), set("master", -6),
		command.Do(command.Record), set("formant.freeze", 1), set("formant.freeze", 0), command.Open("talkbox"),
		command.GoTo("chorus"), command.MIDI(midiin.ControlChange.On(15, 20, 127)),
		command.Choose("encore"), command.Choose("2"))
	r.send("/param/reverb.mix", "/param/m[!a]de?")
	if len(r.replies) != 2 || !slices.Equal(r.replies[0].marshal(), packet("/param/reverb.mix 0.25")) ||
		!slices.Equal(r.replies[1].marshal(), packet("/param/model modal")) || r.problems != nil {
		t.Errorf("the replies are %+v, and the problems %q", r.replies, r.problems)
	}
}

func TestMistakesAreToldAndDoNothing(t *testing.T) {
	for _, text := range []string{
		"/", "/notes 60 1", "/note 60", "/note 128 1", "/note c 1", "/note/colour 60 1", "/param/nothing 1",
		"/param/z* 1", "/param/model kazoo", "/param/tempo 1 2", "/action/dance", "/preset", "/preset 3",
		"/cc/120 1", "/cc/1",
	} {
		r := newRig()
		r.send(text, text)
		r.expect(t, text)
		if len(r.problems) != 1 {
			t.Errorf("%s: the problems are %q", text, r.problems)
		}
	}
}

func TestBundlesPlayAtTheirTime(t *testing.T) {
	r := newRig()
	start, soon, later := r.now, r.now.Add(time.Second/4), r.now.Add(time.Second/2)
	r.receive(tablet, bundle(later, bundle(start, packet("/note 60 0"))))
	chord := bundle(soon, packet("/note 60 1"), packet("/note 64 1"))
	r.receive(tablet, bundle(start, packet("/param/tempo 90"), chord))
	r.expect(t, "at once", set("tempo", 90))
	if !r.nextDue().Equal(soon) {
		t.Errorf("it wakes at %v, want %v", r.nextDue(), soon)
	}
	r.advance(soon)
	r.expect(t, "soon", on(15, 60, command.Touch{}), on(15, 64, command.Touch{}))
	r.advance(later)
	r.expect(t, "later", off(15, 60))
	r.receive(tablet, bundle(later.Add(time.Second), packet("/note 70 1")))
	r.send("/action/panic")
	r.advance(later.Add(time.Hour))
	r.expect(t, "a panic", off(15, 64), command.Do(command.Panic))
}

func TestAFloodIsBoundedAndLosesNoReleaseOrLastValue(t *testing.T) {
	r := newRig()
	r.send("/note 60 1", "/cc/64 1")
	for i := range 3 * lightRate {
		r.send("/param/tempo "+strconv.Itoa(i), "/preset init", "/param/tempo")
	}
	r.send("/note 60 0", "/cc/64 0", "/note 62 1")
	if total := len(r.commands) + len(r.replies); total > lightRate+heavyRate+2 || len(r.problems) != 1 {
		t.Errorf("%d commands and replies, and the problems %q", total, r.problems)
	}
	if r.keys != (held.Keys{}) {
		t.Error("a key or the pedal is still down")
	}
	r.commands = nil
	r.send("/action/panic")
	r.advance(r.nextDue())
	r.expect(t, "after the flood", command.Do(command.Panic), set("tempo", 3*lightRate-1))

	r.send("/note 60 1")
	for range maxWaiting + 1 {
		r.receive(tablet, bundle(r.now.Add(time.Second), packet("/note 60 0")))
	}
	if r.keys.Playing() || len(r.waiting) > 0 {
		t.Error("too many waiting messages left a note down")
	}
}

// channelInstrument hands on the commands of a real server.
type channelInstrument chan command.Command

func (c channelInstrument) Do(_ time.Time, cmd command.Command) { c <- cmd }
func (channelInstrument) Value(int) float64                     { return 0.5 }
func (channelInstrument) Complain(string)                       {}

func (c channelInstrument) expect(t *testing.T, want command.Command) {
	t.Helper()
	select {
	case got := <-c:
		if got != want {
			t.Errorf("got %+v, want %+v", got, want)
		}
	case <-time.After(time.Minute):
		t.Fatalf("gave up waiting for %+v", want)
	}
}

func serve(t *testing.T) (instrument channelInstrument, address *net.UDPAddr, stop func()) {
	server, err := Listen("127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	ctx, stop := context.WithCancel(t.Context())
	instrument = make(channelInstrument, 16)
	go server.Serve(ctx, instrument)
	address, _ = server.socket.LocalAddr().(*net.UDPAddr)
	return instrument, address, stop
}

func TestAServerRepliesAndReleasesItsNotesWhenItEnds(t *testing.T) {
	instrument, address, stop := serve(t)
	if _, err := Listen(address.String()); err == nil || !strings.Contains(err.Error(), "another program") {
		t.Errorf("a port in use gives %v", err)
	}
	sender, err := net.DialUDP("udp", nil, address)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = sender.Close() }()
	_, _ = sender.Write(bundle(time.Now().Add(20*time.Millisecond), packet("/note 60 1"), packet("/param/reverb.mix")))
	instrument.expect(t, on(15, 60, command.Touch{}))
	reply := make([]byte, maxPacket)
	_ = sender.SetReadDeadline(time.Now().Add(time.Minute))
	size, err := sender.Read(reply)
	if err != nil || !slices.Equal(reply[:size], packet("/param/reverb.mix 0.5")) {
		t.Errorf("the reply is %q: %v", reply[:size], err)
	}
	stop()
	instrument.expect(t, off(15, 60))
}

func TestEveryTypeFromLiblo(t *testing.T) {
	if _, err := exec.LookPath("oscsend"); err != nil {
		t.Skip("oscsend, from liblo-tools, is not installed")
	}
	instrument, address, _ := serve(t)
	for text, want := range map[string]command.Command{
		"/note fi 57.5 1":            on(15, 58, command.Touch{Bend: -0.5}),
		"/note dh 60.25 1":           on(15, 60, command.Touch{Bend: 0.25}),
		"/param/keys.transpose i -2": set("keys.transpose", -2),
		"/param/formant.freeze T":    set("formant.freeze", 1),
		"/param/formant.freeze F":    set("formant.freeze", 0),
		"/preset s four":             command.Open("four"),
		"/preset S one":              command.Open("one"),
		"/action/tap-tempo I":        command.Do(command.TapTempo),
		"/action/record":             command.Do(command.Record),
	} {
		args := append([]string{"127.0.0.1", strconv.Itoa(address.Port)}, strings.Fields(text)...)
		if out, err := exec.CommandContext(t.Context(), "oscsend", args...).CombinedOutput(); err != nil {
			t.Fatalf("%s: %v: %s", text, err, out)
		}
		instrument.expect(t, want)
	}
}

func TestAPacketThatIsCutShortDoesNothing(t *testing.T) {
	whole := bundle(time.Unix(0, 0), packet("/note 60 1"))
	for length := range whole {
		if got := parse(whole[:length]); got != nil {
			t.Errorf("its first %d bytes give %+v", length, got)
		}
	}
}

// FuzzPackets checks that whatever comes, the commands are valid and every note can be released.
func FuzzPackets(f *testing.F) {
	for _, text := range []string{"/note 60.5 1 1 1 1", "/note/pitch 60 1e30", "/param/*.mix 1", "/param/tempo NaN",
		"/param/model modal", "/action/latch", "/cc/64 1", "/preset init"} {
		f.Add(packet(text))
		f.Add(bundle(time.Unix(1_900_000_000, 0), packet(text), bundle(time.Unix(0, 0), packet("/note 60 0"))))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		r := newRig()
		r.send("/note 60 1")
		r.receive(tablet, data)
		r.advance(r.now.AddDate(100, 0, 0))
		r.send("/note/off")
		if r.keys != (held.Keys{}) {
			t.Error("a key or a pedal is still down")
		}
		for _, c := range r.commands {
			sum := c.Value + c.Touch.Bend + c.Touch.Pressure + c.Touch.Speed + c.Touch.Force
			if math.IsNaN(sum) || math.IsInf(sum, 0) || c.Message.Data1|c.Message.Data2 > 127 {
				t.Errorf("it gave %+v", c)
			}
		}
	})
}
