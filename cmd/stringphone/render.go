package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"stringphone/internal/backing"
	"stringphone/internal/command"
	"stringphone/internal/demo"
	"stringphone/internal/engine"
	"stringphone/internal/file/soundfile"
	"stringphone/internal/render"
	"stringphone/internal/settings"
	"stringphone/midiin"
	"stringphone/presets"
)

type renderFlags struct {
	sound                       soundFlags
	track                       trackFlags
	channels                    midiFlags
	output, midi, input, format string
	midiOut                     string
	demo                        bool
	rate                        int
	tail                        float64
}

func newRenderCommand() *cobra.Command {
	var f renderFlags
	cmd := &cobra.Command{
		Use:   "render -o FILE",
		Short: "Play a MIDI file and a recording offline, into a sound file",
		Long: `Play a MIDI file and a recording offline, into a stereo sound file. Its
extension chooses WAV, AIFF, FLAC or Ogg. The settings of live play have no effect.`,
		Example: `  stringphone render --demo -o demo.wav
  stringphone render --midi chords.mid --input voice.wav --preset talkbox -o out.wav
  stringphone render --midi riff.mid --preset guitar-saber --set drive.amount=1 -o riff.flac
  stringphone render --input song.wav --set keys.follow=on --midi-out song.mid`,
		Args: noArgs("a file goes after -o, --midi, --input or --preset"),
		RunE: func(cmd *cobra.Command, _ []string) error { return f.run(cmd) },
	}
	flags := cmd.Flags()
	flags.StringVarP(&f.output, "output", "o", "", "sound `FILE` to write")
	flags.StringVar(&f.midi, "midi", "", "MIDI `FILE` that plays the keys")
	flags.StringVar(&f.midiOut, "midi-out", "",
		"MIDI `FILE` to write, with the notes after follow, latch, chord and arpeggio")
	flags.StringVar(&f.input, "input", "", "sound `FILE` in place of the microphone")
	flags.BoolVar(&f.demo, "demo", false, "play the built-in demo; --midi or --input replaces that half of it")
	flags.IntVar(&f.rate, "rate", 48000,
		fmt.Sprintf("sample rate in `HZ`, %d to %d", engine.MinRate, engine.MaxRate))
	flags.StringVar(&f.format, "format", "s24", "sample `FORMAT`: s16, s24 or f32")
	flags.Float64Var(&f.tail, "tail", 0,
		fmt.Sprintf("`SECONDS` after the end (default: until silence, at most %d after the delay's echoes)",
			render.LongestTail))
	f.channels.register(cmd)
	f.track.register(cmd)
	f.sound.register(cmd)
	return cmd
}

// check finds the mistakes that lie in the command line alone.
func (f *renderFlags) check(cmd *cobra.Command) error {
	const longestTail = 24 * 3600 // s
	switch {
	case f.output == "" && f.midiOut == "":
		return usageError{errors.New("name the file to write, as in -o out.wav")}
	case !f.demo && f.midi == "" && f.input == "" && !cmd.Flags().Changed("tail"):
		return usageError{errors.New("nothing to play: give --midi, --input or --demo, or --track with --tail")}
	}
	return cmp.Or(
		checkRange("rate", f.rate, engine.MinRate, engine.MaxRate, "Hz"),
		checkRange("tail", f.tail, 0, longestTail, "seconds"),
		f.track.check(),
		checkOutput("-o", f.output, f.inputs()...),
		f.checkMIDIOut(),
	)
}

// inputs returns the name of every file that the command may read.
func (f *renderFlags) inputs() []string {
	return []string{f.midi, f.input, f.track.path, f.sound.preset, f.sound.scl, f.sound.kbm}
}

