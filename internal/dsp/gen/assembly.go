package main

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// assembly is the text of one Go assembly file.
type assembly struct {
	strings.Builder
	labels    int       // made so far
	constants []float32 // that the code loads from memory
}

// assemble returns the file that holds some kernels for one target.
func assemble(kernels []kernel, target func(*assembly) machine) string {
	out := &assembly{}
	out.WriteString(generated + "//go:build !purego\n\n#include \"textflag.h\"\n")
	for _, k := range kernels {
		args, size := layOut(k.signature)
		fmt.Fprintf(&out.Builder, "\n// func %s(%s)\nTEXT ·%s(SB), NOSPLIT, $0-%d\n",
			k.name, k.signature, k.name, size)
		b := &builder{machine: target(out), out: out, args: args}
		k.body(b)
		b.ret()
	}
	numbers := make([]float32, lanes)
	for i := range numbers {
		numbers[i] = float32(i)
	}
	out.WriteString("\n")
	out.table("lanes", numbers)
	out.table("constants", out.constants)
	return out.String()
}

// emit writes one instruction.
func (a *assembly) emit(mnemonic string, operands ...string) {
	a.WriteString(strings.TrimRight("\t"+mnemonic+" "+strings.Join(operands, ", "), " ") + "\n")
}

// newLabel returns a name that no other label has.
func (a *assembly) newLabel(prefix string) string {
	a.labels++
	return fmt.Sprint(prefix, a.labels)
}

// label places a label before the next instruction.
func (a *assembly) label(name string) { a.WriteString(name + ":\n") }

// constantAddress adds x to the table of constants if it is new, and returns its address.
func (a *assembly) constantAddress(x float32) string {
	if !slices.Contains(a.constants, x) {
		a.constants = append(a.constants, x)
	}
	return fmt.Sprintf("constants<>+%d(SB)", slices.Index(a.constants, x)*sampleBytes)
}

// table writes read-only data.
func (a *assembly) table(name string, values []float32) {
	for i, x := range values {
		fmt.Fprintf(&a.Builder, "DATA %s<>+%d(SB)/4, %s\n", name, i*sampleBytes, floatImm(x))
	}
	if len(values) > 0 {
		fmt.Fprintf(&a.Builder, "GLOBL %s<>(SB), RODATA|NOPTR, $%d\n", name, len(values)*sampleBytes)
	}
}

// imm and floatImm write immediate operands.
func imm(n int) string          { return fmt.Sprintf("$%d", n) }
func floatImm(x float32) string { return fmt.Sprintf("$0x%08x", math.Float32bits(x)) }
