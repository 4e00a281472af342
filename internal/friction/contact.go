package friction

// contact is one step's equation for the bristles' speed ż. After the step, the slip
// velocity v is slip - slipSlope·ż, and the bristles' deflection z is bristle + halfStep·ż.
type contact struct {
	slip, slipSlope, bristle, halfStep float32
	normal                             float32 // force, N
	perSlipSlope, perHalfStep          float32 // reciprocals
}

// solve returns ż, by Newton's method from a guess.
func (c *contact) solve(guess float32) float32 {
	// Beyond this bound v and z differ in sign, so the residual's sign is known there.
	bound := abs(c.slip)*c.perSlipSlope + abs(c.bristle)*c.perHalfStep
	within := bracket{-bound, bound}
	x, distance := within.clamp(guess), float32(1)
	for tries := float32(0); tries < maxIterations && distance >= tolerance*stribeckSpeed; tries++ {
		value, slope := c.residual(x)
		x, distance = within.next(x, value, slope)
	}
	return x
}

// residual returns v·(1 - α·z/z_ss) - ż and its slope, where α is the adhesion and z_ss the
// steady deflection. A name that starts with d is a derivative with respect to ż.
func (c *contact) residual(speed float32) (value, slope float32) {
	v, z := c.slip-c.slipSlope*speed, c.bristle+c.halfStep*speed
	sign := float32(1)
	if v < 0 {
		sign = -1
	}
	scale := c.normal * (1 / bristleStiffness)
	elastic := breakaway * slidingFriction * scale
	z *= sign
	if z <= elastic {
		return v - speed, -c.slipSlope - 1
	}
	u := v * (1 / stribeckSpeed)
	extra := (staticFriction - slidingFriction) * scale * expMinus(u*u)
	steady, dSteady, dz := slidingFriction*scale+extra, 2/stribeckSpeed*extra*u*c.slipSlope, sign*c.halfStep
	adhesion, dAdhesion := float32(1), float32(0)
	if z < steady {
		width := 1 / (steady - elastic)
		t := (z - elastic) * width
		adhesion, dAdhesion = halfSine(t)
		dAdhesion *= (dz - t*dSteady) * width
	}
	inverse := 1 / steady
	ratio := z * inverse
	creep, dCreep := adhesion*ratio, dAdhesion*ratio+adhesion*(dz-ratio*dSteady)*inverse
	return v*(1-creep) - speed, -c.slipSlope*(1-creep) - v*dCreep - 1
}

// halfSine returns (1 - cos πt)/2 for t from 0 to 1, within 2e-4, and its slope.
func halfSine(t float32) (value, slope float32) {
	const a, b, c = 1.5696, -0.6392, 0.0696 // an odd quintic that is 1 and level at 1
	u := 2*t - 1
	return 0.5 + 0.5*u*(a+u*u*(b+u*u*c)), a + u*u*(3*b+u*u*5*c)
}
