// Package seeded makes a package's property tests draw the same cases on every
// run. To search further, pass -rapid.seed=0 -rapid.checks=N.
package seeded

import (
	"flag"
	"os"
	"strconv"
	"testing"
)

// Main is a TestMain that fixes the seed, and checks each property so many times.
func Main(m *testing.M, checks int) {
	flags := map[string]string{"rapid.seed": "1", "rapid.checks": strconv.Itoa(checks), "rapid.shrinktime": "5s"}
	for name, value := range flags {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}
