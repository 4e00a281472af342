package main

// loopTaps is the length of a string's loop filter, as dsp.LoopTaps.
const loopTaps = 8

// stringLoop is dsp.Loop.Run, for the sources that are named. The argument
// weights points to the taps, which the gains of the sources follow.
func stringLoop(b *builder, strided bool, sourceNames ...string) {
	dst, past, n := b.arg("dst"), b.arg("past"), b.arg("n")
	var sources []reg
	for _, name := range sourceNames {
		sources = append(sources, b.arg(name))
	}
	weights := b.broadcasts(b.arg("weights"), loopTaps+len(sources))
	sums, window := []vec{b.vec(), b.vec()}, [2]vec{b.vec(), b.vec()}
	tap := func(i int) operand { return b.shifted(past.at(0), i, window) }
	if strided {
		stride, at := b.arg("stride"), b.reg()
		tap = func(i int) operand {
			if i == 0 {
				b.copyReg(at, past)
			} else {
				b.addReg(at, stride)
			}
			return at.at(0)
		}
	}
	b.loop(n, lanes, append([]reg{dst, past}, sources...), func() {
		for i, source := range sources {
			b.addProduct(sums, i, weights[loopTaps+i], source.at(0))
		}
		for i, weight := range weights[:loopTaps] {
			b.addProduct(sums, len(sources)+i, weight, tap(i))
		}
		b.do(add, sums[0], sums[0], sums[1])
		b.store(dst.at(0), sums[0])
	})
}

// movingLoop is dsp.MovingLoop.Add. The argument past points to the oldest tap
// for a delay of 0, and back is the stride in samples, negated.
//
// Computing eight taps for every frame would be slow. It applies the loss filter
// to the line first, which leaves six points, and then evaluates the polynomial
// through them by Newton's forward differences. That is Lagrange's polynomial.
func movingLoop(b *builder) {
	dst, past, n, stride, tap := b.arg("dst"), b.arg("past"), b.arg("n"), b.arg("stride"), b.reg()
	delay, side, centre := b.floatArg("delay"), b.floatArg("side"), b.floatArg("centre")
	middle, position, temp := b.floatArg("delay"), b.vec(), b.vec()
	x := b.vecs(loopTaps)
	// advance moves a ramp on by the number of frames that each lane of temp holds.
	advance := func(ramp vec, step string) {
		b.broadcastArg(x[1], b.args[step])
		b.do(mulAdd, ramp, x[1], temp)
	}
	advanceEach := func() {
		advance(delay, "delayStep")
		advance(side, "sideStep")
		advance(centre, "centreStep")
	}
	b.laneNumbers(temp)
	advanceEach()
	b.fill(temp, (lanes-1)/2.0)
	advance(middle, "delayStep")

	b.loop(n, lanes, []reg{dst, past}, func() {
		whole := x[0]
		b.floor(whole, middle)
		// position counts strides from the oldest of the six points: 3 - (delay - whole).
		b.fill(position, loopTaps/2-1)
		b.do(add, position, position, whole)
		b.do(sub, position, position, delay)
		b.broadcastArg(temp, b.args["back"])
		b.do(mul, whole, whole, temp)
		b.addSamples(tap, past, whole)
		for i := range x {
			b.move(x[i], tap.at(0))
			b.addReg(tap, stride)
		}

		points, factor := x[:loopTaps-2], x[loopTaps-1]
		for i, point := range points {
			b.do(add, point, point, x[i+2])
			b.do(mul, point, point, side)
			b.do(mulAdd, point, x[i+1], centre)
		}
		// This leaves the k-th forward difference in points[k].
		for k := 1; k < len(points); k++ {
			for i := len(points) - 1; i >= k; i-- {
				b.do(sub, points[i], points[i], points[i-1])
			}
		}
		// Horner's rule, whose k-th factor is (position - (k-1)) / k.
		for k := len(points) - 1; k > 1; k-- {
			b.fill(factor, float32(1-k)/float32(k))
			b.fill(temp, 1/float32(k))
			b.do(mulAdd, factor, position, temp)
			b.do(mulAdd, points[k-1], factor, points[k])
		}
		b.do(add, points[0], points[0], dst.at(0))
		b.do(mulAdd, points[0], position, points[1])
		b.store(dst.at(0), points[0])

		b.fill(temp, lanes)
		advanceEach()
		advance(middle, "delayStep")
	})
}
