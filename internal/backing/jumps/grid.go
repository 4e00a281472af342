package jumps

import (
	"fmt"
	"math"
)

// minStretchBars is how many bars a stretch must last on average.
const minStretchBars = 8

// findGrid finds whatever of tempo and metre the options leave open.
func findGrid(s *spectra, o *onsets, opt Options) ([]stretch, error) {
	length := float64(len(o.envelope))
	if opt.BPM != 0 {
		beat, beats := s.hops(60/opt.BPM), opt.Beats
		if beats == 0 {
			beats = beatsInBar(s, o, beat)
		}
		return []stretch{{metre: metre{beat * float64(beats), beats}, end: length}}, nil
	}
	m := o.chooseMetre(patternLength(s, o, o.pulsePeriod()))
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
		return []stretch{{metre: all[0].metre, end: length}}, nil
	}
	return all, nil
}

// checkTempo warns of a given tempo that is only nearly the song's.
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
