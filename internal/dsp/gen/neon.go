package main

import "fmt"

// neon emits ARM64, with two 128-bit registers for each vec. It keeps R16 for its own use.
// Go's assembler lacks most vector float instructions, so they are written as machine words.
type neon struct{ *assembly }

func newNEON(t *assembly) machine { return neon{t} }

// encoding is the machine word of an instruction on four floats, with every register field 0.
type encoding struct {
	name string
	word uint32
}

func (neon) reg(r reg) string { return fmt.Sprintf("R%d", r) }

// half returns the number of the register that holds a vec's lower half (h = 0) or upper half (h = 1).
func (neon) half(v vec, h int) int { return 2*int(v) + h }

// scalar names such a register as loads and stores take it.
func (n neon) scalar(v vec, h int) string { return fmt.Sprintf("F%d", n.half(v, h)) }

// shaped names such a register with an arrangement, such as S4 for four floats.
func (n neon) shaped(v vec, h int, shape string) string {
	return fmt.Sprintf("V%d.%s", n.half(v, h), shape)
}

// address returns the address of one half of the vector at m.
func (n neon) address(m mem, h int) string {
	return fmt.Sprintf("%d(%s)", m.offset+h*vectorBytes/2, n.reg(m.base))
}

// word emits an instruction, with its destination and source registers put into their fields.
func (n neon) word(e encoding, d int, sources ...int) {
	word, comment := e.word|uint32(d), fmt.Sprintf("%s v%d.4s", e.name, d)
	for i, s := range sources {
		word |= uint32(s) << [...]int{5, 16}[i]
		comment += fmt.Sprintf(", v%d.4s", s)
	}
	n.emit("WORD", fmt.Sprintf("$0x%08x // %s", word, comment))
}

func (neon) encode(op operation) encoding {
	return [...]encoding{
		add: {"fadd", 0x4E20D400}, sub: {"fsub", 0x4EA0D400}, mul: {"fmul", 0x6E20DC00}, div: {"fdiv", 0x6E20FC00},
		maximum: {"fmax", 0x4E20F400}, minimum: {"fmin", 0x4EA0F400},
		mulAdd: {"fmla", 0x4E20CC00}, mulSub: {"fmls", 0x4EA0CC00},
		greater: {"fcmgt", 0x6EA0E400}, atLeast: {"fcmge", 0x6E20E400},
		and: {"and", 0x4E201C00}, blend: {"bit", 0x6EA01C00},
	}[op]
}

func (n neon) do(op operation, d, a vec, b operand) {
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
			n.emit("FMOVQ", n.address(a, h), n.scalar(d, h))
		case vec:
			n.emit("VMOV", n.shaped(a, h, "B16"), n.shaped(d, h, "B16"))
		}
	}
}

func (neon) shifted(m mem, i int, _ [2]vec) operand { return m.after(i) }

func (n neon) store(m mem, a vec) { n.storeHalves(m, m.base.at(m.offset+vectorBytes/2), a) }

func (n neon) loadHalves(d vec, low, high mem) {
	n.emit("FMOVQ", n.address(low, 0), n.scalar(d, 0))
	n.emit("FMOVQ", n.address(high, 0), n.scalar(d, 1))
}

func (n neon) storeHalves(low, high mem, a vec) {
	n.emit("FMOVQ", n.scalar(a, 0), n.address(low, 0))
	n.emit("FMOVQ", n.scalar(a, 1), n.address(high, 0))
}

func (n neon) broadcast(d vec, m mem) { n.broadcastArg(d, n.address(m, 0)) }

func (n neon) broadcastArg(d vec, arg string) {
	n.emit("FMOVS", arg, n.scalar(d, 0))
	n.emit("VDUP", n.shaped(d, 0, "S[0]"), n.shaped(d, 1, "S4"))
	n.emit("VDUP", n.shaped(d, 0, "S[0]"), n.shaped(d, 0, "S4"))
}

func (n neon) reduce(op operation, m mem, a vec) {
	sum := n.half(a, 0)
	// Bit 29 selects the form that combines neighbouring lanes.
	pairwise := encoding{n.encode(op).name + "p", n.encode(op).word | 1<<29}
	n.word(n.encode(op), sum, sum, n.half(a, 1))
	n.word(pairwise, sum, sum, sum)
	n.word(pairwise, sum, sum, sum)
	n.emit("FMOVS", n.address(m, 0), n.scalar(a, 1))
	n.word(n.encode(op), sum, sum, n.half(a, 1))
	n.emit("FMOVS", n.scalar(a, 0), n.address(m, 0))
}

func (n neon) fill(d vec, x float32) {
	n.emit("MOVD", floatImm(x), "R16")
	for h := range 2 {
		n.emit("VDUP", "R16", n.shaped(d, h, "S4"))
	}
}

func (n neon) laneNumbers(d vec) {
	const spare reg = 16
	n.emit("MOVD", "$lanes<>(SB)", n.reg(spare))
	n.move(d, spare.at(0))
}

func (n neon) loadArg(d reg, arg string) { n.emit("MOVD", arg, n.reg(d)) }
func (n neon) copyReg(d, a reg)          { n.emit("MOVD", n.reg(a), n.reg(d)) }
func (n neon) addReg(d, a reg)           { n.emit("ADD", n.reg(a), n.reg(d)) }
func (n neon) addImm(d reg, x int)       { n.emit("ADD", imm(x), n.reg(d)) }
func (n neon) ret()                      { n.emit("RET") }

func (n neon) addSamples(d, a reg, count vec) {
	n.emit("FCVTZSS", n.scalar(count, 0), "R16")
	n.emit("ADD", "R16<<2", n.reg(a), n.reg(d))
}

func (n neon) jumpIfAny(mask vec, label string) {
	all := n.half(scratch, 0)
	n.word(encoding{"orr", 0x4EA01C00}, all, n.half(mask, 0), n.half(mask, 1))
	n.word(encoding{"umaxv", 0x6EB0A800}, all, all)
	n.emit("VMOV", n.shaped(scratch, 0, "S[0]"), "R16")
	n.emit("CBNZW", "R16", label)
}

func (n neon) jumpIfLess(a reg, x int, label string) {
	n.emit("CMP", imm(x), n.reg(a))
	n.emit("BLT", label)
}

func (n neon) jumpIfAtLeast(a reg, x int, label string) {
	n.emit("CMP", imm(x), n.reg(a))
	n.emit("BGE", label)
}
