package voice

import (
	"cmp"
	"math"
	"slices"

	"stringphone/internal/dsp"
)

const (
	maxModes     = 2 * dsp.BankSize
	strikePoints = 16
)

// Mode is one way in which an object rings.
type Mode struct {
	Frequency float64   // Hz
	Decay     float64   // T60 in seconds
	Gains     []float64 // amplitude at each strike point, up to 16
}

// object is a struck thing, as it sounds when played at root.
type object struct {
	root    float64 // Hz
	count   int     // of modes
	points  int     // at which it can be struck
	version int     // counts the changes to a learned object
	modes   [maxModes]objectMode
}

type objectMode struct {
	hz, decay float64
	gains     [strikePoints]float32
}

// SetObject gives the modal model what it plays as "learned": up to 32 modes,
// which are copied, and the pitch in Hz of the note that plays them as they are.
func (s *Synth) SetObject(root float64, modes []Mode) {
	o := object{root: root, count: min(len(modes), maxModes), points: 1}
	for i, mode := range modes[:o.count] {
		o.modes[i] = objectMode{hz: mode.Frequency, decay: mode.Decay}
		for j, gain := range mode.Gains[:min(len(mode.Gains), strikePoints)] {
			o.modes[i].gains[j], o.points = float32(gain), max(o.points, j+1)
		}
	}
	learned := &s.objects.learned
	o.version = learned.version
	if o != *learned {
		*learned = o
		learned.version++
	}
}

// shape is a mode of an ideal object: its frequency over that of the note, and
// its amplitude at a point from the edge, 0, to the middle, 1.
type shape struct {
	ratio float64
	at    func(point float64) float64
}

// objectLibrary holds the objects that the parameter modal.object chooses from.
type objectLibrary struct {
	names   []string
	objects []*object // by index in names
	learned object
}

func newObjectLibrary() *objectLibrary {
	l := &objectLibrary{}
	add := func(name string, o object) { l.names, l.objects = append(l.names, name), append(l.objects, &o) }
	add("bar", ideal(bar(nil), 3, 0.7, 0.35))
	add("marimba", ideal(bar([]float64{1, 4, 10, 18.2, 27.4, 38}), 1.6, 1.1, 0.4)) // undercut, as makers tune it
	add("plate", ideal(plate(), 3, 0.4, 0.45))
	add("membrane", ideal(membrane(), 0.8, 0.8, 0.7))
	add("bell", ideal(bell(), 5, 0.9, 0.3))
	add("glass", ideal(glass(), 4, 0.8, 0.7))
	l.names, l.objects = append(l.names, "learned"), append(l.objects, &l.learned)
	add("rosewood", rosewood())
	add("carillon", carillon())
	return l
}

// get returns the object with an index in names. The first stands in until one has been learned.
func (l *objectLibrary) get(index int) *object {
	if l.objects[index].count == 0 {
		return l.objects[0]
	}
	return l.objects[index]
}

// ideal makes an object that sounds at middle C. decay is its T60 there, in s. A mode's
// T60 falls as its frequency to the power damping, and its amplitude to the power slope.
func ideal(shapes []shape, decay, damping, slope float64) object {
	const middleC = 261.6256 // Hz
	slices.SortStableFunc(shapes, func(a, b shape) int { return cmp.Compare(a.ratio, b.ratio) })
	o := object{root: middleC, count: min(len(shapes), maxModes), points: strikePoints}
	for i, s := range shapes[:o.count] {
		o.modes[i] = objectMode{hz: middleC * s.ratio, decay: decay * math.Pow(s.ratio, -damping)}
		for j := range strikePoints {
			o.modes[i].gains[j] = float32(s.at(float64(j)/(strikePoints-1)) * math.Pow(max(s.ratio, 1), -slope))
		}
	}
	return o
}

// bar is an Euler–Bernoulli beam with free ends, or its shapes at other ratios.
func bar(tuned []float64) (shapes []shape) {
	wavenumber := func(n int) float64 { // the roots of cos β · cosh β = 1
		near := (float64(n) + 1.5) * math.Pi
		return near + 2*math.Pow(-1, float64(n))*math.Exp(-near)
	}
	for n := range cmp.Or(len(tuned), 16) {
		beta := wavenumber(n)
		ratio := math.Pow(beta/wavenumber(0), 2)
		if tuned != nil {
			ratio = tuned[n]
		}
		shapes = append(shapes, shape{ratio, func(point float64) float64 {
			x := point * point / 2 // squared, so that the node of the first mode lies far along the slider
			ends := math.Exp(-beta*x) + math.Pow(-1, float64(n))*math.Exp(-beta*(1-x))
			return math.Cos(beta*x) - math.Sin(beta*x) + ends
		}})
	}
	return shapes
}

// plate is a thin rectangular plate, supported all round and struck along a diagonal.
func plate() (shapes []shape) {
	const aspect = 1.32
	for m := 1.0; m <= 8; m++ {
		for n := 1.0; n <= 8; n++ {
			ratio := (m*m + n*n*aspect*aspect) / (1 + aspect*aspect)
			shapes = append(shapes, shape{ratio, func(point float64) float64 {
				return math.Sin(m*math.Pi*dsp.Lerp(0.1, 0.5, point)) * math.Sin(n*math.Pi*dsp.Lerp(0.16, 0.5, point))
			}})
		}
	}
	return shapes
}

// membrane is a round drum head, whose modes lie at the zeros of Bessel functions.
func membrane() (shapes []shape) {
	const first, highest, step = 2.404825557695773, 17, 0.5
	for order := range highest {
		for x := float64(order) + step; x < highest; x += step {
			if math.Jn(order, x)*math.Jn(order, x+step) > 0 {
				continue
			}
			zero := x + step/2
			for range 5 { // Newton's method
				zero -= 2 * math.Jn(order, zero) / (math.Jn(order-1, zero) - math.Jn(order+1, zero))
			}
			shapes = append(shapes, shape{zero / first, func(point float64) float64 {
				return math.Jn(order, zero*0.9*(1-point))
			}})
		}
	}
	return shapes
}

// bell has the partials to which founders tune a church bell: hum, prime,
// minor third, fifth, nominal and those above. All are strong at the lip, and
// the higher ones have nodes up the waist.
func bell() (shapes []shape) {
	for _, p := range []struct{ ratio, gain float64 }{
		{0.5, 0.5}, {1, 0.9}, {1.2, 0.8}, {1.5, 0.25}, {2, 1}, {2.5, 0.3},
		{2.67, 0.25}, {3, 0.7}, {4.1, 0.55}, {5.4, 0.35}, {6.8, 0.25}, {8.2, 0.15},
	} {
		shapes = append(shapes, doublet(p.ratio, func(point float64) float64 {
			return p.gain * math.Cos(point*p.ratio)
		})...)
	}
	return shapes
}

// glass is a thin ring that bends in its own plane, as the rim of a wine glass does.
func glass() (shapes []shape) {
	bending := func(n float64) float64 { return n * (n*n - 1) / math.Sqrt(n*n+1) }
	for n := 2.0; n < 10; n++ {
		shapes = append(shapes, doublet(bending(n)/bending(2), func(point float64) float64 {
			return math.Pow(1-0.6*point, n) // the higher the mode, the closer it keeps to the rim
		})...)
	}
	return shapes
}

// doublet is a mode of a round object that is not quite round. It splits in
// two, and the pair beats slowly.
func doublet(ratio float64, at func(float64) float64) []shape {
	const split, weaker = 1.003, 0.3
	return []shape{{ratio, at}, {ratio * split, func(point float64) float64 { return weaker * at(point) }}}
}
