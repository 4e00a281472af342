package main

import "fmt"

// neon writes ARM64, with two 128-bit registers for each vec. R16 is its spare
// register. Go's assembler lacks most vector float instructions, so they are
// written as words.
type neon struct{ *text }

func newNEON(t *text) machine { return neon{t} }

// encoding is an instruction on four floats, with all its registers 0.
type encoding struct {
	name string
	word uint32
}

func (neon) r(r reg) string          { return fmt.Sprintf("R%d", r) }
func (neon) half(v vec, h int) int   { return 2*int(v) + h }
func (n neon) f(v vec, h int) string { return fmt.Sprintf("F%d", n.half(v, h)) }

func (n neon) v(v vec, h int, shape string) string {
	return fmt.Sprintf("V%d.%s", n.half(v, h), shape)
}

func (n neon) m(m mem, h int) string {
	return fmt.Sprintf("%d(%s)", m.offset+h*vector/2, n.r(m.base))
}

func (n neon) word(e encoding, d int, sources ...int) {
	word, comment := e.word|uint32(d), fmt.Sprintf("%s v%d.4s", e.name, d)
	for i, s := range sources {
		word |= uint32(s) << [...]int{5, 16}[i]
		comment += fmt.Sprintf(", v%d.4s", s)
	}
	n.line("WORD", fmt.Sprintf("$0x%08x // %s", word, comment))
}

func (neon) encode(op arithmetic) encoding {
	return [...]encoding{
		{"fadd", 0x4E20D400}, {"fsub", 0x4EA0D400}, {"fmul", 0x6E20DC00},
		{"fmax", 0x4E20F400}, {"fmla", 0x4E20CC00}, {"fmls", 0x4EA0CC00},
		{"fdiv", 0x6E20FC00}, {"fmin", 0x4EA0F400}, {"fcmgt", 0x6EA0E400},
		{"fcmge", 0x6E20E400}, {"and", 0x4E201C00}, {"bit", 0x6EA01C00},
	}[op]
}

func (n neon) do(op arithmetic, d, a vec, b operand) {
	second, inRegister := b.(vec)
	if !inRegister {
		second = scratch
		n.move(second, b)
	}
	for h := range 2 {
		n.word(n.encode(op), n.half(d, h), n.half(a, h), n.half(second, h))
	}
}

func (n neon) unary(e encoding, d, a vec) {
	for h := range 2 {
		n.word(e, n.half(d, h), n.half(a, h))
	}
}

func (n neon) sqrt(d, a vec)  { n.unary(encoding{"fsqrt", 0x6EA1F800}, d, a) }
func (n neon) floor(d, a vec) { n.unary(encoding{"frintm", 0x4E219800}, d, a) }

func (n neon) move(d vec, a operand) {
	for h := range 2 {
		switch a := a.(type) {
		case mem:
			n.line("FMOVQ", n.m(a, h), n.f(d, h))
		case vec:
			n.line("VMOV", n.v(a, h, "B16"), n.v(d, h, "B16"))
		}
	}
}

func (neon) shifted(m mem, i int, _ [2]vec) operand { return m.after(i) }

func (n neon) store(m mem, a vec) { n.storeHalves(m, m.base.at(m.offset+vector/2), a) }

func (n neon) loadHalves(d vec, low, high mem) {
	n.line("FMOVQ", n.m(low, 0), n.f(d, 0))
	n.line("FMOVQ", n.m(high, 0), n.f(d, 1))
}

func (n neon) storeHalves(low, high mem, a vec) {
	n.line("FMOVQ", n.f(a, 0), n.m(low, 0))
	n.line("FMOVQ", n.f(a, 1), n.m(high, 0))
}

func (n neon) broadcast(d vec, m mem) { n.broadcastArg(d, n.m(m, 0)) }

func (n neon) broadcastArg(d vec, arg string) {
	n.line("FMOVS", arg, n.f(d, 0))
	n.line("VDUP", n.v(d, 0, "S[0]"), n.v(d, 1, "S4"))
	n.line("VDUP", n.v(d, 0, "S[0]"), n.v(d, 0, "S4"))
}

func (n neon) reduce(op arithmetic, m mem, a vec) {
	sum := n.half(a, 0)
	pairwise := encoding{n.encode(op).name + "p", n.encode(op).word | 1<<29}
	n.word(n.encode(op), sum, sum, n.half(a, 1))
	n.word(pairwise, sum, sum, sum)
	n.word(pairwise, sum, sum, sum)
	n.line("FMOVS", n.m(m, 0), n.f(a, 1))
	n.word(n.encode(op), sum, sum, n.half(a, 1))
	n.line("FMOVS", n.f(a, 0), n.m(m, 0))
}

func (n neon) fill(d vec, x float32) {
	n.line("MOVD", "$"+bits(x), "R16")
	for h := range 2 {
		n.line("VDUP", "R16", n.v(d, h, "S4"))
	}
}

func (n neon) laneNumbers(d vec) {
	const spare reg = 16
	n.line("MOVD", "$lanes<>(SB)", n.r(spare))
	n.move(d, spare.at(0))
}

func (n neon) loadArg(d reg, arg string) { n.line("MOVD", arg, n.r(d)) }
func (n neon) copyReg(d, a reg)          { n.line("MOVD", n.r(a), n.r(d)) }
func (n neon) addReg(d, a reg)           { n.line("ADD", n.r(a), n.r(d)) }
func (n neon) addImm(d reg, x int)       { n.line("ADD", imm(x), n.r(d)) }
func (n neon) ret()                      { n.line("RET") }

func (n neon) addSamples(d, a reg, count vec) {
	n.line("FCVTZSS", n.f(count, 0), "R16")
	n.line("ADD", "R16<<2", n.r(a), n.r(d))
}

func (n neon) jumpIfAny(mask vec, label string) {
	all := n.half(scratch, 0)
	n.word(encoding{"orr", 0x4EA01C00}, all, n.half(mask, 0), n.half(mask, 1))
	n.word(encoding{"umaxv", 0x6EB0A800}, all, all)
	n.line("VMOV", n.v(scratch, 0, "S[0]"), "R16")
	n.line("CBNZW", "R16", label)
}

func (n neon) jumpIf(less bool, a reg, x int, label string) {
	n.line("CMP", imm(x), n.r(a))
	n.line(map[bool]string{true: "BLT", false: "BGE"}[less], label)
}
