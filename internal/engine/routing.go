package engine

import (
	"math"
	"slices"
	"strconv"

	"stringphone/internal/command"
	"stringphone/internal/dsp"
	"stringphone/presets"
)

// source is what a route reads. A shared route passes it the note that was touched last.
type source struct {
	read          func(*gesture) float64 // from 0 to 1
	perNote       bool                   // it differs from note to note
	needsFeatures bool                   // see microphone.trackFeaturesWhile
}

// newSources returns a source for each name in presets.Sources.
func (r *routing) newSources() map[string]source {
	e := r.engine
	const lowestKey, highestKey = 21, 108 // a piano's range
	mic, controllers := e.mic, &e.keyboard.latest
	controller := func(number int) source {
		return source{read: func(*gesture) float64 { return unipolar(controllers[number]) }}
	}
	sources := map[string]source{
		"voice.level":      {read: func(*gesture) float64 { return mic.input.Loudness() }},
		"voice.brightness": {read: func(*gesture) float64 { return mic.formants.Brightness() }},
		"voice.pitch":      {read: func(*gesture) float64 { return mic.pitch.Position() }, needsFeatures: true},
		"voice.noisiness":  {read: func(*gesture) float64 { return mic.pitch.Noisiness }, needsFeatures: true},
		"voice.openness":   {read: func(*gesture) float64 { return mic.openness }, needsFeatures: true},

		"velocity": {perNote: true, read: func(g *gesture) float64 { return g.velocity }},
		"pressure": {perNote: true, read: func(g *gesture) float64 { return max(g.keyPressure, g.pressure) }},
		"slide":    {perNote: true, read: func(g *gesture) float64 { return g.slide }},
		"key": {perNote: true, read: func(g *gesture) float64 {
			return dsp.Clamp((float64(g.key)-lowestKey)/(highestKey-lowestKey), 0, 1)
		}},

		"modwheel": controller(ccModWheel), "breath": controller(ccBreath), "expression": controller(ccExpression),
	}
	for number := range controllers {
		sources["cc"+strconv.Itoa(number)] = controller(number)
	}
	for i, name := range [...]string{"lfo1", "lfo2"} {
		r.lfos[i] = newLFO(e, name)
		sources[name] = source{read: r.lfos[i].read}
	}
	for _, id := range []string{"macro.a", "macro.b", "macro.c", "macro.d"} {
		// Its value lags by a tick, and after a change of preset would still be the old preset's.
		macro := e.params.find(id)
		sources[id] = source{read: func(*gesture) float64 { return dsp.Clamp(macro.basePosition+macro.offset, 0, 1) }}
	}
	return sources
}

// route adds depth times its smoothed input to the position of its target.
type route struct {
	source, via func(*gesture) float64 // via may be nil
	centre      float64
	side        presets.Side
	target      *parameter
	depth       float64
	lag         float64 // the fraction of the way to the input that smoothing covers in a tick
	polled      bool    // it acts on each note, but its input can change while no message comes for the note
}

// input returns the source's distance from the centre, scaled by via.
func (r *route) input(g *gesture) float64 {
	x := r.source(g) - r.centre
	if r.side == presets.Above && x < 0 || r.side == presets.Below && x > 0 {
		return 0
	}
	if r.via != nil {
		x *= r.via(g)
	}
	return x
}

// maxRoutes has room for a preset's 64 routes, and those of command.CCForce.
const maxRoutes = 64 + 8

// routing applies a preset's routes.
type routing struct {
	engine  *Engine
	sources []source // by index in presets.Sources
	lfos    [2]*lfo
	force   []route // from command.CCForce, in every preset

	shared        []route            // these act on the whole instrument
	perNote       []route            // these act on each note; they are sorted by target
	amounts       [maxRoutes]float64 // each shared route's input, smoothed
	justLoaded    bool               // no tick has run since load, so the sources are not smoothed yet
	needsFeatures bool
}

// leastNoteSmoothing hides the steps of a MIDI controller in a per-note route.
const leastNoteSmoothing = 0.005 // s

