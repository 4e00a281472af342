package main

const (
	lanes       = 8 // float32 values in a vector
	sampleBytes = 4
	vectorBytes = lanes * sampleBytes
)

type (
	vec int // a vector register
	reg int // an integer register, which holds a pointer or a count

	// mem is an address: a register plus an offset in bytes.
	mem struct {
		base   reg
		offset int
	}
)

// scratch is the vector register that a machine keeps for its own use. Kernels have those below it.
const scratch vec = 15

// at returns the address some bytes after the one in r.
func (r reg) at(offset int) mem { return mem{r, offset} }

// after returns the address some samples after m.
func (m mem) after(samples int) mem { return m.base.at(m.offset + samples*sampleBytes) }

// operand is a vec, or the vector at a mem.
type operand interface{ isOperand() }

func (vec) isOperand() {}
func (mem) isOperand() {}

// operation works lane by lane. A mask has all its bits set in the lanes where a condition holds.
type operation int

const (
	add     operation = iota // d = a + b
	sub                      // d = a - b
	mul                      // d = a * b
	div                      // d = a / b
	maximum                  // d = max(a, b)
	minimum                  // d = min(a, b)
	mulAdd                   // d += a * b
	mulSub                   // d -= a * b
	greater                  // d = the mask of a > b
	atLeast                  // d = the mask of a >= b
	and                      // d = a & b
	blend                    // d = a in the lanes of the mask b; its other lanes stay
)

// machine is the instruction set in which kernels are written. Each method emits
// the assembly for one target. d is always the destination.
type machine interface {
	do(op operation, d, a vec, b operand)
	move(d vec, a operand)
	store(m mem, a vec)
	// shifted returns the vector that starts i samples after m. Call it for i = 0, 1, 2 and so
	// on up to 8, and leave spare alone in between. It may read up to 16 samples from m.
	shifted(m mem, i int, spare [2]vec) operand
	broadcast(d vec, m mem) // loads one sample into every lane
	loadHalves(d vec, low, high mem)
	storeHalves(low, high mem, a vec)
	// reduce combines the lanes of a and the sample at m by add or maximum, into m. It overwrites a.
	reduce(op operation, m mem, a vec)
	sqrt(d, a vec)
	floor(d, a vec)
	fill(d vec, x float32) // puts a constant in every lane
	laneNumbers(d vec)     // 0, 1, 2 and so on

	// An arg is the address of one of the kernel's arguments, from builder.args.
	loadArg(d reg, arg string)
	broadcastArg(d vec, arg string)
	copyReg(d, a reg)
	addReg(d, a reg)
	addImm(d reg, n int)
	// addSamples sets d to the pointer a, moved by the whole number of samples in the first lane of count.
	addSamples(d, a reg, count vec)
	jumpIfLess(a reg, n int, label string)
	jumpIfAtLeast(a reg, n int, label string)
	jumpIfAny(mask vec, label string)
	ret()
}
