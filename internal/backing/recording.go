package backing

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"math"
	"os"
	"slices"

	"stringphone/internal/backing/jumps"
	"stringphone/internal/backing/pcm"
)

const (
	maxSample         = 30.0 // s; a holding loop or a transition no longer than this is played whole
	defaultBarSeconds = 2.0  // s in a bar of music with no beat
	defaultBeats      = 4    // the beats in such a bar
)

// recording is an analysed file. It always has at least one bar.
type recording struct {
	*jumps.Song
	barFrames int64
	checksum  string
	reader    *pcm.Reader // nil if it was only analysed
}

// analyse finds a file's bars and jumps. Music without a beat can still be played: it gets evenly
// spaced bars, and a warning.
func analyse(ctx context.Context, key cacheKey, progress func(float64)) (*recording, error) {
	song, err := jumps.Analyse(ctx, key.File, jumps.Options{
		BPM: key.BPM, Count: key.Count, Beats: key.Beats, Offset: key.Offset, Pinned: key.Pinned,
		Legacy: key.Legacy, Strictness: key.strictness, Progress: progress,
	})
	if song == nil {
		return nil, err
	}
	const shortest = 0.25 // s
	if song.Seconds(song.Frames) < shortest {
		return nil, fmt.Errorf("%s: it is too short to play, at under %g s", key.File, shortest)
	}
	r := &recording{Song: song, checksum: checksum(key.File)}
	sample := key.isSample && song.Seconds(song.Frames) <= maxSample
	if key.table != "" {
		warning, tableErr := song.UseTable(key.table)
		if tableErr == nil {
			err = nil
		} else {
			warning = tableErr.Error() + "; meanwhile the song plays without the table"
		}
		if warning != "" {
			song.Warnings = append(song.Warnings, warning)
		}
	}
	if sample || song.BPM == 0 {
		r.setEvenBars(key)
	}
	if sample {
		song.Jumps = nil
	} else if err != nil && (key.BPM == 0 || !errors.Is(err, jumps.ErrShort)) {
		song.Warnings = append(song.Warnings, err.Error()+"; it will loop by plain cuts")
	}
	r.barFrames = song.Bars[1] - song.Bars[0]
	if song.BPM != 0 {
		r.barFrames = int64(math.Round(60 / song.BPM * float64(song.Beats*song.Rate)))
	}
	song.LastLoud = max(song.LastLoud, 1)
	return r, nil
}

// setEvenBars divides the whole file into equal bars: at its given tempo, or else so that they fill
// it exactly, as those of a sampled loop do.
func (r *recording) setEvenBars(key cacheKey) {
	const trimmed = 0.02 // of a bar, by which the last may fall short
	start := min(key.Offset*float64(r.Rate), float64(r.Frames)/2)
	length, beats := float64(r.Frames)-start, cmp.Or(r.Beats, key.Beats, defaultBeats)
	barAt1BPM := 60 * float64(beats*r.Rate)

	var bar, count float64
	switch {
	case key.BPM != 0 && barAt1BPM/key.BPM < (1+trimmed)*length:
		bar = barAt1BPM / key.BPM
		count = math.Floor(length/bar + trimmed)
	case r.BPM != 0:
		count = max(math.Round(length*r.BPM/barAt1BPM), 1)
		bar = length / count
	default: // the count is the power of two that brings a bar nearest to defaultBarSeconds
		count = math.Exp2(max(math.Round(math.Log2(length/float64(r.Rate)/defaultBarSeconds)), 0))
		bar = length / count
	}
	if r.BPM != 0 || key.BPM != 0 {
		r.BPM, r.Beats = barAt1BPM/bar, beats
	}
	r.Bars, r.LastLoud = nil, int(count)
	for i := range int(count) + 1 {
		r.Bars = append(r.Bars, int64(math.Round(start+float64(i)*bar)))
	}
}

// checksum returns the CRC-32 of a file, or nothing if it cannot be read.
func checksum(path string) string {
	f, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer func() { _ = f.Close() }()
	sum := crc32.NewIEEE()
	if _, err := io.Copy(sum, f); err != nil {
		return ""
	}
	return fmt.Sprintf("%08x", sum.Sum32())
}

// barIndexFrom returns the index of the first bar line at frame or later; len(Bars) if there is none.
func (r *recording) barIndexFrom(frame int64) int {
	i, _ := slices.BinarySearch(r.Bars, frame)
	return i
}

// nextBarLine returns the frame of the first bar line at or after a frame. Past the last whole bar,
// the bar lines go on at the same spacing.
func (r *recording) nextBarLine(frame int64) int64 {
	if i := r.barIndexFrom(frame); i < len(r.Bars) {
		return r.Bars[i]
	}
	last := r.Bars[len(r.Bars)-1]
	return last + (frame-last+r.barFrames-1)/r.barFrames*r.barFrames
}

// nearestBarIndex returns the index of the bar line nearest to a time.
func (r *recording) nearestBarIndex(seconds float64) int {
	frame := r.frame(seconds)
	i := min(r.barIndexFrom(frame), len(r.Bars)-1)
	if i > 0 && frame-r.Bars[i-1] < r.Bars[i]-frame {
		i--
	}
	return i
}

// frame returns the frame nearest to a time in seconds, limited to the recording.
func (r *recording) frame(seconds float64) int64 {
	if !(seconds > 0) {
		return 0
	}
	return int64(math.Round(min(seconds*float64(r.Rate), float64(r.Frames))))
}
