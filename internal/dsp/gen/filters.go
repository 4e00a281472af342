package main

// allpass is dsp.Allpass.Process.
func allpass(b *builder) {
	buf, line, past, n := b.arg("buf"), b.arg("line"), b.arg("past"), b.arg("n")
	gain, in, out := b.floatArg("gain"), b.vec(), b.vec()
	b.loop(n, lanes, []reg{buf, line, past}, func() {
		b.move(out, past.at(0))
		b.move(in, buf.at(0))
		b.do(mulAdd, in, gain, out)
		b.store(line.at(0), in)
		b.do(mulSub, out, gain, in)
		b.store(buf.at(0), out)
	})
}

// shelf is dsp.Shelf.Process: nine taps on the input, plus feedback from the last vector of output.
func shelf(b *builder) {
	const taps = lanes + 1
	dst, src, n := b.arg("dst"), b.arg("src"), b.arg("n")
	weights, last, sums := b.broadcasts(b.arg("weights"), taps+1), b.vec(), []vec{b.vec(), b.vec()}
	window := [2]vec{b.vec(), b.vec()}
	b.move(last, b.arg("last").at(0))
	b.loop(n, lanes, []reg{dst, src}, func() {
		for i, weight := range weights[:taps] {
			b.addProduct(sums, i, weight, b.shifted(src.at(0), i, window))
		}
		b.do(add, sums[0], sums[0], sums[1])
		b.do(mulAdd, sums[0], weights[taps], last)
		b.move(last, sums[0])
		b.store(dst.at(0), last)
	})
}

// resonate is dsp.Bank.Ring. Its lanes hold modes, so it takes any number of frames, one at
// a time. The 16 modes run as two groups, whose latencies overlap.
func resonate(b *builder) {
	const re, im, cos, sin, gain, rows = 0, 1, 2, 3, 4, 5
	dst, src, n, bank := b.arg("dst"), b.arg("src"), b.arg("n"), b.arg("bank")
	x, next, sum := b.vec(), b.vec(), b.vec()
	var groups [2][rows]vec
	place := func(group, row int) mem { return bank.at((row*len(groups) + group) * vectorBytes) }
	for g := range groups {
		for row := range rows {
			groups[g][row] = b.vec()
			b.move(groups[g][row], place(g, row))
		}
	}
	b.loop(n, 1, []reg{dst, src}, func() {
		b.broadcast(x, src.at(0))
		for _, m := range groups {
			b.do(mul, next, m[gain], x)
			b.do(mulAdd, next, m[cos], m[re])
			b.do(mulSub, next, m[sin], m[im])
			b.do(mul, m[im], m[im], m[cos])
			b.do(mulAdd, m[im], m[sin], m[re])
			b.move(m[re], next)
		}
		b.do(add, sum, groups[0][im], groups[1][im])
		b.reduce(add, dst.at(0), sum)
	})
	for g, m := range groups {
		b.store(place(g, re), m[re])
		b.store(place(g, im), m[im])
	}
}

// filter runs a dsp.stateSpace: it multiplies eight inputs and the state by a matrix, to
// give eight outputs and the next state. The state has twice pairs values. There is a
// channel for each suffix, which ends the names of that channel's arguments.
func filter(b *builder, suffixes ...string) {
	type channel struct {
		dst, src, state               reg
		x, out, next, nextOdd, outOdd vec
	}
	matrix, n, pairs, column := b.arg("matrix"), b.arg("n"), b.reg(), b.reg()
	toOut, toState := b.vec(), b.vec()
	var channels []channel
	var moving []reg
	for _, s := range suffixes {
		c := channel{dst: b.arg("dst" + s), src: b.arg("src" + s), state: b.arg("state" + s)}
		c.x, c.out, c.next, c.nextOdd, c.outOdd = b.vec(), b.vec(), b.vec(), b.vec(), b.vec()
		channels, moving = append(channels, c), append(moving, c.dst, c.src)
	}
	// apply adds column i, times a sample of input. Even and odd columns have sums of their own,
	// so that their latencies overlap.
	apply := func(op operation, col mem, i int, input func(channel) reg) {
		b.move(toOut, col.base.at(col.offset+2*i*vectorBytes))
		b.move(toState, col.base.at(col.offset+(2*i+1)*vectorBytes))
		for _, c := range channels {
			b.broadcast(c.x, input(c).at(i*sampleBytes))
			b.do(op, []vec{c.out, c.outOdd}[i%2], c.x, toOut)
			b.do(op, []vec{c.next, c.nextOdd}[i%2], c.x, toState)
		}
	}
	b.loop(n, lanes, moving, func() {
		for i := range lanes {
			op := mulAdd
			if i < 2 { // these start the sums
				op = mul
			}
			apply(op, matrix.at(0), i, func(c channel) reg { return c.src })
		}
		b.copyReg(column, matrix)
		b.loadArg(pairs, b.args["pairs"])
		b.loop(pairs, 1, nil, func() {
			for i := range 2 {
				apply(mulAdd, column.at(2*lanes*vectorBytes), i, func(c channel) reg { return c.state })
			}
			b.addImm(column, 4*vectorBytes)
			for _, c := range channels {
				b.addImm(c.state, 2*sampleBytes)
			}
		})
		for i, c := range channels {
			b.loadArg(c.state, b.args["state"+suffixes[i]])
			b.do(add, c.next, c.next, c.nextOdd)
			b.store(c.state.at(0), c.next)
			b.do(add, c.out, c.out, c.outOdd)
			b.store(c.dst.at(0), c.out)
		}
	})
}

