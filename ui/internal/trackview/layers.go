package trackview

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"stringphone/internal/backing"
	"stringphone/internal/backing/setfile"
	"stringphone/ui/internal/look"
)

const (
	minBarGap   = 9  // between bar lines; closer ones are thinned out
	minLabelGap = 44 // between bar numbers
	arcPoints   = 40
)

func (t *timeline) drawGrid(pen *look.Pen, b look.Box) {
	pen.Card(b, 4, look.Well)
	bars := t.panel.sheet.Bars
	if !t.panel.loaded() {
		return
	}
	_, wave, ruler := splitTimeline(b)
	every := func(least float32) (n int) {
		for n = 1; float32(n)*(t.x(bars[1])-t.x(bars[0])) < least && n < len(bars); {
			n *= 2
		}
		return n
	}
	numbered := max(every(minLabelGap), min(4, every(4*minLabelGap)))
	for i := 0; i < len(bars); i += every(minBarGap) {
		line := look.Box{X: t.x(bars[i]), Y: wave.Y, W: 1, H: wave.H}
		if line.X < 0 || line.X >= b.W {
			continue
		}
		if i%numbered == 0 && i+1 < len(bars) {
			line.H += ruler.H
			label := look.Box{X: line.X + 4, Y: ruler.Y, W: min(minLabelGap, b.W-line.X-4), H: ruler.H}
			pen.Text(label, fmt.Sprint(i+1), look.Font(look.Tiny, look.Faint))
		}
		pen.Fill(line, 0, look.Raised.Or(i%numbered == 0, look.Hover))
	}
}

// between returns the part of a box between two times, cut to the view.
func (t *timeline) between(b look.Box, start, end float64) look.Box {
	left, right := b.W*look.Clamp01(t.viewFraction(start)), b.W*look.Clamp01(t.viewFraction(end))
	return look.Box{X: left, Y: b.Y, W: right - left, H: b.H}
}

func (t *timeline) drawSections(pen *look.Pen, b look.Box) {
	p := t.panel
	b.CutBottom(rulerHeight)
	draw := func(start, end float64, label string, c look.Color) {
		if box := t.between(b, start, end).Inset(0.5, 0); box.W > 0 {
			pen.Fill(box, 0, c.Alpha(0.1))
			tab := box.CutTop(laneHeight)
			pen.Fill(tab, 3, c)
			if tab.W > 4*gap {
				pen.Text(tab.Inset(gap, 0), label, look.Font(look.Small, look.Well).Strong())
			}
		}
	}
	for _, s := range p.sheet.Sections {
		if t.drag == nil || t.drag.name != s.Name {
			c := p.sectionColor(s.Name, look.Faint.Mix(look.Effect, 0.4))
			draw(s.Start, s.End, s.Name+sectionFlags(p.song(), s), c.Or(s.Name == p.status.Swapped, look.Routed))
		}
	}
	if d := t.drag; d != nil {
		start, end := d.ends()
		bars := max(d.other-d.anchor, d.anchor-d.other)
		draw(start, end, strings.TrimSpace(fmt.Sprintf("%s  %d bars", d.name, bars)), look.Bright)
	}
}

func sectionFlags(song setfile.Song, s setfile.Section) (text string) {
	if s.Once {
		text += " · once"
	}
	if slices.ContainsFunc(song.Gates, func(g setfile.Gate) bool { return strings.EqualFold(g.Section, s.Name) }) {
		text += " · gate"
	}
	if strings.EqualFold(song.Hold, s.Name) {
		text += " · hold"
	}
	return text
}

// newPicture returns the layer with the waveform and the jumps. Its curves are computed only when
// the song or the view changes.
func (t *timeline) newPicture() fyne.Widget {
	type key struct {
		sheet       *backing.Overview
		start, span float64
		width       float32
	}
	var drawn key
	var waves, jumps []look.Curve
	return look.NewSketch(func(pen *look.Pen, b look.Box) {
		if !t.panel.loaded() {
			return
		}
		sheet := t.panel.sheet
		if start, span := t.view(); drawn != (key{sheet, start, span, b.W}) {
			drawn = key{sheet, start, span, b.W}
			waves = append(t.wave(sheet.Peak, look.Faint.Alpha(0.5)), t.wave(sheet.RMS, look.Plain.Alpha(0.85))...)
			jumps = t.jumps()
		}
		arcs, wave, _ := splitTimeline(b)
		pen.Plot(wave, waves...)
		pen.Plot(arcs, jumps...)
	})
}

