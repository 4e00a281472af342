// Package jumps finds the bars of steady-tempo music, and the pairs of moments
// between which playback can jump unnoticed.
package jumps

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
)

// Limits of the music, and of the Options.
const (
	MinBPM     = 30.0
	MaxBPM     = 400.0
	MinBeats   = 2 // in a bar
	MaxBeats   = 16
	MaxSeconds = 3 * 3600.0

	minRate    = 4000 // Hz
	maxRate    = 768000
	minSeconds = 8.0
	minBars    = 4
)

const (
	silence    = 1e-7 // mean square: -70 dBFS
	sliceCount = 2048 // points in Peak and RMS
)

// The reasons for which a song has no jumps.
var (
	errSilent = errors.New("it is silent; check that it is the right file")
	ErrShort  = fmt.Errorf("it is too short to find jumps in: they need at least %g s and %d bars of music",
		minSeconds, minBars)
	ErrNoBeat = errors.New("it has no steady beat: it may be speech, or music in free or changing time")
	ErrUnlike = errors.New("no two of its bars sound enough alike to jump between")
)

// Count corrects a tempo that was found. Empty leaves it as it is.
type Count string

// The corrections.
const (
	Half   Count = "half"
	Double Count = "double"
)

// Factor returns what the tempo is multiplied by.
func (c Count) Factor() float64 { return map[Count]float64{Half: 0.5, "": 1, Double: 2}[c] }

// Options override what the analysis would find.
type Options struct {
	BPM        float64 // 0 finds it
	Count      Count   // ignored if BPM is given
	Beats      int     // in a bar; 0 finds it
	Offset     float64 // seconds to the first bar line, if Pinned
	Pinned     bool
	Legacy     bool    // choose the tempo as the first release did
	Strictness float64 // 0 keeps many jumps, 1 only the best
	// Progress, if not nil, is told the share that is done, from any goroutine.
	Progress func(done float64)
}

// Jump leaves the song at one frame and carries on from another.
type Jump struct {
	From, To int64
	Score    float64 // 1 if both ends sound the same; 0 if no more alike than any two bars
}

// Song is the result of an analysis. Positions are frames of the file.
type Song struct {
	Rate     int
	Frames   int64
	Warnings []string
	Damage   string // This is the warning about the file itself, if there is one. Warnings has it too.
	// Peak and RMS are the waveform in even slices; 255 is the song's peak.
	Peak, RMS []uint8

	BPM      float64 // 0 if there is no steady beat, and then all below is empty
	Beats    int
	Bars     []int64 // the bar lines, with the end of the last whole bar
	LastLoud int     // the index of the bar line after which the song only dies away
	Breaks   int     // how often the beat is interrupted
	Jumps    []Jump  // by From, then To
}

// Analyse decodes and analyses a sound file, on two cores and without holding
// its sound in memory. With ErrShort, ErrNoBeat or ErrUnlike it still returns
// what it knows of the song. Errors start with the path.
func Analyse(ctx context.Context, path string, opt Options) (*Song, error) {
	s, err := computeSpectra(ctx, path, opt.Progress)
	if err != nil {
		return nil, err
	}
	if s.frames == 0 {
		return nil, fmt.Errorf("%s: it holds no sound; check that it is the right file", path)
	}
	if mean(s.power) < silence {
		return nil, fmt.Errorf("%s: %w", path, errSilent)
	}
	song := &Song{Rate: s.rate, Frames: s.frames, Damage: s.warning}
	if s.warning != "" {
		song.Warnings = append(song.Warnings, s.warning)
	}
	song.setWaveform(s)
	err = song.findBarsAndJumps(ctx, path, s, opt)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	} else if err != nil {
		return song, fmt.Errorf("%s: %w", path, err)
	}
	return song, nil
}

// findBarsAndJumps finds the bars and the jumps.
func (song *Song) findBarsAndJumps(ctx context.Context, path string, s *spectra, opt Options) error {
	if song.Seconds(song.Frames) < minSeconds {
		return ErrShort
	}
	if opt.Pinned && opt.Offset >= song.Seconds(song.Frames) {
		return fmt.Errorf("the offset of %g s is after its end at %.1f s; give the first bar line in seconds",
			opt.Offset, song.Seconds(song.Frames))
	}
	o := findOnsets(s)
	stretches, err := findGrid(s, o, opt)
	if err != nil {
		return err
	}
	bars, primary := wholeBars(s, o, stretches, opt), longest(stretches)
	if len(bars) < minBars {
		return ErrShort
	}
	lagStep := 1
	if primary.bar < s.hops(shortBar) && opt.BPM == 0 && opt.Count == "" && len(bars) >= 4*minBars {
		lagStep = 2
	}
	m := newMatcher(s, o, bars, primary.beats)
	pairs := m.pairs(opt.Strictness, lagStep, func() bool { return ctx.Err() != nil })
	if opt.BPM == 0 && len(stretches) == 1 {
		fixed := bars[len(bars)/2].start
		if opt.Pinned {
			fixed = bars[0].start
		}
		m.rescale(bars, fixed, m.onsetFactor(pairs))
		m.rescale(bars, fixed, m.waveformFactor(path, pairs))
		primary.bar = bars[0].length
	}

	song.BPM, song.Beats, song.Breaks = cmp.Or(opt.BPM, s.hops(60)/primary.beat()), primary.beats, len(stretches)-1
	song.setBarLines(s, bars)
	if opt.BPM != 0 {
		song.checkTempo(o, primary)
	}
	for _, p := range pairs {
		from, to := s.frame(m.features[p.from].hop), s.frame(m.features[p.to].hop)
		song.Jumps = append(song.Jumps, Jump{from, to, max(1-p.distance, 0)})
	}
	sortJumps(song.Jumps)
	if len(song.Jumps) == 0 {
		return ErrUnlike
	}
	return nil
}

// setBarLines sets Bars and LastLoud.
func (song *Song) setBarLines(s *spectra, bars []bar) {
	const loud = 0.25 // of the song's mean power
	floor := loud * mean(s.power)
	for i, b := range bars {
		song.Bars = append(song.Bars, s.frame(b.start))
		if mean(between(s.power, b.start+b.length/2, b.start+b.length)) > floor {
			song.LastLoud = i + 1
		}
	}
	last := bars[len(bars)-1]
	song.Bars = append(song.Bars, s.frame(last.start+last.length))
}

// setWaveform sets Peak and RMS.
func (song *Song) setWaveform(s *spectra) {
	top, hops := float64(slices.Max(s.peak)), float64(s.frames)/float64(s.hopFrames())
	song.Peak, song.RMS = make([]uint8, sliceCount), make([]uint8, sliceCount)
	for i := range sliceCount {
		start, end := hops*float64(i)/sliceCount, hops*float64(i+1)/sliceCount
		song.Peak[i] = uint8(255 * float64(slices.Max(between(s.peak, start, end))) / top)
		song.RMS[i] = uint8(255 * min(math.Sqrt(mean(between(s.power, start, end)))/top, 1))
	}
}

// Seconds converts a frame of the song to a time.
func (song *Song) Seconds(frame int64) float64 { return float64(frame) / float64(song.Rate) }

func sortJumps(all []Jump) {
	slices.SortFunc(all, func(a, b Jump) int { return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To)) })
}
