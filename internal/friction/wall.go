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
	handGrip = 40 // N·s/m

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
	Roughness   float32 // N
	ContactGain Ramp    // a rough surface also radiates the contact's own force

	modes                        [3]wallMode
	bowVelocity, bowAcceleration float32 // beyond the hand's own speed
	bristle, bristleSpeed        float32
	yield, damped                float32 // slip that a newton takes away in a step, and what viscosity leaves of it
	contact                      contact
}

type wallMode struct {
	x, v, a                 float32
	share                   float32 // of the bow that it feels
	stiffness, loss, weight float32 // ω², ω/Q, and what the trapezoidal rule divides by
}

// NewWall returns a wall whose first mode already moves, so that the bow bites.
func NewWall() Wall {
	// With equal shares the upper modes take over at most forces.
	return Wall{modes: [...]wallMode{{share: 1, v: bowSpeed}, {share: 0.7}, {share: 0.5}}}
}

// Press sets the bow's force in N, and takes up a new Step.
func (w *Wall) Press(force float64) {
	half := float64(w.Step) / 2
	yield := half / bowMass
	for i := range w.modes {
		// Warped, so that the trapezoidal rule keeps the modes harmonic.
		omega := math.Tan(2*math.Pi*WallPitch*float64(i+1)*half) / half
		mode, weight := &w.modes[i], 1/(1+half*omega/modeQ+half*half*omega*omega)
		mode.stiffness, mode.loss, mode.weight = float32(omega*omega), float32(omega/modeQ), float32(weight)
		yield += float64(mode.share*mode.share) * weight * half / modeMass
	}
	w.yield, w.damped = float32(yield), float32(1/(1+yield*viscosity))
	c := &w.contact
	c.half, c.normal = float32(half), float32(force)
	c.give = w.yield * (bristleStiffness*c.half + bristleDamping) * w.damped
	c.overGive, c.overHalf = 1/c.give, 1/c.half
}

func (w *Wall) frame(noise float32) float32 {
	const unit = 2 * math.Pi * WallPitch / bowSpeed // the displacement that comes out as 1
	friction := float32(0)
	for i := float32(0); i < w.Substeps; i++ {
		friction += w.advance(w.Roughness * noise)
		w.observe(w.modes[0].v)
	}
	return w.blockDC(unit*(w.modes[0].x+w.modes[1].x+w.modes[2].x) + w.ContactGain.next()*friction/w.Substeps)
}

// advance takes one step, with grit added to the friction, which it returns.
func (w *Wall) advance(grit float32) float32 {
	const usualFriction = slidingFriction + (staticFriction-slidingFriction)/math.E // at the bow's own speed
	c := &w.contact
	half := c.half
	push := c.normal*usualFriction + viscosity*bowSpeed - handGrip*w.bowVelocity

	// First each velocity, were there no friction in this step.
	coasting := [...]float32{0, 0, 0}
	bow := w.bowVelocity + half*(w.bowAcceleration+push*(1/bowMass))
	slip := bowSpeed + bow
	for i := range w.modes {
		mode := &w.modes[i]
		coasting[i] = mode.weight * (mode.v + half*(mode.a-mode.stiffness*(mode.x+half*mode.v)))
		slip -= mode.share * coasting[i]
	}
	c.bristle = w.bristle + half*w.bristleSpeed
	c.slip = (slip - w.yield*(bristleStiffness*c.bristle+grit)) * w.damped

	speed := c.solve(w.bristleSpeed)
	w.bristle, w.bristleSpeed = c.bristle+half*speed, speed
	friction := bristleStiffness*w.bristle + bristleDamping*speed + viscosity*(c.slip-c.give*speed) + grit

	w.bowVelocity, w.bowAcceleration = bow-half*(1/bowMass)*friction, (push-friction)*(1/bowMass)
	for i := range w.modes {
		mode := &w.modes[i]
		forced := mode.share * (1 / modeMass) * friction
		v := coasting[i] + mode.weight*half*forced
		x := mode.x + half*(mode.v+v)
		mode.x, mode.v, mode.a = x, v, forced-mode.loss*v-mode.stiffness*x
	}
	return friction
}
