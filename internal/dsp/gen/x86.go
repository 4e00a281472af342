package main

import "fmt"

// x86 emits x86-64 with AVX2 and FMA. It keeps R13 for its own use. In Go's
// assembler the destination is the last operand.
type x86 struct{ *assembly }

func newX86(t *assembly) machine { return x86{t} }

func (x86) reg(r reg) string {
	return [...]string{"AX", "BX", "CX", "DX", "SI", "DI", "R8", "R9", "R10", "R11", "R12"}[r]
}

// xmm names the lower half of a vector register.
func (x86) xmm(v vec) string { return fmt.Sprintf("X%d", v) }

func (x x86) operand(o operand) string {
	if m, ok := o.(mem); ok {
		return fmt.Sprintf("%d(%s)", m.offset, x.reg(m.base))
	}
	return fmt.Sprintf("Y%d", o)
}

func (x86) mnemonic(op operation) string {
	return [...]string{
		add: "VADDPS", sub: "VSUBPS", mul: "VMULPS", div: "VDIVPS", maximum: "VMAXPS", minimum: "VMINPS",
		mulAdd: "VFMADD231PS", mulSub: "VFNMADD231PS", and: "VANDPS", blend: "VBLENDVPS",
		greater: "VCMPPS $30,", atLeast: "VCMPPS $29,", // the first operand says which comparison
	}[op]
}

func (x x86) do(op operation, d, a vec, b operand) {
	if op == blend {
		x.emit(x.mnemonic(op), x.operand(b), x.operand(a), x.operand(d), x.operand(d))
		return
	}
	x.emit(x.mnemonic(op), x.operand(b), x.operand(a), x.operand(d))
}

func (x x86) move(d vec, a operand)  { x.emit("VMOVUPS", x.operand(a), x.operand(d)) }
func (x x86) store(m mem, a vec)     { x.emit("VMOVUPS", x.operand(a), x.operand(m)) }
func (x x86) broadcast(d vec, m mem) { x.emit("VBROADCASTSS", x.operand(m), x.operand(d)) }
func (x x86) sqrt(d, a vec)          { x.emit("VSQRTPS", x.operand(a), x.operand(d)) }
func (x x86) floor(d, a vec)         { x.emit("VROUNDPS", "$9", x.operand(a), x.operand(d)) }
func (x x86) laneNumbers(d vec)      { x.emit("VMOVUPS", "lanes<>(SB)", x.operand(d)) }

// shifted rotates registers, since a load that is not aligned costs twice as much. AVX2
// rotates each half of a register by itself, so every fourth shift needs a new load.
func (x x86) shifted(m mem, i int, spare [2]vec) operand {
	const half = lanes / 2
	from, next := spare[i/half%2], spare[(i/half+1)%2]
	if i == 0 {
		x.move(from, m)
	}
	if i%half == 0 {
		return from
	}
	if i%half == 1 {
		x.move(next, m.after(i-1+half))
	}
	x.emit("VPALIGNR", imm(i%half*sampleBytes), x.operand(from), x.operand(next), x.operand(scratch))
	return scratch
}

func (x x86) loadHalves(d vec, low, high mem) {
	x.emit("VMOVUPS", x.operand(low), x.xmm(d))
	x.emit("VINSERTF128", "$1", x.operand(high), x.operand(d), x.operand(d))
}

func (x x86) storeHalves(low, high mem, a vec) {
	x.emit("VMOVUPS", x.xmm(a), x.operand(low))
	x.emit("VEXTRACTF128", "$1", x.operand(a), x.operand(high))
}

func (x x86) reduce(op operation, m mem, a vec) {
	sum, temp := x.xmm(a), x.xmm(scratch)
	// Three steps fold the upper half of what is left on to the lower, and the last takes in m.
	for _, fetch := range [][]string{
		{"VEXTRACTF128", "$1", x.operand(a)}, {"VMOVHLPS", sum, sum}, {"VMOVSHDUP", sum}, {"VMOVSS", x.operand(m)},
	} {
		x.emit(fetch[0], append(fetch[1:], temp)...)
		x.emit(x.mnemonic(op), temp, sum, sum)
	}
	x.emit("VMOVSS", sum, x.operand(m))
}

func (x x86) fill(d vec, value float32) {
	if value == 0 {
		x.emit("VXORPS", x.xmm(d), x.xmm(d), x.xmm(d))
		return
	}
	x.emit("VBROADCASTSS", x.constantAddress(value), x.operand(d))
}

func (x x86) loadArg(d reg, arg string)      { x.emit("MOVQ", arg, x.reg(d)) }
func (x x86) broadcastArg(d vec, arg string) { x.emit("VBROADCASTSS", arg, x.operand(d)) }
func (x x86) copyReg(d, a reg)               { x.emit("MOVQ", x.reg(a), x.reg(d)) }
func (x x86) addReg(d, a reg)                { x.emit("ADDQ", x.reg(a), x.reg(d)) }
func (x x86) addImm(d reg, n int)            { x.emit("ADDQ", imm(n), x.reg(d)) }

func (x x86) addSamples(d, a reg, count vec) {
	x.emit("VCVTTSS2SIQ", x.xmm(count), "R13")
	x.emit("LEAQ", fmt.Sprintf("(%s)(R13*%d)", x.reg(a), sampleBytes), x.reg(d))
}

func (x x86) jumpIfLess(a reg, n int, label string) {
	x.emit("CMPQ", x.reg(a), imm(n))
	x.emit("JLT", label)
}

func (x x86) jumpIfAtLeast(a reg, n int, label string) {
	x.emit("CMPQ", x.reg(a), imm(n))
	x.emit("JGE", label)
}

func (x x86) jumpIfAny(mask vec, label string) {
	x.emit("VTESTPS", x.operand(mask), x.operand(mask))
	x.emit("JNE", label)
}

func (x x86) ret() {
	x.emit("VZEROUPPER")
	x.emit("RET")
}
