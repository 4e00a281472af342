package main

import (
	"fmt"
	"strings"
)

// builder is what a kernel is written with: a machine, with registers, arguments and loops.
// A register is never given back, so a kernel asks for all of them before its loops.
type builder struct {
	machine
	out                *assembly
	args               map[string]string // the address of each argument, by name
	usedVecs, usedRegs int
}

// layOut returns the address of each argument of a signature, and their total size in bytes.
func layOut(signature string) (args map[string]string, size int) {
	args = map[string]string{}
	var names []string // that wait for their type, as a does in "a, b int"
	for parameter := range strings.SplitSeq(signature, ", ") {
		name, kind, typed := strings.Cut(parameter, " ")
		names = append(names, name)
		if !typed {
			continue
		}
		width := 8
		if kind == "float32" {
			width = sampleBytes
		}
		for _, name := range names {
			size = (size + width - 1) / width * width
			args[name] = fmt.Sprintf("%s+%d(FP)", name, size)
			size += width
		}
		names = nil
	}
	return args, size
}

// vec returns a new vector register.
func (b *builder) vec() vec {
	if b.usedVecs == int(scratch) {
		panic("out of vector registers")
	}
	b.usedVecs++
	return vec(b.usedVecs - 1)
}

func (b *builder) vecs(n int) []vec {
	all := make([]vec, n)
	for i := range all {
		all[i] = b.vec()
	}
	return all
}

// reg returns a new integer register.
func (b *builder) reg() reg {
	b.usedRegs++
	return reg(b.usedRegs - 1)
}

// arg returns a new register that holds a pointer or int argument.
func (b *builder) arg(name string) reg {
	r := b.reg()
	b.loadArg(r, b.args[name])
	return r
}

// floatArg returns a new register that holds a float32 argument in every lane.
func (b *builder) floatArg(name string) vec {
	v := b.vec()
	b.broadcastArg(v, b.args[name])
	return v
}

// constant returns a new register that holds x in every lane.
func (b *builder) constant(x float32) vec {
	v := b.vec()
	b.fill(v, x)
	return v
}

// zeros returns n new registers that hold 0.
func (b *builder) zeros(n int) []vec {
	all := b.vecs(n)
	for _, v := range all {
		b.fill(v, 0)
	}
	return all
}

// broadcasts returns n new registers, each with one of the samples at from in every lane.
func (b *builder) broadcasts(from reg, n int) []vec {
	all := b.vecs(n)
	for i, v := range all {
		b.broadcast(v, from.at(i*sampleBytes))
	}
	return all
}

// ramp takes a start and a step per sample. It leaves the first vector of the ramp in
// value, and the step per vector in step. It overwrites temp.
func (b *builder) ramp(value, step, temp vec) {
	b.laneNumbers(temp)
	b.do(mulAdd, value, step, temp)
	b.fill(temp, lanes)
	b.do(mul, step, step, temp)
}

// addProduct adds the i-th product of a long sum to one of several partial sums, or
// starts that partial sum with it. They take turns, so that their latencies overlap.
func (b *builder) addProduct(sums []vec, i int, weight vec, x operand) {
	op := mulAdd
	if i < len(sums) {
		op = mul
	}
	b.do(op, sums[i%len(sums)], weight, x)
}

// loop emits a loop that runs body while count is at least step. After each pass it
// subtracts step from count, and moves each pointer on by step samples.
func (b *builder) loop(count reg, step int, pointers []reg, body func()) {
	top, end := b.out.newLabel("loop"), b.out.newLabel("done")
	b.jumpIfLess(count, step, end)
	b.out.label(top)
	body()
	for _, p := range pointers {
		b.addImm(p, step*sampleBytes)
	}
	b.addImm(count, -step)
	b.jumpIfAtLeast(count, step, top)
	b.out.label(end)
}
