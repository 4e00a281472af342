package live

import (
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"sync/atomic"
	"time"

	"stringphone/internal/file/atomicfile"
	"stringphone/internal/file/userdir"
	"stringphone/internal/live/link"
	"stringphone/internal/platform"
)

const (
	// killDelay is how long a child that was told to end may take.
	killDelay = 1500 * time.Millisecond
	// askLimit bounds a look at the devices, which a broken driver can hang.
	askLimit = 15 * time.Second
	logBytes = 64 << 10
)

// process is one child, and the queue of requests for it. The queue has no
// bound, so sending never waits and never drops a note-off.
type process struct {
	ctx  context.Context
	stop context.CancelFunc // asks it to end
	wake chan struct{}
	log  tail
	hung atomic.Bool // stop need not ask

	mu    sync.Mutex
	queue []link.Request
}

func newProcess(ctx context.Context) *process {
	p := &process{wake: make(chan struct{}, 1)}
	p.ctx, p.stop = context.WithCancel(ctx)
	return p
}

func (p *process) send(r link.Request) {
	p.mu.Lock()
	p.queue = append(p.queue, r)
	p.mu.Unlock()
	signal(p.wake)
}

// run starts the child and passes on its reports until it has ended.
func (p *process) run(program string, receive func(*link.Report)) error {
	defer p.stop()
	if program == "" {
		var err error
		program, err = os.Executable()
		if err != nil {
			return err
		}
	}
	cmd := exec.CommandContext(p.ctx, program, link.Subcommand)
	platform.HideChild(cmd)
	stdin, inErr := cmd.StdinPipe()
	stdout, outErr := cmd.StdoutPipe()
	if err := errors.Join(inErr, outErr); err != nil {
		return err
	}
	cmd.Stderr, cmd.WaitDelay = &p.log, killDelay
	cmd.Cancel = func() error {
		if p.hung.Load() {
			return cmd.Process.Kill()
		}
		return stdin.Close()
	}
	if err := cmd.Start(); err != nil {
		return err
	}
	go p.write(stdin)
	for reports := gob.NewDecoder(stdout); ; {
		var r link.Report
		if reports.Decode(&r) != nil {
			break
		}
		receive(&r)
	}
	p.stop()
	if err := cmd.Wait(); cmd.ProcessState == nil {
		return err
	}
	return fmt.Errorf("%v", cmd.ProcessState)
}

func (p *process) write(to io.Writer) {
	requests := gob.NewEncoder(to)
	for {
		select {
		case <-p.wake:
		case <-p.ctx.Done():
			return
		}
		p.mu.Lock()
		batch := p.queue
		p.queue = nil
		p.mu.Unlock()
		for i := range batch {
			if requests.Encode(&batch[i]) != nil {
				return
			}
		}
	}
}

// ask starts a child for the answer to one request.
func ask(ctx context.Context, program string, r link.Request) (*link.Report, error) {
	ctx, cancel := context.WithTimeout(ctx, askLimit)
	defer cancel()
	p := newProcess(ctx)
	p.send(r)
	var answer *link.Report
	err := p.run(program, func(r *link.Report) { answer = r })
	if answer == nil {
		return nil, fmt.Errorf("the search for devices failed (%w)%s", err, p.log.save())
	}
	return answer, nil
}

// tail keeps the end of a child's standard error: the drivers' chatter, and the
// trace of a crash.
type tail struct{ text []byte }

func (t *tail) Write(data []byte) (int, error) {
	t.text = append(t.text, data...)
	if len(t.text) > 2*logBytes {
		t.text = t.text[:copy(t.text, t.text[len(t.text)-logBytes:])]
	}
	return len(data), nil
}

// save writes the log, and returns a clause that says where, if it could.
func (t *tail) save() string {
	dir, err := userdir.Cache()
	if err != nil || len(t.text) == 0 {
		return ""
	}
	path := filepath.Join(dir, "engine.log")
	if os.MkdirAll(filepath.Dir(path), 0o755) != nil || atomicfile.Write(path, t.text) != nil {
		return ""
	}
	return "; its log is " + path
}
