package midiin

import (
	"testing"

	"stringphone/internal/testrig/seeded"
)

func TestMain(m *testing.M) { seeded.Main(m, 100) }
