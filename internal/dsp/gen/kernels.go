package main

// kernel is one assembly function. The Go function that calls it has a plain loop,
// its twin, which defines what it computes.
//
// Counts are in samples, and strides in bytes. Unless a kernel says otherwise, it
// processes whole vectors only, and leaves the rest of a block to its twin.
type kernel struct {
	name      string
	signature string         // the Go parameter list: pointers, int and float32
	body      func(*builder) // emits the instructions
}

// kernels returns the kernels of package dsp.
func kernels() []kernel {
	const (
		ramped  = "dst, src *float32, n int, start, step float32"
		paired  = "dst, x, y *float32, n int"
		looped  = "dst, past, weights, x, y, z *float32, n int"
		bending = "dst, past *float32, n, stride int, " +
			"back, delay, delayStep, side, sideStep, centre, centreStep float32"
		filtered = "matrix *float32, pairs, n int, dst, src, state *float32"
	)
	return []kernel{
		{"scaleVec", ramped, func(b *builder) { scale(b, false) }},
		{"accumulateVec", ramped, func(b *builder) { scale(b, true) }},
		{"multiplyVec", paired, func(b *builder) { multiply(b, false) }},
		{"multiplyAddVec", paired, func(b *builder) { multiply(b, true) }},
		{"rootVec", "dst, src *float32, n int", root},
		{"measureVec", "src *float32, n int, peak, energy *float32", measure},
		{"dotVec", "x, y *float32, n int, sum *float32", dot},
		{"combineVec", "dst, src *float32, stride int, weights *float32, count, n int", combine},
		{"correlateVec", "dst, src, weights *float32, count int", correlate},
		{"panVec", "left, right, src *float32, n int, ramps, energy *float32", pan},
		{"mixVec", "left, right, w, x, y, z *float32, n int, gains, energy *float32", mix},
		{"sawVec", "dst, level *float32, n int, phase, step, edge float32", saw},

		{"complexProductVec", "re, im, xRe, xIm, yRe, yIm *float32, n int", complexProduct},
		{"butterflyVec", "re, im, cos, sin *float32, pairs, span, stride int", butterfly},

		{"loopVec", looped, func(b *builder) { stringLoop(b, false, "x", "y", "z") }},
		{"loopSingleVec", "dst, past, weights, x *float32, n int", func(b *builder) { stringLoop(b, false, "x") }},
		{"loopStridedVec", looped + ", stride int", func(b *builder) { stringLoop(b, true, "x", "y", "z") }},
		{"bendVec", bending, movingLoop},

		{"allpassVec", "buf, line, past *float32, n int, gain float32", allpass},
		{"shelfVec", "dst, src *float32, n int, weights, last *float32", shelf},
		{"resonateVec", "dst, src *float32, n int, bank *float32", resonate},
		{"filterVec", filtered, func(b *builder) { filter(b, "") }},
		{"filterStereoVec", filtered + ", dst2, src2, state2 *float32", func(b *builder) { filter(b, "", "2") }},
		{"latticeVec", "left, right, glide, now, state *float32, hops, stride, order int, time, hop float32", lattice},
	}
}
