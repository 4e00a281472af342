package surface

// ScanCodes returns the hardware code of each of KeyNames.
func ScanCodes() []int {
	return []int{0, 13, 1, 14, 2, 3, 17, 5, 16, 4, 32, 38, 40, 31, 37, 35, 41, 39, 6, 7, 8, 9}
}
