//go:build !windows

package child

import (
	"context"
	"os"

	"stringphone/internal/live/link"
)

// watchParent notices an orphaning even while nothing reads the pipe.
func watchParent(ctx context.Context, stop func()) {
	defer stop()
	for parent := os.Getppid(); os.Getppid() == parent; {
		if !link.Sleep(ctx, link.Heartbeat) {
			return
		}
	}
}
