//go:build linux

package ui

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"

	"stringphone/internal/settings"
	"stringphone/internal/testrig/jacktest"
	"stringphone/internal/testrig/sigtest"
	"stringphone/midiin"
	"stringphone/presets"
	"stringphone/ui/internal/look"
)

// stage is the real window, with a MIDI input and the folders that it writes to.
type stage struct {
	*probedWindow
	midi    *os.File
	takes   string
	library presets.Library
}

// TestRealWindowOnStage plays one session with the mouse and the keys. Each step starts where the last ended.
func TestRealWindowOnStage(t *testing.T) {
	d := &realWindow{Rig: jacktest.New(t), t: t}
	startX(t, d.Rig)
	s := stage{midi: listenToFIFO(t, "talkbox"), takes: t.TempDir()}
	s.library, _ = presets.UserLibrary() // the rig has set its folder
	write(t, filepath.Join(filepath.Dir(settings.Path()), "window.toml"), fmt.Sprintf("recordings = %q\n", s.takes))
	t.Setenv("HOME", t.TempDir())
	s.probedWindow = d.startProbed()

	s.awaitText("Next:")
	s.click("Presets")
	s.awaitText("All tags")
	leftPresets := time.Now()
	for _, step := range []struct {
		name string
		play func()
	}{
		{"what was said of JACK ends when it starts", s.startJACK},
		{"a double-click resets to the saved value", s.resetSlider},
		{"shortcuts follow the page, and the track sets the tempo", s.editTrack},
		{"MIDI clock sets the tempo", s.followClock},
		{"a held Ctrl+R makes one take", s.holdRecordKey},
		{"notes that Space holds are lit", s.sustainNote},
		{"Ctrl+F finds by name after a long absence", func() { s.search(leftPresets) }},
		{"no two presets look alike, and a deleted one leaves the programs", s.keepPresets},
		{"Conversation asks for a noise, and shows it fading", s.converse},
		{"the marimba is one bar", s.strikeObject},
		{"a learned object is a new sound", s.learnObject},
		{"a dial is renamed and routed from its menu", s.editMacro},
	} {
		t.Log(step.name)
		step.play()
	}
}

func (s stage) wantNoText(part string) {
	s.t.Helper()
	if words := s.words(); strings.Contains(words, part) {
		s.t.Errorf("the window says %q in: %s", part, words)
	}
}

func (s stage) startJACK() {
	s.click("Settings")
	s.awaitText("JACK server is running")
	s.Launch()
	s.awaitText("In use: JACK")
	s.awaitNoText("JACK server is running")
}

func (s stage) resetSlider() {
	s.click("Sound")
	tone := s.place("Tone")
	s.do(s.point(tone) + " mousedown 1 " + s.point(tone.SubtractXY(30, 0)) + " mouseup 1")
	s.awaitTitle(starts("•"))
	s.await("the saved value, which is not the default", func() bool {
		s.do(s.point(tone) + " click --repeat 2 --delay 20 1") // a busy machine can take it for two clicks
		return starts("StringPhone")(s.do("getwindowname " + s.window))
	})
}

// choose picks a file in Fyne's file chooser, which starts in the home folder.
func (s stage) choose(name string) {
	s.t.Helper()
	s.click(name)
	s.awaitText(name + " Cancel") // the chooser has taken it
	s.click("Open")
}

func (s stage) editTrack() {
	const bpm = 100
	beats := sigtest.Make(jacktest.Rate, 20, func(t float64) float64 {
		t = math.Mod(t, 60.0/bpm)
		return 0.5 * math.Exp(-30*t) * (math.Sin(2*math.Pi*80*t) + 0.5*math.Sin(2*math.Pi*2000*t))
	})
	if err := jacktest.Write(filepath.Join(os.Getenv("HOME"), "song.wav"), beats.X); err != nil {
		s.t.Fatal(err)
	}
	s.do(s.point(s.place("Tone")) + " click 5")
	s.awaitTitle(starts("•"))
	s.do("key ctrl+5 key ctrl+z")
	s.awaitText("nothing to undo here")
	s.do("key ctrl+o")
	s.choose("song.wav")
	s.awaitText("100.0 BPM")
	s.click("Set", "Song settings…")
	s.awaitText("Gain, dB")
	s.enter("-3")
	s.awaitNoText("Gain, dB")
	s.do("key ctrl+s")
	s.awaitText("Save the set")
	s.click("Cancel")
	s.do("key ctrl+z")
	s.awaitText("Undid the change to the settings of “song”")

	s.do("key ctrl+1 key ctrl+z")
	s.awaitText("Undid the change of “Exciter: Tone”")
	s.awaitText("Tempo from the track 100 BPM")                      // a song plays once it is open
	s.do(s.point(s.place("Playing").SubtractXY(50, 0)) + " click 1") // the button beside it has only an icon
	s.awaitText("120 BPM Tempo")
}

func (s stage) followClock() {
	const bpm, pulsesPerBeat = 90, 24
	pulses := time.NewTicker(time.Minute / bpm / pulsesPerBeat)
	stop := make(chan struct{})
	go func() {
		for {
			select {
			case <-pulses.C:
				_, _ = s.midi.Write([]byte{midiin.TimingClock}) // a failure shows as no tempo
			case <-stop:
				return
			}
		}
	}()
	func() {
		defer close(stop)
		near := regexp.MustCompile(`Tempo from MIDI clock (8[5-9]|9[0-5]) BPM`)
		s.await("the clock's tempo", func() bool { return near.MatchString(s.words()) })
	}()
	s.awaitText("120 BPM Tempo")
}