// wave returns the upper and lower halves of a waveform.
func (t *timeline) wave(levels []uint8, c look.Color) []look.Curve {
	start, span := t.view()
	perSecond, n := float64(len(levels))/t.panel.sheet.Length, max(int(t.Size().Width), 2)
	half := func(sign float64) look.Curve {
		return look.Curve{Fill: c, Base: 0.5, Points: look.Trace(n, func(x float64) float64 {
			from := min(int((start+x*span)*perSecond), len(levels)-1)
			to := min(max(int((start+(x+1/float64(n))*span)*perSecond), from+1), len(levels))
			return 0.5 + sign*0.48*float64(slices.Max(levels[from:to]))/math.MaxUint8
		})}
	}
	return []look.Curve{half(1), half(-1)}
}

// jumps returns an arc for each pair of moments, fainter the more there are.
func (t *timeline) jumps() (arcs []look.Curve) {
	all := t.panel.sheet.Jumps
	c := look.Effect.Alpha(min(0.55, 3/float32(math.Sqrt(float64(len(all))))))
	for _, hop := range all {
		if hop.From > hop.To || !slices.Contains(all, backing.Jump{From: hop.To, To: hop.From}) {
			arcs = append(arcs, t.arc(hop, c))
		}
	}
	return arcs
}

// arc is half an ellipse, taller for a longer jump, cut to the view.
func (t *timeline) arc(hop backing.Jump, c look.Color) look.Curve {
	left, right := float64(t.viewFraction(min(hop.From, hop.To))), float64(t.viewFraction(max(hop.From, hop.To)))
	middle, radius := (left+right)/2, max((right-left)/2, 1e-6)
	height := 0.95 * math.Pow(min(2*radius, 1), 0.4)
	angle := func(x float64) float64 { return math.Acos(min(max((middle-x)/radius, -1), 1)) }
	curve, first, last := look.Curve{Stroke: c}, angle(0), angle(1)
	for i := 0; i <= arcPoints && first < last; i++ {
		sin, cos := math.Sincos(first + (last-first)*float64(i)/arcPoints)
		curve.Points = append(curve.Points, fyne.NewPos(float32(middle-radius*cos), float32(height*sin)))
	}
	return curve
}

// plannedColor returns the colour of the planned jumps: one on the way to a goal, and another
// within a loop.
func (t *timeline) plannedColor() look.Color {
	return playingColor.Or(t.panel.status.Goal != "", routeColor)
}

func (t *timeline) drawRoute(pen *look.Pen, b look.Box) {
	arcs, _, _ := splitTimeline(b)
	var curves []look.Curve
	for _, hop := range t.panel.status.Route {
		curves = append(curves, t.arc(hop, t.plannedColor()))
	}
	pen.Plot(arcs, curves...)
}

// drawPlayhead draws the playhead and what will be played between the planned jumps. While a song
// loads, or none is open, it draws a message.
func (t *timeline) drawPlayhead(pen *look.Pen, b look.Box) {
	status := t.panel.status
	if t.panel.loaded() {
		_, wave, _ := splitTimeline(b)
		strip, from := look.Box{Y: wave.Y - 2, W: b.W, H: 3}, status.Position
		for _, hop := range status.Route {
			pen.Fill(t.between(strip, from, hop.From), 0, t.plannedColor())
			from = hop.To
			if t.viewFraction(from) >= 0 && t.viewFraction(from) <= 1 {
				pen.Dot(strip.At(t.viewFraction(from), 0.5), 9, t.plannedColor())
			}
		}
		for _, s := range t.panel.sheet.Sections {
			if strings.EqualFold(s.Name, status.Cued) {
				pen.Fill(t.between(strip, from, s.Start), 0, routeColor)
			}
		}
		if share := t.viewFraction(status.Position); share >= 0 && share <= 1 {
			pen.Fill(look.Box{X: share*b.W - 1, Y: laneHeight, W: 2, H: b.H - laneHeight}, 0, look.Bright)
		}
	}
	switch card := b.Centred(440, 64); {
	case status.Loading != "":
		pen.Framed(card, 6, look.Raised, look.Hover)
		card = card.Inset(16, 10)
		pen.Text(card.CutTop(26), "Analysing "+status.Loading+"…", look.Font(look.Body, look.Bright).Centre())
		bar := card.Centred(card.W, 6)
		pen.Fill(bar, 3, look.Well)
		pen.Fill(bar.CutLeft(bar.W*look.Clamp01(float32(status.Progress))), 3, playingColor)
	case !t.panel.loaded():
		card = b.Centred(b.W, 52)
		pen.Text(card.CutTop(28), "Drop a song here to play over it", look.Font(look.Heading, look.Bright).Centre())
		const advice = "It loops for as long as you need. Drop several for endless play, or a set file."
		pen.Text(card, advice, look.Font(look.Body, look.Faint).Centre())
	}
}
