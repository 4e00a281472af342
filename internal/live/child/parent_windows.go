package child

import (
	"context"
	"os"
)

// watchParent notices an orphaning even while nothing reads the pipe. On Windows an orphan
// keeps its parent's ID, but any process can be waited for.
func watchParent(_ context.Context, stop func()) {
	parent, err := os.FindProcess(os.Getppid())
	if err == nil {
		_, err = parent.Wait()
	}
	if err == nil {
		stop()
	}
}
