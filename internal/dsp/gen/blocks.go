package main

import "slices"

// scale is dsp.Scale or dsp.Accumulate.
func scale(b *builder, accumulate bool) {
	dst, src, n := b.arg("dst"), b.arg("src"), b.arg("n")
	gain, step, y := b.floatArg("start"), b.floatArg("step"), b.vec()
	b.ramp(gain, step, y)
	b.loop(n, lanes, []reg{dst, src}, func() {
		if accumulate {
			b.move(y, dst.at(0))
			b.do(mulAdd, y, gain, src.at(0))
		} else {
			b.do(mul, y, gain, src.at(0))
		}
		b.store(dst.at(0), y)
		b.do(add, gain, gain, step)
	})
}

// multiply is dsp.Multiply or dsp.MultiplyAdd.
func multiply(b *builder, accumulate bool) {
	dst, x, y, n, v := b.arg("dst"), b.arg("x"), b.arg("y"), b.arg("n"), b.vec()
	b.loop(n, lanes, []reg{dst, x, y}, func() {
		b.move(v, x.at(0))
		b.do(mul, v, v, y.at(0))
		if accumulate {
			b.do(add, v, v, dst.at(0))
		}
		b.store(dst.at(0), v)
	})
}

// root is dsp.Root.
func root(b *builder) {
	dst, src, n, zero, v := b.arg("dst"), b.arg("src"), b.arg("n"), b.constant(0), b.vec()
	b.loop(n, lanes, []reg{dst, src}, func() {
		b.do(maximum, v, zero, src.at(0))
		b.sqrt(v, v)
		b.store(dst.at(0), v)
	})
}

// measure is dsp.Measure, but leaves the square of the peak.
func measure(b *builder) {
	src, n, peak, sum, v := b.arg("src"), b.arg("n"), b.constant(0), b.constant(0), b.vec()
	b.loop(n, lanes, []reg{src}, func() {
		b.move(v, src.at(0))
		b.do(mul, v, v, v)
		b.do(maximum, peak, peak, v)
		b.do(add, sum, sum, v)
	})
	b.reduce(maximum, b.arg("peak").at(0), peak)
	b.reduce(add, b.arg("energy").at(0), sum)
}

// dot is dsp.Dot. It takes two vectors at a time, and then a last single one.
func dot(b *builder) {
	x, y, n, sums, v := b.arg("x"), b.arg("y"), b.arg("n"), b.zeros(2), b.vec()
	for width := len(sums); width > 0; width-- {
		b.loop(n, width*lanes, []reg{x, y}, func() {
			for i, sum := range sums[:width] {
				b.move(v, x.at(i*lanes*sampleBytes))
				b.do(mulAdd, sum, v, y.at(i*lanes*sampleBytes))
			}
		})
	}
	b.do(add, sums[0], sums[0], sums[1])
	b.reduce(add, b.arg("sum").at(0), sums[0])
}

// combine is dsp.Combine. It computes eight vectors of output at a time, to hide the
// latency of each sum, and then four, two and one for what is left.
func combine(b *builder) {
	dst, src, stride, n := b.arg("dst"), b.arg("src"), b.arg("stride"), b.arg("n")
	row, weights, count, weight := b.reg(), b.reg(), b.reg(), b.vec()
	sums := b.vecs(8)
	for _, width := range []int{8, 4, 2, 1} {
		b.loop(n, width*lanes, []reg{dst, src}, func() {
			b.copyReg(row, src)
			b.loadArg(weights, b.args["weights"])
			b.loadArg(count, b.args["count"])
			for _, sum := range sums[:width] {
				b.fill(sum, 0)
			}
			b.loop(count, 1, []reg{weights}, func() {
				b.broadcast(weight, weights.at(0))
				for i, sum := range sums[:width] {
					b.do(mulAdd, sum, weight, row.at(i*lanes*sampleBytes))
				}
				b.addReg(row, stride)
			})
			for i, sum := range sums[:width] {
				b.store(dst.at(i*lanes*sampleBytes), sum)
			}
		})
	}
}

