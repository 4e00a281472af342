package main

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

// resonate runs 16 modes as two groups, whose latencies overlap.
func resonate(b *builder) {
	const re, im, cos, sin, gain, rows = 0, 1, 2, 3, 4, 5
	dst, src, n, bank := b.arg("dst"), b.arg("src"), b.arg("n"), b.arg("bank")
	x, next, sum := b.vec(), b.vec(), b.vec()
	var groups [2][rows]vec
	place := func(group, row int) mem { return bank.at((row*len(groups) + group) * vector) }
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

// filter multiplies eight inputs and the state by a matrix, whose columns hold
// what each adds to eight outputs and to the next state.
func filter(b *builder, suffixes ...string) {
	type channel struct {
		dst, src, state          reg
		x, out, next, more, rest vec
	}
	matrix, n, pairs, column := b.arg("matrix"), b.arg("n"), b.reg(), b.reg()
	toOut, toState := b.vec(), b.vec()
	var channels []channel
	var moving []reg
	for _, s := range suffixes {
		c := channel{b.arg("dst" + s), b.arg("src" + s), b.arg("state" + s), b.vec(), b.vec(), b.vec(), b.vec(), b.vec()}
		channels, moving = append(channels, c), append(moving, c.dst, c.src)
	}
	// Even and odd columns go to sums of their own, which halves the wait.
	apply := func(op arithmetic, col mem, i int, input func(channel) reg) {
		b.move(toOut, col.base.at(col.offset+2*i*vector))
		b.move(toState, col.base.at(col.offset+(2*i+1)*vector))
		for _, c := range channels {
			b.broadcast(c.x, input(c).at(i*sample))
			b.do(op, []vec{c.out, c.rest}[i%2], c.x, toOut)
			b.do(op, []vec{c.next, c.more}[i%2], c.x, toState)
		}
	}
	b.loop(n, lanes, moving, func() {
		for i := range lanes {
			apply([]arithmetic{mul, mulAdd}[min(i/2, 1)], matrix.at(0), i, func(c channel) reg { return c.src })
		}
		b.copyReg(column, matrix)
		b.loadArg(pairs, b.args["pairs"])
		b.loop(pairs, 1, nil, func() {
			for i := range 2 {
				apply(mulAdd, column.at(2*lanes*vector), i, func(c channel) reg { return c.state })
			}
			b.addImm(column, 4*vector)
			for _, c := range channels {
				b.addImm(c.state, 2*sample)
			}
		})
		for i, c := range channels {
			b.loadArg(c.state, b.args["state"+suffixes[i]])
			b.do(add, c.next, c.next, c.more)
			b.store(c.state.at(0), c.next)
			b.do(add, c.out, c.out, c.rest)
			b.store(c.dst.at(0), c.out)
		}
	})
}

// lattice runs four neighbouring frames of both channels, every hop frames. Each
// stage waits for the one before, so two hops run at once, one stage apart.
//
// glide holds the stages' starts, and 128 floats further on their steps. now is
// room for the first hop's stages, which a mirror must follow, and 144 floats
// further on for the second's.
func lattice(b *builder) {
	const steps, second, rotation = 128 * sample, 144 * sample, 2 * sample
	left, right, pairs, stride := b.arg("left"), b.arg("right"), b.arg("groups"), b.arg("stride")
	from, stage, count, state, nextLeft, nextRight := b.reg(), b.reg(), b.reg(), b.reg(), b.reg(), b.reg()
	time, hop := b.floatArg("time"), b.floatArg("hop")
	k, c, spare, back, passed := b.vec(), b.vec(), b.vec(), b.vec(), b.vec()
	leading, trailing := b.vec(), b.vec()
	rewind := func() {
		b.loadArg(stage, b.args["now"])
		b.loadArg(count, b.args["order"])
	}
	turn := func(at mem, forward vec, in, out vec) {
		b.broadcast(k, at)
		b.broadcast(c, at.after(1))
		b.do(mul, out, c, in)
		b.do(mul, spare, k, in)
		b.do(mulSub, out, k, forward)
		b.do(mulAdd, spare, c, forward)
		b.move(forward, spare)
	}
	b.loop(pairs, 2, nil, func() {
		rewind()
		b.loadArg(from, b.args["glide"])
		b.addReg(count, count)
		b.loop(count, lanes, []reg{from, stage}, func() {
			b.move(k, from.at(0))
			for i, by := range []vec{time, hop} {
				b.do(mulAdd, k, by, from.at(steps))
				b.store(stage.at(i*second), k)
			}
		})
		rewind()
		b.loadArg(state, b.args["state"])
		for _, side := range [][2]reg{{nextLeft, left}, {nextRight, right}} {
			b.copyReg(side[0], side[1])
			b.addReg(side[0], stride)
		}
		b.loadHalves(leading, left.at(0), right.at(0))
		b.loadHalves(trailing, nextLeft.at(0), nextRight.at(0))
		b.move(back, state.at(vector))
		turn(stage.at(0), leading, back, passed)
		const unrolled = lanes / 2
		b.loop(count, unrolled, nil, func() {
			for i := range unrolled {
				b.move(back, state.at((i+2)*vector))
				turn(stage.at((i+1)*rotation), leading, back, passed)
				turn(stage.at(second+i*rotation), trailing, passed, back)
				b.store(state.at(i*vector), back)
			}
			b.addImm(stage, unrolled*rotation)
			b.addImm(state, unrolled*vector)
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
