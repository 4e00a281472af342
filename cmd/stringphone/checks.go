package main

import (
	"fmt"
	"os"
	"strings"

	"stringphone/internal/file/soundfile"
)

// checkRange refuses a flag's value outside low to high, and NaN.
func checkRange[T int | float64](flag string, value, low, high T, unit string) error {
	if value >= low && value <= high {
		return nil
	}
	allowed := strings.TrimSpace(fmt.Sprintf("%v to %v %s", low, high, unit))
	return usageError{fmt.Errorf("--%s %v is out of range: use %s", flag, value, allowed)}
}

// checkOutput refuses an output that would replace one of the command's inputs,
// and "-", by which nobody means a file.
func checkOutput(flag, output string, inputs ...string) error {
	if output == "-" {
		return usageError{fmt.Errorf("%s -: give the name of a file; standard output is /dev/stdout", flag)}
	}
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

// checkTextOutput is checkOutput for text, which never replaces sound: that is
// what -o *.wav would do.
func checkTextOutput(output string, inputs ...string) error {
	if err := checkOutput("-o", output, inputs...); err != nil {
		return err
	}
	if info, err := os.Stat(output); err == nil && info.Mode().IsRegular() {
		if sound, err := soundfile.Open(output); err == nil {
			_ = sound.Close()
			return usageError{fmt.Errorf("%s is a sound file, and would be lost; choose another name after -o", output)}
		}
	}
	return nil
}
