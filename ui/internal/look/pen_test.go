package look

import (
	"image"
	"slices"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/theme"
)

func TestOnlyADifferentDrawingAsksForARepaint(t *testing.T) {
	test.NewTempApp(t)
	type scene struct {
		x, y  float32
		ink   Color
		text  string
		extra bool
	}
	var p Pen
	draw := func(s scene) bool {
		p.begin()
		p.Fill(Box{s.x, 0, 10, 10}, 2, s.ink)
		p.Text(Box{W: 100, H: 20}, s.text, Font(Body, Plain))
		p.Plot(Box{W: 10, H: 10}, Curve{Points: []fyne.Position{{}, {X: 1, Y: s.y}}})
		if s.extra {
			p.Icon(Box{W: 16, H: 16}, theme.HomeIcon(), "")
		}
		return p.end()
	}
	for _, s := range []scene{
		{}, {x: 1}, {x: 1, y: 1}, {1, 1, Good, "", false}, {1, 1, Good, "a", false}, {1, 1, Good, "b", false},
		{1, 1, Good, "b", true}, {1, 1, Good, "b", false},
	} {
		if first, second := draw(s), draw(s); !first || second {
			t.Errorf("%+v: repaints %t, then %t", s, first, second)
		}
	}
}

func TestWrapLosesNothing(t *testing.T) {
	test.NewTempApp(t)
	font := Font(Body, Plain)
	got := font.Wrap("one two nnnnnnnnnnnn", font.Width("nnnnnnnnn"))
	if want := []string{"one two ", "nnnnnnnnn", "nnn"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestPlotFillsUnderItsCurve(t *testing.T) {
	p := plot{curves: []Curve{{Points: []fyne.Position{{}, {X: 1, Y: 1}}, Fill: Hands}}}
	p.Resize(fyne.NewSize(100, 100))
	pixels := p.render(100, 100).(*image.RGBA)
	if below, above := pixels.RGBAAt(80, 80), pixels.RGBAAt(20, 20); below.G != Hands.NRGBA().G || above.A != 0 {
		t.Errorf("below the curve %v, above it %v", below, above)
	}
}