func (s stage) holdRecordKey() {
	s.do("keydown ctrl+r sleep 1.2 keyup ctrl+r") // long enough that the X server repeats it
	s.awaitText("0:02")
	s.do("key ctrl+r")
	s.place("Take")
	if takes, _ := filepath.Glob(filepath.Join(s.takes, "take-*.wav")); len(takes) != 1 {
		s.t.Errorf("it made %q", takes)
	}
}

func (s stage) sustainNote() {
	key := s.place("H")
	s.do("keydown space key h")
	s.await("the key to be lit", func() bool { return fillAt(s.shapes(), key) == look.Hands.Mix(look.Well, 0.25) })
	s.do("keyup space")
	s.await("the key to go out", func() bool { return fillAt(s.shapes(), key) == look.Bright })
}

func (s stage) search(leftPresets time.Time) {
	// Fyne forgets what is out of sight at the first drawing after 10 s.
	time.Sleep(12*time.Second - time.Since(leftPresets))
	s.settle()
	s.openPreset("Guitar saber") // the description of Clean strum has these words too
	s.openPreset("Talkbox")      // typed over the last search
	s.do("key ctrl+2 key ctrl+Right")
	s.awaitTitle(func(title string) bool { return !starts("Talkbox")(title) })
}

func (s stage) keepPresets() {
	s.openPreset("Talkbox")
	s.click("Latch")
	s.do("key ctrl+s key Return")
	s.awaitTitle(starts("Talkbox 2"))

	write(s.t, filepath.Join(os.Getenv("HOME"), "gift.toml"), "format = 1\nname = \"Talkbox 2\"\n")
	s.do("key ctrl+3 key ctrl+o")
	s.choose("gift.toml")
	s.click("Keep both")
	s.awaitTitle(starts("Talkbox 3"))
	if kept, err := s.library.Open("talkbox-2"); err != nil || kept.Preset.Get("keys.latch") != 1 {
		s.t.Errorf("the first was not kept: %v", err)
	}

	s.click("Add this sound")
	s.awaitText("1 Talkbox 2 Talkbox 3") // the numbers of the program list, and its names
	s.click("More", "Delete…", "Delete")
	s.awaitNoText("2 Talkbox 3")
	s.wantNoText("(missing)")
	s.do("key ctrl+f")
	s.enter("Conversation")
	s.click("Discard changes")
}

func (s stage) converse() {
	s.click("Perform")
	room := s.Sing(jacktest.Microphone, jacktest.Noise(1, -80))
	defer func() { _ = jacktest.Stop(room) }()
	s.awaitText("Make a short noise first")
	s.wantNoText("Stored sound")
	vowel := sigtest.Vowel(jacktest.Rate, 0.3, 150, [2]float64{700, 1200}, -15)
	voice := s.Sing(jacktest.Microphone, vowel.Then(sigtest.Silence(jacktest.Rate, 2)).X)
	s.awaitText("Stored sound")
	_ = jacktest.Stop(voice) // it ends by the signal
	left := func() float32 {
		shapes := s.shapes()
		label := slices.IndexFunc(shapes, func(x shape) bool { return x.Text == "Stored sound" })
		if label < 0 {
			return 0
		}
		return shapes[label-1].W // the bar of what is left
	}
	var most float32
	s.await("it to fade", func() bool {
		now := left()
		most = max(most, now)
		return now < 0.95*most
	})
}

func (s stage) strikeObject() {
	s.openPreset("Marimba")
	middle := s.place("middle")
	bar := s.place("C4")
	shapes := s.shapes()
	for x := float32(40.5); x < 2*middle.X-40; x++ {
		if fillAt(shapes, fyne.NewPos(x, bar.Y-10)) == look.Well {
			s.t.Fatalf("the bar has a gap at %g", x)
		}
	}
	s.do(s.point(bar.SubtractXY(300, 0)) + " mousedown 1")
	s.await("the note that the bar names", func() bool { return strings.Count(s.words(), "C4") > 2 })
	s.do("mouseup 1")
}

func (s stage) learnObject() {
	marimba, _ := s.library.Open("marimba") // built in
	s.awaitText(marimba.Preset.Description)
	blow := sigtest.Make(jacktest.Rate, 2, func(t float64) float64 {
		return 0.2 * math.Exp(-6*t) * (math.Sin(2*math.Pi*880*t) + math.Sin(2*math.Pi*2300*t))
	})
	object := s.Sing(jacktest.Microphone, blow.X)
	defer func() { _ = jacktest.Stop(object) }()
	s.click("Learn from the microphone…", "Start")
	s.awaitText("Strike it now")
	s.await("the object", func() bool {
		s.wantNoText("Getting ready")
		return s.says("Learned object")
	})
	s.wantNoText(marimba.Preset.Description)
	s.awaitText("Note A5")
}

func (s stage) editMacro() {
	s.do("key ctrl+z")
	s.awaitTitle(starts("Marimba"))
	marimba, _ := s.library.Open("marimba") // built in
	s.rightClick(marimba.Preset.Label(parameter("macro.c")))
	s.click("Rename…")
	s.awaitText("Macro names")
	s.enter("Shimmer")
	s.awaitNoText("Macro names")
	s.rightClick("Shimmer")
	s.click("Route to", "Chorus", "Mix")
	s.awaitText("C: Shimmer Chorus: Mix")
}