func (f *renderFlags) run(cmd *cobra.Command) error {
	if err := f.check(cmd); err != nil {
		return err
	}
	format, err := soundfile.ParseFormat(f.format)
	if err != nil {
		return usageError{err}
	}
	preset, err := f.sound.load(cmd)
	if err != nil {
		return err
	}
	job, err := f.job(cmd, preset)
	if err != nil {
		return err
	}
	seconds := job.Duration
	if f.input != "" {
		input, err := soundfile.OpenAt(f.input, f.rate)
		if err != nil {
			return err
		}
		defer func() {
			warn(cmd, input.Warning())
			_ = input.Close()
		}()
		job.Input, seconds = input, max(seconds, float64(input.Frames())/float64(f.rate))
	}
	if f.track.path != "" {
		track, err := backing.Offline(f.track.path, f.rate, f.track.level)
		if err != nil {
			return err
		}
		defer func() {
			warn(cmd, track.Status().Problem)
			track.Close()
		}()
		job.Engine.SetTrack(track)
	}
	f.explainSilence(cmd, preset)
	writeNotes := f.collectNotes(job)
	if err := f.write(cmd, job, format, seconds+f.tail); err != nil {
		return err
	}
	return writeNotes()
}

func (f *renderFlags) explainSilence(cmd *cobra.Command, preset *presets.Preset) {
	switch hasKeys, hasVoice := f.demo || f.midi != "", f.demo || f.input != ""; {
	case hasKeys && !hasVoice && f.output != "" && preset.Get("exciter.pluck") == 0:
		warn(cmd, "this sound needs a voice: add --input FILE, or --set exciter.pluck=1")
	case hasVoice && !hasKeys && preset.Get("input.dry") == 0 && preset.Get("keys.follow") == 0:
		warn(cmd, "no key is held, so nothing rings: add --midi FILE, or --set keys.follow=on")
	}
}

// job prepares the engine and the keys.
func (f *renderFlags) job(cmd *cobra.Command, preset *presets.Preset) (render.Job, error) {
	listening := settings.Default().MIDI
	if err := f.channels.apply(cmd.Flags().Changed, &listening); err != nil {
		return render.Job{}, err
	}
	job := render.Job{Rate: f.rate, Tail: f.tail, Setup: listening.MPE.Messages()}
	if !cmd.Flags().Changed("tail") {
		job.Tail = render.UntilSilent
	}
	if f.demo {
		performance := demo.New(f.rate)
		job.Events, job.Input = performance.Events, (*render.Samples)(&performance.Voice)
		job.Duration = float64(len(performance.Voice)) / float64(f.rate)
	}
	if f.midi != "" {
		file, err := midiin.ReadSequence(f.midi)
		if err != nil {
			return job, err
		}
		warn(cmd, file.Warnings...)
		job.Events, job.SysEx, job.Tempos, job.Duration = file.Events, file.SysEx, file.Tempos, file.Duration
	}
	job.Events = chooseChannels(cmd, job.Events, listening)
	sound, err := command.Compile(preset)
	if err == nil {
		job.Engine, err = engine.New(f.rate, sound)
	}
	return job, err
}

func (f *renderFlags) write(cmd *cobra.Command, job render.Job, format soundfile.Format, seconds float64) error {
	if f.output == "" {
		return f.play(cmd, job, render.Discard{}, seconds)
	}
	out, err := soundfile.Create(f.output, f.rate, 2, format)
	if err != nil {
		return err
	}
	defer out.Abort()
	if err := f.play(cmd, job, out, seconds); err != nil {
		return err
	}
	return out.Commit()
}

// play runs a job, and shows its progress through so many seconds.
func (f *renderFlags) play(cmd *cobra.Command, job render.Job, sink render.Sink, seconds float64) error {
	bar := newProgress(cmd, "rendering")
	job.Progress = func(frames int64) { bar.show(float64(frames) / float64(f.rate) / seconds) }
	err := render.Run(cmd.Context(), job, sink)
	bar.clear()
	if errors.Is(err, context.Canceled) {
		return fmt.Errorf("interrupted; %s is unchanged", cmp.Or(f.output, f.midiOut))
	}
	return err
}