func newRouting(e *Engine) *routing {
	r := &routing{engine: e, shared: make([]route, 0, maxRoutes), perNote: make([]route, 0, maxRoutes)}
	sources := r.newSources()
	for _, name := range presets.Sources() {
		if sources[name].read == nil {
			panic("engine: no source has the name " + name)
		}
		r.sources = append(r.sources, sources[name])
	}
	force := func(g *gesture) float64 { return g.force }
	for _, target := range e.params.withRole(presets.RoleForce) {
		lag := dsp.Lag(e.period(), leastNoteSmoothing)
		r.force = append(r.force, route{source: force, target: target, depth: 0.5, lag: lag})
	}
	e.mic.trackFeaturesWhile(&r.needsFeatures)
	return r
}

func (r *routing) load(routes []command.Route) {
	r.shared, r.perNote, r.needsFeatures = r.shared[:0], r.perNote[:0], false
	for _, c := range routes {
		from, target := r.sources[c.Source], r.engine.params.list[c.Target]
		var via source
		if c.Via != command.NoSource {
			via = r.sources[c.Via]
		}
		list, smoothing := &r.shared, c.Smoothing
		if (from.perNote || via.perNote) && target.PerNote {
			list, smoothing = &r.perNote, max(smoothing, leastNoteSmoothing)
		}
		*list = append(*list, route{
			source: from.read, via: via.read, centre: c.Centre, side: c.Side, target: target, depth: c.Depth,
			lag: dsp.Lag(r.engine.period(), smoothing), polled: via.read != nil && from.perNote != via.perNote,
		})
		r.needsFeatures = r.needsFeatures || from.needsFeatures || via.needsFeatures
	}
	r.perNote = append(r.perNote, r.force...)
	slices.SortStableFunc(r.perNote, func(a, b route) int { return a.target.index - b.target.index })
	r.justLoaded = true
	r.applyShared()
}

func (r *routing) tick() {
	for _, l := range r.lfos {
		l.tick()
	}
	r.applyShared()
	r.justLoaded = false
}

// applyShared smooths the shared routes by one tick, and sets their targets' offsets.
func (r *routing) applyShared() {
	// Every input is read before any offset changes, because a macro may be both a target and a source.
	for i := range r.shared {
		route := &r.shared[i]
		before, input := r.amounts[i], route.input(&r.engine.keyboard.last)
		r.amounts[i] = smooth(before, input, route.lag)
		if r.justLoaded {
			r.amounts[i] = input
		}
		if r.amounts[i] != before {
			r.engine.params.markMoving(route.target)
		}
	}
	for i := range r.shared {
		r.shared[i].target.offset = 0
	}
	for i := range r.shared {
		r.shared[i].target.offset += r.shared[i].depth * r.amounts[i]
	}
}

// smoothNote smooths a note's routes by one tick, or with jump takes their sources as they
// are. It applies them, and reports whether they have settled.
func (r *routing) smoothNote(n *note, jump bool) (settled bool) {
	settled = true
	before := n.amounts
	for i := range r.perNote {
		route := &r.perNote[i]
		input := route.input(&n.gesture)
		n.amounts[i] = smooth(before[i], input, route.lag)
		if jump {
			n.amounts[i] = input
		}
		settled = settled && n.amounts[i] == input && !route.polled
	}
	r.applyToNote(n, &before)
	return settled
}

// applyToNote sets a note's own value of each parameter whose routes are not at 0, or
// were not in the amounts before. The others keep the value that the note has.
func (r *routing) applyToNote(n *note, before *[maxRoutes]float64) {
	offset, active := 0.0, false
	for i := range r.perNote {
		route := &r.perNote[i]
		offset += route.depth * n.amounts[i]
		active = active || n.amounts[i] != 0 || before[i] != 0
		if i+1 < len(r.perNote) && r.perNote[i+1].target == route.target {
			continue
		}
		if p := route.target; active {
			n.Set(p.ID, p.At(p.position+offset))
		}
		offset, active = 0, false
	}
}

// smooth is one step of a one-pole smoother that ends exactly on its input.
func smooth(state, input, lag float64) float64 {
	const arrived = 1e-5
	state += (input - state) * lag
	if math.Abs(input-state) < arrived {
		return input
	}
	return state
}