// correlate is dsp.Combine for four vectors of output, a stride of 1, and a multiple of
// eight weights. Weights eight apart read the same vectors of src, so it takes them in
// turn and slides a window of registers along, with one unaligned load for each weight.
// Two neighbouring weights run at once, to hide the latency of the sums.
func correlate(b *builder) {
	const width, together = 4, 2
	src, weights, count, weight := b.reg(), b.reg(), b.reg(), b.vec()
	var sums, windows [together][]vec
	for i := range together {
		sums[i], windows[i] = b.zeros(width), b.vecs(width-1)
	}
	for first := 0; first < lanes; first += together {
		b.loadArg(src, b.args["src"])
		b.loadArg(weights, b.args["weights"])
		b.loadArg(count, b.args["count"])
		for i, window := range windows {
			for j, x := range window {
				b.move(x, src.at(j*vectorBytes).after(first+i))
			}
		}
		b.loop(count, lanes, []reg{src, weights}, func() {
			for i, window := range windows {
				b.broadcast(weight, weights.at(0).after(first+i))
				b.do(mulAdd, sums[i][0], weight, window[0])
				for j, x := range window {
					if j+1 < len(window) {
						b.move(x, window[j+1])
					} else {
						b.move(x, src.at(len(window)*vectorBytes).after(first+i))
					}
					b.do(mulAdd, sums[i][j+1], weight, x)
				}
			}
		})
	}
	dst := b.arg("dst")
	for j, sum := range sums[0] {
		b.do(add, sum, sum, sums[1][j])
		b.store(dst.at(j*vectorBytes), sum)
	}
}

// pan is dsp.Pan. The argument ramps points to a dsp.PanGains.
func pan(b *builder) {
	sides, src, n := []reg{b.arg("left"), b.arg("right")}, b.arg("src"), b.arg("n")
	ramps := b.broadcasts(b.arg("ramps"), 6) // start and step of envelope, left and right
	x, y, sum := b.vec(), b.vec(), b.constant(0)
	for i := 0; i < len(ramps); i += 2 {
		b.ramp(ramps[i], ramps[i+1], x)
	}
	b.loop(n, lanes, []reg{sides[0], sides[1], src}, func() {
		b.move(x, src.at(0))
		b.do(mulAdd, sum, x, x)
		b.do(mul, x, x, ramps[0])
		for i, side := range sides {
			b.move(y, side.at(0))
			b.do(mulAdd, y, x, ramps[2+2*i])
			b.store(side.at(0), y)
		}
		for i := 0; i < len(ramps); i += 2 {
			b.do(add, ramps[i], ramps[i], ramps[i+1])
		}
	})
	b.reduce(add, b.arg("energy").at(0), sum)
}

// mix is dsp.Mix.Add.
func mix(b *builder) {
	outputs, n := []reg{b.arg("left"), b.arg("right")}, b.arg("n")
	signals := []reg{b.arg("w"), b.arg("x"), b.arg("y"), b.arg("z")}
	gains, sums, x := b.broadcasts(b.arg("gains"), len(signals)*len(outputs)), b.vecs(len(outputs)), b.vec()
	energies := b.zeros(len(signals))
	b.loop(n, lanes, slices.Concat(outputs, signals), func() {
		for c, output := range outputs {
			b.move(sums[c], output.at(0))
		}
		for i, signal := range signals {
			b.move(x, signal.at(0))
			b.do(mulAdd, energies[i], x, x)
			for c, sum := range sums {
				b.do(mulAdd, sum, x, gains[i*len(outputs)+c])
			}
		}
		for c, output := range outputs {
			b.store(output.at(0), sums[c])
		}
	})
	results := b.arg("energy")
	for i, energy := range energies {
		b.reduce(add, results.at(i*sampleBytes), energy)
	}
}

// saw is dsp.Saw. after and before are the corrections on either side of a jump.
func saw(b *builder) {
	dst, level, n := b.arg("dst"), b.arg("level"), b.arg("n")
	phase, step, edge := b.floatArg("phase"), b.floatArg("step"), b.floatArg("edge")
	zero, one, p, after, before := b.constant(0), b.constant(1), b.vec(), b.vec(), b.vec()
	start := b.vec()
	b.do(sub, start, one, edge)
	b.ramp(phase, step, p)
	b.loop(n, lanes, []reg{dst, level}, func() {
		b.floor(p, phase)
		b.do(sub, p, phase, p)
		b.do(add, phase, phase, step)
		b.move(after, one)
		b.do(mulSub, after, p, edge)
		b.do(maximum, after, after, zero)
		b.move(before, start)
		b.do(mulAdd, before, p, edge)
		b.do(maximum, before, before, zero)
		b.do(add, p, p, p)
		b.do(sub, p, p, one)
		b.do(mulAdd, p, after, after)
		b.do(mulSub, p, before, before)
		b.do(mul, p, p, level.at(0))
		b.store(dst.at(0), p)
	})
}
