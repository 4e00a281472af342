package engine

import "math"

// lfo is a low-frequency oscillator, which routes read as a source from 0 to 1.
// A tick only counts cycles, so one that no route reads costs next to nothing.
type lfo struct {
	engine                     *Engine
	rate, shape, sync, restart *parameter
	shapes                     []lfoShape // by choice of shape
	beats                      []float64  // in a cycle, by choice of sync; 0 while it runs free
	seed                       uint64

	cycles    float64 // the position
	startBeat float64 // where a synchronised cycle was last restarted
	keyDown   bool    // at the last tick
}

// lfoShape gives the value at a phase from 0 to 1. from and to are the random values
// that belong to the start of this cycle and of the next.
type lfoShape func(phase, from, to float64) float64

// lfoShapes holds a shape for each choice. The sine and the triangle start in the middle and rise.
var lfoShapes = map[string]lfoShape{
	"sine":     func(phase, _, _ float64) float64 { return (1 + math.Sin(2*math.Pi*phase)) / 2 },
	"triangle": func(phase, _, _ float64) float64 { return math.Abs(2*math.Mod(phase+0.75, 1) - 1) },
	"rise":     func(phase, _, _ float64) float64 { return phase },
	"fall":     func(phase, _, _ float64) float64 { return 1 - phase },
	"square":   func(phase, _, _ float64) float64 { return 1 - math.Floor(2*phase) },
	"steps":    func(_, from, _ float64) float64 { return from },
	"drift":    func(phase, from, to float64) float64 { return from + (to-from)*phase*phase*(3-2*phase) },
}

func newLFO(e *Engine, name string) *lfo {
	find := func(key string) *parameter { return e.params.find(name + "." + key) }
	l := &lfo{engine: e, rate: find("rate"), shape: find("shape"), sync: find("sync"), restart: find("restart")}
	l.shapes, l.beats = byChoice(e.params, l.shape.ID, lfoShapes), byChoice(e.params, l.sync.ID, noteBeats)
	l.seed = uint64(name[len(name)-1]) // its number
	return l
}

func (l *lfo) tick() {
	wasDown := l.keyDown
	l.keyDown = len(l.engine.keyboard.down) > 0
	restarts := l.restart.value != 0
	_, beat := l.engine.Tempo()
	beats := l.beats[int(l.sync.value)]
	if !restarts {
		l.startBeat = 0
	}
	switch {
	case restarts && l.keyDown && !wasDown:
		l.cycles, l.startBeat = 0, beat
	case beats > 0:
		l.cycles = (beat - l.startBeat) / beats
	default:
		l.cycles += l.rate.value * l.engine.period()
	}
}

func (l *lfo) read(*gesture) float64 {
	cycle := math.Floor(l.cycles)
	phase := math.Mod(l.cycles-cycle, 1) // just before beat 0, the difference rounds up to 1
	return l.shapes[int(l.shape.value)](phase, l.random(int64(cycle)), l.random(int64(cycle)+1))
}

// random returns a cycle's own value from 0 to 1, so that a song sounds the same from wherever it is started.
func (l *lfo) random(cycle int64) float64 {
	const odd = 0x9e3779b97f4a7c15 // 2^64 over the golden ratio
	x := uint64(cycle) + l.seed<<32
	for range 3 {
		x *= odd
		x ^= x >> 32
	}
	return float64(x) / math.MaxUint64
}
