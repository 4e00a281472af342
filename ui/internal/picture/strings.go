package picture

import (
	"cmp"
	"math"
	"slices"

	"stringphone/internal/notename"
	"stringphone/internal/telemetry"
	"stringphone/ui/internal/look"
)

const (
	minStrings = 5  // idle ones are drawn up to this number
	maxStrings = 16 // the loudest are shown
)

// Strings draws each sounding note as a vibrating string or a pipe, the lowest at the bottom. A
// louder note has a larger amplitude.
func (f *Feed) Strings(p *look.Pen, b look.Box) {
	notes := slices.Clone(f.Notes[:f.NoteCount])
	slices.SortStableFunc(notes, func(a, b telemetry.Note) int { return cmp.Compare(b.Level, a.Level) })
	notes = notes[:min(len(notes), maxStrings)]
	slices.SortStableFunc(notes, func(a, b telemetry.Note) int { return cmp.Compare(a.Key, b.Key) })

	b = b.Inset(8, 4)
	size := labelSize(b)
	names, count := b.CutLeft(2.3*size), max(len(notes), minStrings)
	first := (count - len(notes)) / 2
	var curves []look.Curve
	piped := f.Preset.Model() == "pipe"
	for i := range count {
		row := b.Row(count-1-i, count, 0)
		if i < first || i >= first+len(notes) {
			if piped {
				drawTube(p, row.CutLeft(row.W*pipeLength(uint8(40+7*i))), look.Raised)
			} else {
				p.Fill(row.Centred(row.W, 1), 0, look.Hover)
			}
			continue
		}
		note := notes[i-first]
		if row.H >= look.Tiny {
			font := look.Font(look.TextSize(row.H, look.Tiny, size), look.Faint.Or(note.Held, look.Plain))
			p.Text(names.Row(count-1-i, count, 0), notename.Of(int(note.Key)), font)
		}
		if piped {
			f.drawPipe(p, row, note)
			continue
		}
		curves = append(curves, f.vibratingString(note, (float64(i)+0.5)/float64(count), 0.62/float64(count))...)
	}
	for i := range curves {
		curves[i].Bolder = boldness(b)
	}
	p.Plot(b, curves...)
	if len(notes) == 0 {
		placeholder(p, b, "Your notes ring here")
	}
}

// vibratingString returns three curves: the two shaded halves of a string's envelope, and the
// string itself. centre and maxWidth are fractions of the picture's height.
func (f *Feed) vibratingString(note telemetry.Note, centre, maxWidth float64) []look.Curve {
	const points = 40
	amplitude := DrawnAmplitude(note.Level)
	width := maxWidth * float64(amplitude)
	// The drawn vibration is far slower than the note, and faster for a higher key.
	phase := f.Clock * (14 + float64(note.Key)/6)
	blur := func(side float64) look.Curve {
		fill := look.Hands.Alpha(0.1 + 0.15*amplitude)
		return look.Curve{Base: float32(centre), Fill: fill, Points: look.Trace(points, func(x float64) float64 {
			return centre + side*width*math.Sin(math.Pi*x)
		})}
	}
	wire := look.Trace(points, func(x float64) float64 {
		return centre + width*(0.7*math.Sin(math.Pi*x)*math.Cos(phase)+0.3*math.Sin(2*math.Pi*x)*math.Sin(1.7*phase))
	})
	return []look.Curve{blur(1), blur(-1), {Points: wire, Stroke: look.Hands.Alpha(0.45 + 0.55*amplitude)}}
}
