//go:build !darwin

package surface

import "runtime"

// ScanCodes returns the hardware code of each of KeyNames.
func ScanCodes() []int {
	codes := []int{30, 17, 31, 18, 32, 33, 20, 34, 21, 35, 22, 36, 37, 24, 38, 25, 39, 40, 44, 45, 46, 47}
	if runtime.GOOS != "windows" {
		const x11Offset = 8 // from the PC's own codes
		for i := range codes {
			codes[i] += x11Offset
		}
	}
	return codes
}
