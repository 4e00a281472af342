package voice

// resonator is what a model provides for each voice.
type resonator interface {
	// start silences it, and plays the key's own stroke.
	start()
	// tick takes up the voice's controls, at the start of a control period.
	tick()
	// render returns the next n frames, which lie within one control period, or
	// nil for silence. They need last only until another voice renders. A
	// friction model joins the ensemble instead.
	render(n int) []float32
}

// model is one row of the table of models.
type model struct {
	build    func(*voice) resonator
	trim     float32  // amplitude that brings it level with the others
	controls []string // parameter IDs; the model reads each by its place here
}

// models is in the order of the choices of the parameter "model".
var models = []model{
	{newString, 1, []string{"string.decay", "string.brightness", "string.stiffness", "string.position", "exciter.memory"}},
	{newSaber, 1, []string{"saber.decay", "saber.brightness", "saber.direction", "saber.position", "saber.dynamics"}},
	{newWall, 0.11, []string{"wall.speed", "wall.force", "wall.roughness", "wall.glide"}},
	{newRub, 0.11, []string{"rub.speed", "rub.friction", "rub.damping", "rub.pickup"}},
	{newModal, 1, []string{"modal.object", "modal.action", "modal.material", "modal.size", "modal.position", "modal.hardness", "modal.speed"}},
}

// The controls that all models share, by their place in sharedControls.
const (
	modelChoice = iota
	polyphony
	glideTime
	fineTune
	spread
	micAmount
	pluckAmount
	voiceAmount
	breathAmount
	toneAmount
	consonants
	evenness
	dynamics
	attackTime
	decayTime
	sustainLevel
	releaseTime
	linearShape
	velocitySense
	noteLevel
)

var sharedControls = []string{
	modelChoice: "model", polyphony: "voices", glideTime: "keys.glide", fineTune: "keys.tune", spread: "keys.spread",
	micAmount: "exciter.mic", pluckAmount: "exciter.pluck", voiceAmount: "exciter.voice", breathAmount: "exciter.breath",
	toneAmount: "exciter.tone", consonants: "exciter.consonants", evenness: "exciter.even", dynamics: "exciter.dynamics",
	attackTime: "env.attack", decayTime: "env.decay", sustainLevel: "env.sustain", releaseTime: "env.release",
	linearShape: "env.shape", velocitySense: "env.velocity", noteLevel: "env.level",
}
