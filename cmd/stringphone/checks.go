package main

import (
	"fmt"
	"os"
	"strings"
)

// checkRange refuses a flag's value outside low to high, and NaN.
func checkRange[T int | float64](flag string, value, low, high T, unit string) error {
	if value >= low && value <= high {
		return nil
	}
	return usageError{fmt.Errorf("--%s %v is out of range: use %s", flag, value, strings.TrimSpace(fmt.Sprintf("%v to %v %s", low, high, unit)))}
}

// checkNotRead refuses an output that would replace one of the command's inputs.
func checkNotRead(flag, output string, inputs ...string) error {
	written, err := os.Stat(output)
	if err != nil {
		return nil // there is nothing to replace
	}
	for _, input := range inputs {
		if read, err := os.Stat(input); err == nil && os.SameFile(read, written) {
			return usageError{fmt.Errorf("%s is both read and written; choose another name after %s", input, flag)}
		}
	}
	return nil
}
