package main

import "fmt"

// x86 writes x86-64: AVX2 with FMA. R13 is its spare register.
type x86 struct{ *text }

func newX86(t *text) machine { return x86{t} }

func (x86) r(r reg) string {
	return [...]string{"AX", "BX", "CX", "DX", "SI", "DI", "R8", "R9", "R10", "R11", "R12"}[r]
}

func (x86) low(v vec) string { return fmt.Sprintf("X%d", v) }

func (x x86) o(o operand) string {
	if m, ok := o.(mem); ok {
		return fmt.Sprintf("%d(%s)", m.offset, x.r(m.base))
	}
	return fmt.Sprintf("Y%d", o)
}

func (x86) name(op arithmetic) string {
	return [...]string{
		"VADDPS", "VSUBPS", "VMULPS", "VMAXPS", "VFMADD231PS", "VFNMADD231PS",
		"VDIVPS", "VMINPS", "VCMPPS $30,", "VCMPPS $29,", "VANDPS", "VBLENDVPS",
	}[op]
}

func (x x86) do(op arithmetic, d, a vec, b operand) {
	if op == insert {
		x.line(x.name(op), x.o(b), x.o(a), x.o(d), x.o(d))
		return
	}
	x.line(x.name(op), x.o(b), x.o(a), x.o(d))
}

func (x x86) move(d vec, a operand)  { x.line("VMOVUPS", x.o(a), x.o(d)) }
func (x x86) store(m mem, a vec)     { x.line("VMOVUPS", x.o(a), x.o(m)) }
func (x x86) broadcast(d vec, m mem) { x.line("VBROADCASTSS", x.o(m), x.o(d)) }
func (x x86) sqrt(d, a vec)          { x.line("VSQRTPS", x.o(a), x.o(d)) }
func (x x86) floor(d, a vec)         { x.line("VROUNDPS", "$9", x.o(a), x.o(d)) }
func (x x86) laneNumbers(d vec)      { x.line("VMOVUPS", "lanes<>(SB)", x.o(d)) }

// shifted shifts registers, since loads that are not aligned cost twice as much.
// AVX2 shifts each half by itself, so it loads afresh for every fourth neighbour.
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
	x.line("VPALIGNR", imm(i%half*sample), x.o(from), x.o(next), x.o(scratch))
	return scratch
}

func (x x86) loadHalves(d vec, low, high mem) {
	x.line("VMOVUPS", x.o(low), x.low(d))
	x.line("VINSERTF128", "$1", x.o(high), x.o(d), x.o(d))
}

func (x x86) storeHalves(low, high mem, a vec) {
	x.line("VMOVUPS", x.low(a), x.o(low))
	x.line("VEXTRACTF128", "$1", x.o(a), x.o(high))
}

func (x x86) reduce(op arithmetic, m mem, a vec) {
	sum, temp := x.low(a), x.low(scratch)
	for _, fetch := range [][]string{
		{"VEXTRACTF128", "$1", x.o(a)}, {"VMOVHLPS", sum, sum}, {"VMOVSHDUP", sum}, {"VMOVSS", x.o(m)},
	} {
		x.line(fetch[0], append(fetch[1:], temp)...)
		x.line(x.name(op), temp, sum, sum)
	}
	x.line("VMOVSS", sum, x.o(m))
}

func (x x86) fill(d vec, value float32) {
	if value == 0 {
		x.line("VXORPS", x.low(d), x.low(d), x.low(d))
		return
	}
	x.line("VBROADCASTSS", x.pooled(value), x.o(d))
}

func (x x86) loadArg(d reg, arg string)      { x.line("MOVQ", arg, x.r(d)) }
func (x x86) broadcastArg(d vec, arg string) { x.line("VBROADCASTSS", arg, x.o(d)) }
func (x x86) copyReg(d, a reg)               { x.line("MOVQ", x.r(a), x.r(d)) }
func (x x86) addReg(d, a reg)                { x.line("ADDQ", x.r(a), x.r(d)) }
func (x x86) addImm(d reg, n int)            { x.line("ADDQ", imm(n), x.r(d)) }

func (x x86) addSamples(d, a reg, count vec) {
	x.line("VCVTTSS2SIQ", x.low(count), "R13")
	x.line("LEAQ", fmt.Sprintf("(%s)(R13*%d)", x.r(a), sample), x.r(d))
}

func (x x86) jumpIf(less bool, a reg, n int, label string) {
	x.line("CMPQ", x.r(a), imm(n))
	x.line(map[bool]string{true: "JLT", false: "JGE"}[less], label)
}

func (x x86) jumpIfAny(mask vec, label string) {
	x.line("VTESTPS", x.o(mask), x.o(mask))
	x.line("JNE", label)
}

func (x x86) ret() {
	x.line("VZEROUPPER")
	x.line("RET")
}
