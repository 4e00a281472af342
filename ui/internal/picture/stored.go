package picture

import (
	"time"

	"stringphone/internal/telemetry"
	"stringphone/ui/internal/look"
)

// storedSound follows what the voice has left for the keys to play, in a preset with exciter.memory.
type storedSound struct {
	level float64 // dBFS RMS
	wave  [telemetry.ScopeFrames]float32
}

// advanceStored lets the stored sound fade as a string does, unless a louder one takes its place.
func (f *Feed) advanceStored(elapsed time.Duration) {
	const t60 = 60 // dB that a string loses in its decay time
	s := &f.stored
	s.level = max(s.level-t60*elapsed.Seconds()/f.value("string.decay"), meterFloor)
	if f.Preset.Model() != "string" || f.value("exciter.memory") == 0 {
		s.level = meterFloor
	} else if level := float64(f.InputLevel); f.GateOpen && level > s.level {
		s.level, s.wave = level, f.Scope
	}
}

// drawStored draws the stored sound, which shrinks as it fades, above a bar of what is left.
func (f *Feed) drawStored(p *look.Pen, b look.Box) {
	const steps = 40 // of the level, so that a slow fade seldom repaints the window
	left := float32(int(steps*meterPosition(f.stored.level))) / steps
	b = b.Inset(6, 4)
	bar := b.CutBottom(4)
	p.Fill(bar, 0, look.Grid)
	p.Fill(bar.CutLeft(bar.W*left), 0, look.Voice)
	p.Plot(b, waveform(&f.stored.wave, left, look.Voice.Alpha(0.3+0.6*left), boldness(b)))
	p.Text(b.CutTop(1.4*labelSize(b)), "Stored sound", look.Font(labelSize(b), look.Plain))
}
