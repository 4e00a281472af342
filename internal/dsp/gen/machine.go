package main

import (
	"fmt"
	"math"
	"strings"
)

// Sizes in bytes, and lanes to a vector.
const (
	lanes  = 8
	sample = 4
	vector = lanes * sample
)

type (
	vec int // a vector register
	reg int // a pointer or a count

	mem struct {
		base   reg
		offset int // bytes
	}
)

func (r reg) at(offset int) mem { return mem{r, offset} }

func (m mem) after(samples int) mem { return m.base.at(m.offset + samples*sample) }

// operand is a vec or a mem.
type operand interface{ isOperand() }

func (vec) isOperand() {}
func (mem) isOperand() {}

type arithmetic int

const (
	add     arithmetic = iota // d = a + b
	sub                       // d = a - b
	mul                       // d = a * b
	larger                    // d = max(a, b)
	mulAdd                    // d += a * b
	mulSub                    // d -= a * b
	div                       // d = a / b
	smaller                   // d = min(a, b)
	above                     // d = the mask of a > b
	atLeast                   // d = the mask of a >= b
	both                      // d = a & b
	insert                    // d = a in the lanes of the mask b
)

// machine is what a kernel may ask of a processor.
type machine interface {
	do(op arithmetic, d, a vec, b operand)
	move(d vec, a operand)
	store(m mem, a vec)
	// shifted gives the vector that starts i samples after m, for i from 0 to 8 in turn.
	// It may read up to a vector and eight samples from m.
	shifted(m mem, i int, spare [2]vec) operand
	broadcast(d vec, m mem)
	loadHalves(d vec, low, high mem)
	storeHalves(low, high mem, a vec)
	reduce(op arithmetic, m mem, a vec) // adds a's lanes to one float, or takes the largest; spoils a
	sqrt(d, a vec)
	floor(d, a vec)
	fill(d vec, x float32)
	laneNumbers(d vec)

	loadArg(d reg, arg string)
	broadcastArg(d vec, arg string)
	copyReg(d, a reg)
	addReg(d, a reg)
	addSamples(d, a reg, count vec)
	addImm(d reg, n int)
	jumpIf(less bool, a reg, n int, label string) // if a < n is as less says
	jumpIfAny(mask vec, label string)
	ret()
}

// builder hands out registers and labels for one kernel.
type builder struct {
	machine
	text               *text
	args               map[string]string
	usedVecs, usedRegs int
}

func build(m machine, t *text, k kernel) {
	b := &builder{machine: m, text: t}
	b.args, _ = layOut(k.signature)
	k.body(b)
	b.ret()
}

// layOut returns the address of each argument of a signature, and their size.
func layOut(signature string) (args map[string]string, size int) {
	args = map[string]string{}
	for arg := range strings.SplitSeq(signature, ", ") {
		name, kind, _ := strings.Cut(arg, " ")
		width := 8
		if kind == "float32" {
			width = sample
		}
		size = (size + width - 1) / width * width
		args[name] = fmt.Sprintf("%s+%d(FP)", name, size)
		size += width
	}
	return args, size
}

func (b *builder) vec() vec {
	if b.usedVecs++; b.usedVecs > int(scratch) {
		panic("out of vector registers")
	}
	return vec(b.usedVecs - 1)
}

func (b *builder) vecs(n int) []vec {
	all := make([]vec, n)
	for i := range all {
		all[i] = b.vec()
	}
	return all
}

// scratch is the register that each target keeps for itself.
const scratch vec = 15

func (b *builder) reg() reg {
	b.usedRegs++
	return reg(b.usedRegs - 1)
}

func (b *builder) arg(name string) reg {
	r := b.reg()
	b.loadArg(r, b.args[name])
	return r
}

func (b *builder) floatArg(name string) vec {
	v := b.vec()
	b.broadcastArg(v, b.args[name])
	return v
}

func (b *builder) constant(x float32) vec {
	v := b.vec()
	b.fill(v, x)
	return v
}

// zeros returns n registers that hold 0.
func (b *builder) zeros(n int) []vec {
	all := b.vecs(n)
	for _, v := range all {
		b.fill(v, 0)
	}
	return all
}

// broadcasts puts each of n floats in a register of its own.
func (b *builder) broadcasts(from reg, n int) []vec {
	vs := make([]vec, n)
	for i := range vs {
		vs[i] = b.vec()
		b.broadcast(vs[i], from.at(i*sample))
	}
	return vs
}

// ramp turns a start and a step per lane into a value and a step per vector.
func (b *builder) ramp(value, step, temp vec) {
	b.laneNumbers(temp)
	b.do(mulAdd, value, step, temp)
	b.fill(temp, float32(lanes))
	b.do(mul, step, step, temp)
}

// addProduct adds the i-th product to sums that take turns, so that their latencies overlap.
func (b *builder) addProduct(sums []vec, i int, weight vec, x operand) {
	op := mulAdd
	if i < len(sums) {
		op = mul
	}
	b.do(op, sums[i%len(sums)], weight, x)
}

// loop runs body while count is at least step. After each pass it takes step
// from count and moves each pointer on by step samples.
func (b *builder) loop(count reg, step int, pointers []reg, body func()) {
	b.text.labels++
	top, end := fmt.Sprintf("loop%d", b.text.labels), fmt.Sprintf("done%d", b.text.labels)
	b.jumpIf(true, count, step, end)
	b.text.label(top)
	body()
	for _, p := range pointers {
		b.addImm(p, step*sample)
	}
	b.addImm(count, -step)
	b.jumpIf(false, count, step, top)
	b.text.label(end)
}

func bits(x float32) string { return fmt.Sprintf("0x%08x", math.Float32bits(x)) }
func imm(n int) string      { return fmt.Sprintf("$%d", n) }
