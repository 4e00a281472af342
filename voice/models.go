package voice

import "stringphone/internal/dsp"

// model is one row of the table of models.
type model struct {
	name  string // its choice of the parameter "model"
	build func(kit) resonator
	trim  float32 // the amplitude that makes it as loud as the others
}

// models lists every model. A new one goes at the end, here and in the choices
// of the parameter "model" in package presets.
var models = []model{
	{"string", newString, 1},
	{"saber", newSaber, 1},
	{"wall", newWall, 0.11},
	{"rub", newRub, 0.11},
	{"modal", newModal, 1},
	{"pipe", newPipe, 0.12},
}

// resonator is one voice's instance of a model. Its methods must not allocate.
type resonator interface {
	// start silences the resonator and plays the key's own stroke. It may be
	// called at any frame, and stands in for that control period's tick.
	start()
	// tick follows the controls, at the start of a control period.
	tick()
	// render returns the next n frames, which lie within one control period, or
	// nil for silence. They are read once every voice has rendered.
	render(n int) []float32
}

// kit is what a model is built from. A model keeps the parts that it needs.
type kit struct {
	*inputs
	*controlSet // the voice's own

	// A voice plays one model at a time, so its string models share these large buffers.
	planes *planes
	burst  *burst
	// All voices share these.
	objects  *objectLibrary
	friction *frictionBatch
}

// inputs is what a voice hands its model: the note as it is being played, the
// time, the microphone and room to work in. The voice keeps it up to date.
type inputs struct {
	changed  bool    // during a tick: a control, the touch or the pitch has changed since the last one
	released bool    // the key is up
	restart  bool    // a model sets this during a tick, to have the note faded out and started again
	power    float32 // the mean square of the model's own output, smoothed
	time     *timebase
	exciter  *exciter

	pitch     pitch
	velocity  float64 // 0 to 1
	touch     Touch
	keys, mic control // how hard a key plays by itself, and how hard the microphone does
	random    dsp.Noise

	// Each of these is one control period long. out is this voice's own, and
	// scratch is overwritten by the next voice.
	out, scratch []float32
}

// timebase is the sample rate and the control clock of a synth.
type timebase struct {
	dsp.Clock
	rate     float64 // Hz
	tickTime float64 // length of a control period, s
}
