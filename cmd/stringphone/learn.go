package main

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"stringphone/internal/file/atomicfile"
	"stringphone/internal/file/soundfile"
	"stringphone/internal/live"
	"stringphone/internal/modes"
	"stringphone/internal/notename"
	"stringphone/presets"
)

const (
	listenTime       = 5 * time.Second
	longestRecording = 60 // s read from a file
	// A recording above this rate is converted to it, which bounds the memory.
	highestLearnRate = 96000
)

type learnFlags struct {
	output, root string
	mic          bool
	points       int
}

func newLearnCommand() *cobra.Command {
	var f learnFlags
	cmd := &cobra.Command{
		Use:   "learn RECORDING... -o PRESET",
		Short: "Turn a recording of a tap into a playable object",
		Long: `Find the strike in a recording, its click and up to 32 ringing modes, print
them, and save a preset whose root key plays the object at its own pitch. Several
recordings of one object, struck in different places, become its strike points.`,
		Example: `  stringphone learn mug.wav -o mug.toml
  stringphone learn rim.wav side.wav base.wav --root C5 -o mug.toml
  stringphone learn --mic -o mug.toml`,
		Args: f.check,
		RunE: f.run,
	}
	flags := cmd.Flags()
	flags.StringVarP(&f.output, "output", "o", "", "the preset `FILE` to write")
	flags.StringVar(&f.root, "root", "", "the `KEY` that plays it at its own pitch, as 60 or C4 (default: the nearest)")
	flags.BoolVar(&f.mic, "mic", false, "listen to the microphone for 5 s, in place of a recording")
	flags.IntVar(&f.points, "points", 1, "with --mic, listen `N` times, once for each strike point")
	return cmd
}

func (f *learnFlags) check(cmd *cobra.Command, args []string) error {
	switch {
	case f.mic == (len(args) > 0):
		return errors.New("give either a recording or --mic, as in: stringphone learn mug.wav -o mug.toml")
	case !f.mic && cmd.Flags().Changed("points"):
		return errors.New("--points goes with --mic; from files, give one recording for each strike point")
	case f.points < 1 || max(f.points, len(args)) > modes.MaxRecordings:
		return fmt.Errorf("an object has 1 to %d strike points", modes.MaxRecordings)
	case f.output == "":
		return errors.New("name the preset to write, as in -o mug.toml")
	}
	return checkTextOutput(f.output, args...)
}

func (f *learnFlags) run(cmd *cobra.Command, args []string) error {
	root, rooted := parseKey(f.root)
	if f.root != "" && !rooted {
		return usageError{fmt.Errorf("--root %s: give a key from 0 to 127, or a name such as C4, F#5 or Bb3", f.root)}
	}
	if err := atomicfile.Check(f.output); err != nil {
		return err
	}
	recordings, err := f.recordings(cmd, args)
	if err != nil {
		return err
	}
	object, err := modes.Learn(recordings)
	if err != nil {
		return err
	}
	if cmd.Context().Err() != nil {
		return errors.New("interrupted; no preset was written")
	}
	if rooted {
		object.Root = root
	}
	for point, recording := range recordings {
		shared := func(m presets.Mode) bool { return m.Gains[0] != 0 && m.Gains[point] != 0 }
		if !slices.ContainsFunc(object.Modes, shared) {
			warn(cmd, fmt.Sprintf("%s shares no mode with %s; are they the same object?",
				recording.Name, recordings[0].Name))
		}
	}
	name := strings.TrimSuffix(filepath.Base(f.output), filepath.Ext(f.output))
	if err := modes.Preset(strings.ToValidUTF8(name, "?"), object).Save(f.output); err != nil {
		return err
	}
	return output(cmd, modeTable(object))
}

// parseKey takes a MIDI key's number or its name.
func parseKey(text string) (key int, ok bool) {
	const keyBits = 7
	if number, err := strconv.ParseUint(text, 10, keyBits); err == nil {
		return int(number), true
	}
	return notename.Parse(text)
}

func (f *learnFlags) recordings(cmd *cobra.Command, paths []string) (recordings []modes.Recording, err error) {
	if f.mic {
		return listenForTaps(cmd, f.points)
	}
	for _, path := range paths {
		recording, err := readRecording(cmd, path)
		if err != nil {
			return nil, err
		}
		recordings = append(recordings, recording)
	}
	return recordings, nil
}

func listenForTaps(cmd *cobra.Command, points int) (recordings []modes.Recording, err error) {
	machine := readSettings(cmd)
	for point := 1; point <= points; point++ {
		clip, err := live.Capture(cmd.Context(), machine, listenTime, func() {
			const prompt = "listening for %v (%d of %d): tap the object once, and let it ring"
			report(cmd, fmt.Sprintf(prompt, listenTime, point, points))
		})
		if err != nil {
			return nil, err
		}
		name := fmt.Sprintf("tap %d", point)
		recordings = append(recordings, modes.Recording{Name: name, Samples: clip.Samples, Rate: clip.Rate})
	}
	return recordings, nil
}

func readRecording(cmd *cobra.Command, path string) (modes.Recording, error) {
	stream, err := soundfile.OpenMono(path, highestLearnRate)
	if err != nil {
		return modes.Recording{}, err
	}
	defer func() { _ = stream.Close() }()
	limit := int64(longestRecording * stream.Rate())
	samples := make([]float32, min(stream.Frames(), limit))
	n, err := stream.Read(samples)
	if err != nil && !errors.Is(err, io.EOF) {
		return modes.Recording{}, err
	}
	if n > 0 {
		warn(cmd, stream.Warning())
	}
	if stream.Frames() > limit {
		warn(cmd, fmt.Sprintf("%s: listening to the first %d s only", path, longestRecording))
	}
	return modes.Recording{Name: path, Samples: samples[:n], Rate: stream.Rate()}, nil
}

func modeTable(o modes.Object) string {
	table := "mode  frequency/Hz   T60/s  gain\n"
	for i, m := range o.Modes {
		table += fmt.Sprintf("%4d  %12.2f  %6.3g", i+1, m.Frequency, m.Decay)
		for _, gain := range m.Gains {
			table += fmt.Sprintf("  %.4f", gain)
		}
		table += "\n"
	}
	if c := o.Click; c.Level > 0 {
		table += fmt.Sprintf("click: level %g, tone %g Hz, T60 %g s\n", c.Level, c.Tone, c.Decay)
	}
	return table + fmt.Sprintf("root key %d (%s)\n", o.Root, notename.Of(o.Root))
}
