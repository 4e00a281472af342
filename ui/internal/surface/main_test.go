package surface

import (
	"testing"

	"stringphone/internal/seeded"
)

func TestMain(m *testing.M) { seeded.Main(m, 100) }
