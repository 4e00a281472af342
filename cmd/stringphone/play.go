package main

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"stringphone/internal/backing"
	"stringphone/internal/device/ports"
	"stringphone/internal/file/soundfile"
	"stringphone/internal/live"
	"stringphone/internal/owner"
	"stringphone/internal/settings"
	"stringphone/internal/take"
)

// maxPlaySeconds is a year, well inside what a time.Duration holds.
const maxPlaySeconds = 365 * 24 * 3600

type playFlags struct {
	sound soundFlags
	audio audioFlags
	track trackFlags
	midi  midiFlags
	osc   oscFlag

	input, record string
	midiIn        []string
	howlGuard     string
	duration      float64
}

func newPlayCommand() *cobra.Command {
	var f playFlags
	cmd := &cobra.Command{
		Use:   "play",
		Short: "Play live, without a window",
		Long: `Play live, without a window, until Ctrl-C or --duration. Hold keys on a MIDI
keyboard and sing. Whatever no flag chooses comes from the settings that the
window saves; play never changes them.`,
		Example: `  stringphone play
  stringphone play --preset talkbox --audio-api jack --record take.wav
  stringphone play --audio-in Scarlett --audio-out Scarlett --buffer 64 --midi-in Keystation
  stringphone play --input voice.wav --set string.decay=8 --duration 30
  stringphone play --track song.mp3 --track-level -12
  stringphone play --osc 9000`,
		Args: noArgs("a preset goes after --preset, and any other value after its own flag"),
		RunE: func(cmd *cobra.Command, _ []string) error { return f.run(cmd) },
	}
	f.sound.register(cmd)
	f.audio.register(cmd)
	f.track.register(cmd)
	f.midi.register(cmd)
	f.osc.register(cmd)
	flags := cmd.Flags()
	flags.StringVar(&f.input, "input", "", "sound `FILE` to play once in place of the microphone")
	flags.StringVar(&f.record, "record", "", "record the output to a sound `FILE`, and the keys to a .mid beside it")
	flags.StringArrayVar(&f.midiIn, "midi-in", nil,
		"a part of a MIDI port's `NAME`, the path of a raw device or FIFO, all or none; repeatable "+
			"(default: every port)")
	flags.StringVar(&f.howlGuard, "howl-guard", "on", "guard against feedback from loudspeakers: `on|off`")
	flags.Float64Var(&f.duration, "duration", 0, "stop after so many `SECONDS`")
	cmd.MarkFlagsMutuallyExclusive("input", "audio-in")
	return cmd
}

func (f *playFlags) run(cmd *cobra.Command) error {
	options, err := f.options(cmd)
	if err != nil {
		return err
	}
	if err := cmp.Or(f.checkFiles(), f.osc.check()); err != nil {
		return err
	}
	if file, err := filepath.EvalSymlinks(f.input); err == nil && f.input != "" {
		options.Input = file // the engine's /dev/stdin is not ours
	}
	client := live.Start(options)
	if f.record != "" {
		err = client.Record(f.record)
	}
	if f.track.path != "" {
		client.Track(backing.Command{Op: backing.Level, Level: f.track.level})
		client.Track(backing.Command{Op: backing.Open, Path: f.track.path})
	}
	if err == nil {
		err = client.Await(cmd.Context())
	}
	if err != nil {
		client.Close()
		if cmd.Context().Err() != nil {
			return nil
		}
		return err
	}
	p := &performer{cmd: cmd, client: client, sound: options.Sound, preset: f.sound.preset}
	p.folder = take.DefaultFolder()
	if f.record != "" {
		p.folder = filepath.Dir(f.record)
	}
	return follow(cmd, p, f.duration)
}

func (f *playFlags) options(cmd *cobra.Command) (o live.Options, err error) {
	o = live.Options{Settings: readSettings(cmd), Input: f.input, NeedDevice: true, Unwatched: true}
	o.OSC, o.Library = f.osc.choice, userLibrary()
	o.Strict, err = f.audio.apply(cmd, &o.Settings.Audio)
	if err != nil {
		return o, err
	}
	if err := f.apply(cmd.Flags().Changed, &o.Settings); err != nil {
		return o, usageError{err}
	}
	err = cmp.Or(
		f.midi.apply(cmd.Flags().Changed, &o.Settings.MIDI),
		f.track.check(),
		checkOutput("--record", f.record, f.input, f.track.path, f.sound.preset, f.sound.scl, f.sound.kbm),
	)
	if err != nil {
		return o, err
	}
	preset, err := f.sound.load(cmd)
	if err != nil {
		return o, err
	}
	o.Sound = owner.New(preset)
	return o, preset.Validate()
}

// apply checks the flags that were given, and puts them over the settings.
func (f *playFlags) apply(given func(string) bool, s *settings.Settings) error {
	if given("duration") && !(f.duration > 0 && f.duration <= maxPlaySeconds) {
		return fmt.Errorf("--duration %g is out of range: use a number of seconds above 0, up to a year", f.duration)
	}
	if given("howl-guard") {
		s.HowlGuard = strings.EqualFold(f.howlGuard, "on")
		if !s.HowlGuard && !strings.EqualFold(f.howlGuard, "off") {
			return fmt.Errorf("--howl-guard %s: use on or off", f.howlGuard)
		}
	}
	if given("midi-in") {
		s.MIDI.Inputs = f.midiIn
	}
	return nil
}

// checkFiles refuses bad files before any device is opened.
func (f *playFlags) checkFiles() error {
	for _, name := range f.midiIn {
		if err := ports.Check(name); err != nil {
			return err
		}
	}
	for _, path := range []string{f.input, f.track.path} {
		if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() && !info.IsDir() {
			return fmt.Errorf("%s: play reads it more than once, so it cannot be a pipe or a device; save it as a file",
				path)
		}
	}
	if f.input != "" {
		file, err := soundfile.Open(f.input)
		if err != nil {
			return err
		}
		_ = file.Close()
	}
	if f.record != "" {
		if err := take.Check(f.record); err != nil {
			return err
		}
	}
	if f.track.path != "" {
		return backing.Check(f.track.path)
	}
	return nil
}
