//go:build !purego

package dsp

import "golang.org/x/sys/cpu"

// vectorized says whether the vector kernels run. Only tests change it.
var vectorized = cpu.X86.HasAVX2 && cpu.X86.HasFMA
