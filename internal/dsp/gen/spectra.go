package main

// complexProduct is dsp.Complex.AddProduct.
func complexProduct(b *builder) {
	re, im, xRe, xIm, yRe, yIm := b.arg("re"), b.arg("im"), b.arg("xRe"), b.arg("xIm"), b.arg("yRe"), b.arg("yIm")
	n, x, y, sumRe, sumIm := b.arg("n"), b.vec(), b.vec(), b.vec(), b.vec()
	b.loop(n, lanes, []reg{re, im, xRe, xIm, yRe, yIm}, func() {
		b.move(sumRe, re.at(0))
		b.move(sumIm, im.at(0))
		b.move(x, xRe.at(0))
		b.move(y, xIm.at(0))
		b.do(mulAdd, sumRe, x, yRe.at(0))
		b.do(mulSub, sumRe, y, yIm.at(0))
		b.do(mulAdd, sumIm, x, yIm.at(0))
		b.do(mulAdd, sumIm, y, yRe.at(0))
		b.store(re.at(0), sumRe)
		b.store(im.at(0), sumIm)
	})
}

// butterfly is one stage of the FFT: dsp.Complex.butterflies. It takes pairs of runs, each
// span samples long, which is stride bytes. Index 0 is the real part, and 1 the imaginary.
func butterfly(b *builder) {
	first, pairs, stride := [2]reg{b.arg("re"), b.arg("im")}, b.arg("pairs"), b.arg("stride")
	second, cos, sin, count := [2]reg{b.reg(), b.reg()}, b.reg(), b.reg(), b.reg()
	rotated, x, y := [2]vec{b.vec(), b.vec()}, b.vec(), b.vec()
	b.loop(pairs, 1, nil, func() {
		for part := range 2 {
			b.copyReg(second[part], first[part])
			b.addReg(second[part], stride)
		}
		b.loadArg(cos, b.args["cos"])
		b.loadArg(sin, b.args["sin"])
		b.loadArg(count, b.args["span"])
		b.loop(count, lanes, []reg{first[0], first[1], second[0], second[1], cos, sin}, func() {
			b.move(x, second[0].at(0))
			b.move(y, second[1].at(0))
			b.do(mul, rotated[0], x, cos.at(0))
			b.do(mulSub, rotated[0], y, sin.at(0))
			b.do(mul, rotated[1], x, sin.at(0))
			b.do(mulAdd, rotated[1], y, cos.at(0))
			for part := range 2 {
				b.move(x, first[part].at(0))
				b.do(sub, y, x, rotated[part])
				b.do(add, x, x, rotated[part])
				b.store(first[part].at(0), x)
				b.store(second[part].at(0), y)
			}
		})
		for part := range 2 {
			b.copyReg(first[part], second[part])
		}
	})
}
