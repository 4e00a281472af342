package jumps

import (
	"fmt"
	"math"
)

// minStretchBars is the least mean length of the stretches, in bars, for the beat to count as
// steady.
const minStretchBars = 8

// findGrid returns the stretches of the song, with the tempo and metre that the options give or
// else those that it finds.
func findGrid(s *spectra, o *onsets, opt Options) ([]stretch, error) {
	length := float64(len(o.envelope))
	if opt.BPM != 0 {
		beat, beats := s.hops(60/opt.BPM), opt.Beats
		if beats == 0 {
			beats = beatsInBar(s, o, beat)
		}
		return []stretch{{metre: metre{beat * float64(beats), beats}, end: length}}, nil
	}
	m := o.chooseMetre(patternLength(s, o, o.pulsePeriod()), opt.Legacy)
	if opt.Beats != 0 {
		m = metre{m.beat() * float64(opt.Beats), opt.Beats}
	}
	if !o.steady(m.beat()) {
		return nil, ErrNoBeat
	}
	all := o.stretches(m)
	if len(all) > 1 && length/m.bar < minStretchBars*float64(len(all)) {
		return nil, ErrNoBeat
	}
	if opt.Pinned && len(all) > 1 {
		all = []stretch{{metre: all[0].metre, end: length}}
	}
	for i := range all {
		all[i].bar /= opt.Count.Factor()
	}
	return all, nil
}

// checkTempo adds a warning if the given tempo is near the measured one, but drifts from it over
// the song.
func (song *Song) checkTempo(o *onsets, given stretch) {
	const maxDrift = 0.02 // s
	found := given
	found.bar = o.refinePeriod(given.beat()) * float64(given.beats)
	if !o.steady(found.beat()) {
		return
	}
	found = o.refine(found, 1)
	if drift := math.Abs(found.bar/given.bar-1) * song.Seconds(song.Frames); drift > maxDrift {
		song.Warnings = append(song.Warnings, fmt.Sprintf(
			"the music measures %.2f BPM, so at %.3f the bars drift by %.0f ms and long jumps are lost; "+
				"leave the tempo to be found",
			o.hops(60)/found.beat(), song.BPM, 1000*drift))
	}
}

// wholeBars returns the bars that lie wholly within a stretch.
func wholeBars(s *spectra, o *onsets, stretches []stretch, opt Options) (bars []bar) {
	for _, st := range stretches {
		first := s.hops(opt.Offset)
		if !opt.Pinned {
			first = firstBarLine(s, o, st)
			const late = 0.1 // of a bar: sound that starts this near its end belongs to the next
			silentBars := max(math.Floor((s.firstAudibleHop(st)-first)/st.bar+late), 0)
			first += st.bar * silentBars
		}
		end := min(st.end, float64(s.frames)/float64(s.hopFrames())) + 1
		for i := 0.0; first+(i+1)*st.bar <= end; i++ {
			bars = append(bars, bar{first + i*st.bar, st.bar})
		}
	}
	return bars
}
