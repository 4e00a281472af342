package friction

import "math"

// WallPitch is the pitch in Hz of the wall's first mode, in its own time.
const WallPitch = 100

// The constants of Maunsbach's friction wall, in SI units.
const (
	modeMass = 0.001
	modeQ    = 500
	bowMass  = 0.05
	bowSpeed = 0.1
	// The published bow is pushed by a constant force, and runs away above 1.5 N.
	// Here the hand also resists any change in its speed.
	handDamping = 40 // N·s/m

	bristleStiffness = 1e4 // σ₀
	bristleDamping   = 10  // σ₁
	viscosity        = 0.4 // σ₂
	stribeckSpeed    = 0.1
	slidingFriction  = 0.2
	staticFriction   = 0.4
	breakaway        = 0.7 // share of the sliding deflection that is wholly elastic
)

// Wall is a bow that rubs three modes through elasto-plastic friction (Dupont
// and others, 2002). The trapezoidal rule makes everything linear in the
// bristles' speed, for which each step solves.
type Wall struct {
	Timing
	Mix
	Roughness   float32 // N
	ContactGain Ramp    // a rough surface also radiates the contact's own force

	modes                        [3]wallMode
	bowVelocity, bowAcceleration float32 // beyond the hand's own speed
	bristle, bristleSpeed        float32
	mobility, viscousScale       float32 // slip lost to 1 N in a step, in m/s; the viscous term's scale on it
	contact                      contact
}

type wallMode struct {
	x, v, a                 float32
	coupling                float32 // to the bow, 0 to 1
	stiffness, loss, weight float32 // ω², ω/Q, and what the trapezoidal rule divides by
}

// NewWall returns a wall whose first mode already moves, so that the oscillation starts at once.
func NewWall() Wall {
	// With equal couplings the upper modes take over at most forces.
	return Wall{modes: [...]wallMode{{coupling: 1, v: bowSpeed}, {coupling: 0.7}, {coupling: 0.5}}}
}

// Press sets the bow's force in N, and takes up a new Step.
func (w *Wall) Press(force float64) {
	halfStep := float64(w.Step) / 2
	mobility := halfStep / bowMass
	for i := range w.modes {
		// Warped, so that the trapezoidal rule keeps the modes harmonic.
		omega := math.Tan(2*math.Pi*WallPitch*float64(i+1)*halfStep) / halfStep
		mode, weight := &w.modes[i], 1/(1+halfStep*omega/modeQ+halfStep*halfStep*omega*omega)
		mode.stiffness, mode.loss, mode.weight = float32(omega*omega), float32(omega/modeQ), float32(weight)
		mobility += float64(mode.coupling*mode.coupling) * weight * halfStep / modeMass
	}
	w.mobility, w.viscousScale = float32(mobility), float32(1/(1+mobility*viscosity))
	c := &w.contact
	c.halfStep, c.normal = float32(halfStep), float32(force)
	c.slipSlope = w.mobility * (bristleStiffness*c.halfStep + bristleDamping) * w.viscousScale
	c.perSlipSlope, c.perHalfStep = 1/c.slipSlope, 1/c.halfStep
}

func (w *Wall) frame(noise float32) float32 {
	const unit = 2 * math.Pi * WallPitch / bowSpeed // the displacement that comes out as 1
	friction := float32(0)
	for i := float32(0); i < w.Substeps; i++ {
		friction += w.advance(w.Roughness * noise)
		w.observe(w.modes[0].v)
	}
	motion := unit * (w.modes[0].x + w.modes[1].x + w.modes[2].x)
	friction /= w.Substeps
	return w.blockDC(w.mix(motion, friction) + w.ContactGain.next()*friction)
}

// advance takes one step, with a noise force added to the friction, and returns the friction in N.
func (w *Wall) advance(noiseForce float32) float32 {
	const usualFriction = slidingFriction + (staticFriction-slidingFriction)/math.E // at the bow's own speed
	c := &w.contact
	halfStep := c.halfStep
	push := c.normal*usualFriction + viscosity*bowSpeed - handDamping*w.bowVelocity

	// First find what each velocity would be without friction in this step.
	freeVelocity := [...]float32{0, 0, 0}
	bow := w.bowVelocity + halfStep*(w.bowAcceleration+push*(1/bowMass))
	slip := bowSpeed + bow
	for i := range w.modes {
		mode := &w.modes[i]
		freeVelocity[i] = mode.weight * (mode.v + halfStep*(mode.a-mode.stiffness*(mode.x+halfStep*mode.v)))
		slip -= mode.coupling * freeVelocity[i]
	}
	c.bristle = w.bristle + halfStep*w.bristleSpeed
	c.slip = (slip - w.mobility*(bristleStiffness*c.bristle+noiseForce)) * w.viscousScale

	speed := c.solve(w.bristleSpeed)
	w.bristle, w.bristleSpeed = c.bristle+halfStep*speed, speed
	friction := bristleStiffness*w.bristle + bristleDamping*speed + viscosity*(c.slip-c.slipSlope*speed) + noiseForce

	w.bowVelocity, w.bowAcceleration = bow-halfStep*(1/bowMass)*friction, (push-friction)*(1/bowMass)
	for i := range w.modes {
		mode := &w.modes[i]
		forced := mode.coupling * (1 / modeMass) * friction
		v := freeVelocity[i] + mode.weight*halfStep*forced
		x := mode.x + halfStep*(mode.v+v)
		mode.x, mode.v, mode.a = x, v, forced-mode.loss*v-mode.stiffness*x
	}
	return friction
}