// lattice is dsp.Lattice.Process. A vector holds four neighbouring frames of the left channel
// and four of the right, and the next vector lies a hop later. Each stage waits for the one
// before it, so two hops run at once: a leading one, and a trailing one a stage behind.
//
// glide holds the stages' coefficients at time 0, and 128 samples further on their steps per
// frame. now is room for the leading hop's coefficients, and 144 samples further on for the
// trailing hop's. After the leading hop's, the caller puts the reflection at the lattice's end.
func lattice(b *builder) {
	const steps, second, rotation = 128 * sampleBytes, 144 * sampleBytes, 2 * sampleBytes
	left, right, hops, stride := b.arg("left"), b.arg("right"), b.arg("hops"), b.arg("stride")
	from, stage, count, state, nextLeft, nextRight := b.reg(), b.reg(), b.reg(), b.reg(), b.reg(), b.reg()
	time, hop := b.floatArg("time"), b.floatArg("hop")
	k, c, spare, back, passed := b.vec(), b.vec(), b.vec(), b.vec(), b.vec()
	leading, trailing := b.vec(), b.vec()
	restart := func() {
		b.loadArg(stage, b.args["now"])
		b.loadArg(count, b.args["order"])
	}
	// rotate is one stage. It updates the forward wave, and takes the backward wave from in to out.
	rotate := func(at mem, forward vec, in, out vec) {
		b.broadcast(k, at)
		b.broadcast(c, at.after(1))
		b.do(mul, out, c, in)
		b.do(mul, spare, k, in)
		b.do(mulSub, out, k, forward)
		b.do(mulAdd, spare, c, forward)
		b.move(forward, spare)
	}
	b.loop(hops, 2, nil, func() {
		// First the coefficients of both hops, two for each stage.
		restart()
		b.loadArg(from, b.args["glide"])
		b.addReg(count, count)
		b.loop(count, lanes, []reg{from, stage}, func() {
			b.move(k, from.at(0))
			for i, by := range []vec{time, hop} {
				b.do(mulAdd, k, by, from.at(steps))
				b.store(stage.at(i*second), k)
			}
		})
		// Then the stages. The leading hop passes its backward waves to the trailing one, which stores them.
		restart()
		b.loadArg(state, b.args["state"])
		for _, side := range [][2]reg{{nextLeft, left}, {nextRight, right}} {
			b.copyReg(side[0], side[1])
			b.addReg(side[0], stride)
		}
		b.loadHalves(leading, left.at(0), right.at(0))
		b.loadHalves(trailing, nextLeft.at(0), nextRight.at(0))
		b.move(back, state.at(vectorBytes))
		rotate(stage.at(0), leading, back, passed)
		const unrolled = lanes / 2
		b.loop(count, unrolled, nil, func() {
			for i := range unrolled {
				b.move(back, state.at((i+2)*vectorBytes))
				rotate(stage.at((i+1)*rotation), leading, back, passed)
				rotate(stage.at(second+i*rotation), trailing, passed, back)
				b.store(state.at(i*vectorBytes), back)
			}
			b.addImm(stage, unrolled*rotation)
			b.addImm(state, unrolled*vectorBytes)
		})
		b.store(state.at(0), trailing)
		b.storeHalves(left.at(0), right.at(0), passed)
		b.storeHalves(nextLeft.at(0), nextRight.at(0), trailing)
		for range 2 {
			b.do(add, time, time, hop)
			b.addReg(left, stride)
			b.addReg(right, stride)
		}
	})
}
