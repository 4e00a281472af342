package surface

import (
	"math"
	"strconv"

	"stringphone/internal/command"
	"stringphone/internal/dsp"
	"stringphone/ui/internal/look"
)

const (
	massCount   = 11
	lowestMass  = 55   // Hz
	massSpacing = 27.5 // Hz
)

// Masses is a row of masses on springs, rubbed with a stick.
type Masses struct{ bow }

// NewMasses returns the row of masses.
func NewMasses(shared *Shared) *Masses {
	m := &Masses{bow{monoNote: monoNote{Shared: shared}}}
	const help = "Hold the button and rub the stick over a mass, or across several. The wheel sets the force."
	m.init(m, shared, help, m.draw)
	return m
}

func massFrequency(mass int) float64 { return lowestMass + massSpacing*float64(mass) }

// massKey returns the key nearest a mass, and the cents from there to the mass.
func massKey(mass int) (key, cents int) {
	exact := dsp.KeyOf(massFrequency(mass))
	nearest := math.Round(exact)
	return int(nearest), int(math.Round(100 * (exact - nearest)))
}

func (m *Masses) press() {
	m.startBowing()
	m.move()
}

func (m *Masses) move() {
	key, cents := massKey(cellAt(m.at.X/m.Size().Width, massCount))
	if m.down && key == m.key {
		return
	}
	m.control(command.CCDetune, byte(neutral+cents))
	m.noteOn(key, bowVelocity)
	m.control(command.CCDetune, neutral)
}

func (m *Masses) draw(p *look.Pen, b look.Box) {
	p.Card(b, 5, look.Well)
	row := b.Inset(0, 4)
	labels := row.CutBottom(14)
	for mass := range massCount {
		key, _ := massKey(mass)
		place, amplitude := row.Column(mass, massCount, 0), m.amplitude(key)
		diameter := min(place.W*0.8, place.H*0.62) * (1 - 0.035*float32(mass))
		reach := min((place.H-diameter)/2, 0.4*diameter) * amplitude
		centre := place.At(0.5, 0.5).AddXY(0, reach*float32(math.Sin(m.Feed.Clock*(40+3*float64(mass)))))

		// The coils of the spring stretch with the mass.
		const coils = 5
		for coil := range coils {
			y := place.Y + (centre.Y-diameter/2-place.Y)*float32(coil)/coils
			p.Fill(look.Box{X: centre.X - 5, Y: y + 1, W: 10, H: 1}, 0, look.Faint)
		}
		if amplitude > 0 {
			p.Fill(place.Centred(diameter, diameter+2*reach), diameter/2, look.Hands.Alpha(0.18))
		}
		touched := m.Feed.KeysDown[key] || m.down && m.key == key
		fill := look.Hover.Mix(look.Hands, amplitude)
		p.Framed(look.Around(centre, diameter, diameter), diameter/2, fill, look.Faint.Or(touched, look.Bright))
		hertz := strconv.FormatFloat(massFrequency(mass), 'f', -1, 64) + " Hz"
		p.Text(labels.Column(mass, massCount, 0), hertz, look.Font(look.Tiny, look.Faint).Centre())
	}
	m.drawStick(p, look.Around(b.At(look.Clamp01(m.at.X/b.W), 0.45), 8, b.H*0.8))
}
