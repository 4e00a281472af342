package backing

import (
	"slices"

	"stringphone/internal/command"
)

// Transport returns the tempo of the music, and the position in beats, from its first bar line, of the next frame
// that Mix will add. It is zero while the track is stopped or has no steady beat. It belongs to the audio thread.
func (p *Player) Transport() command.Transport {
	clock := p.mixer.clock.Load()
	c, _ := p.mixer.clipAt(clock)
	if c == nil || c.rec == nil || c.rec.BPM == 0 || !p.mixer.playing.Load() {
		return command.Transport{}
	}
	bpm, beat := c.rec.beatAt(c.origin() + float64(clock)*c.rec.reader.Ratio)
	return command.Transport{Tempo: bpm, Beat: beat, Playing: true}
}

// beatAt returns the tempo and the position at a frame. Before the first bar and after the last, those bars repeat.
func (r *recording) beatAt(frame float64) (bpm, beat float64) {
	next, _ := slices.BinarySearch(r.Bars, int64(frame)+1)
	bar := min(max(next-1, 0), len(r.Bars)-2)
	beatFrames := float64(r.Bars[bar+1]-r.Bars[bar]) / float64(r.Beats)
	return 60 * float64(r.Rate) / beatFrames, float64(bar*r.Beats) + (frame-float64(r.Bars[bar]))/beatFrames
}
