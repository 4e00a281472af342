// Package render plays the engine offline, block by block, so that memory does
// not grow with length.
package render

import (
	"context"
	"errors"
	"io"
	"math"
	"slices"

	"stringphone/internal/command"
	"stringphone/internal/engine"
	"stringphone/midiin"
)

// Source gives mono frames at the job's rate, and io.EOF at its end.
type Source interface {
	Read(mono []float32) (frames int, err error)
}

// Sink takes interleaved stereo frames.
type Sink interface {
	Write(interleaved []float32) error
}

// Discard is a Sink that keeps nothing.
type Discard struct{}

func (Discard) Write([]float32) error { return nil }

// Samples is a Source in memory.
type Samples []float32

func (s *Samples) Read(mono []float32) (int, error) {
	n := copy(mono, *s)
	*s = (*s)[n:]
	if n == 0 {
		return 0, io.EOF
	}
	return n, nil
}

// UntilSilent is a Job.Tail that ends with the sound, or LongestTail after the delay's last echo.
const UntilSilent = -1

// The limits of a tail that lasts until silence, in seconds.
const (
	LongestTail   = 30
	LongestEchoes = 600 // at full feedback they would go on for an hour
)

// Job is one performance.
type Job struct {
	Engine   *engine.Engine
	Rate     int
	Events   []midiin.Event     // in order of time
	Tempos   []midiin.Tempo     // likewise; they give the engine a tempo, but no position
	SysEx    [][]byte           // the bodies of the system exclusive messages among Events
	Setup    []midiin.Message   // sent at the start, and after each reset
	Duration float64            // s: the performance lasts this long, or as long as Input
	Input    Source             // may be nil
	Tail     float64            // s after that, with every key and pedal released
	Progress func(frames int64) // may be nil
}

const blockFrames = 4096

type renderer struct {
	Job
	sink                         Sink
	done                         int64 // frames
	in, left, right, interleaved []float32
	due                          []engine.Event
}

// Run renders a job, and stops early with the context's error.
func Run(ctx context.Context, job Job, sink Sink) error {
	r := &renderer{
		Job: job, sink: sink, in: make([]float32, blockFrames), interleaved: make([]float32, 2*blockFrames),
		left: make([]float32, blockFrames), right: make([]float32, blockFrames),
	}
	r.addSetup(0)
	r.Engine.Process(nil, nil, nil, r.due)
	if err := r.perform(ctx); err != nil {
		return err
	}
	return r.playTail(ctx)
}

// perform plays until both the duration and the input have ended.
func (r *renderer) perform(ctx context.Context) error {
	end := r.frame(r.Duration)
	for {
		read, err := r.readInput()
		if err != nil {
			return err
		}
		n := max(read, int(min(end-r.done, blockFrames)))
		if n == 0 {
			// The events on the very last frame still act, and then every key and pedal is released.
			releaseAll := engine.Event{Command: command.Do(command.ReleaseAll)}
			r.Engine.Process(nil, nil, nil, append(r.takeEvents(math.MaxInt64), releaseAll))
			return nil
		}
		if err := r.block(ctx, n); err != nil {
			return err
		}
	}
}

// playTail lets the notes and the effects ring out.
func (r *renderer) playTail(ctx context.Context) error {
	clear(r.in)
	tail, untilSilent := r.Tail, r.Tail == UntilSilent
	if untilSilent {
		tail = LongestTail
	}
	lastEcho := r.done + r.frame(LongestEchoes)
	for end := r.done + r.frame(tail); r.done < end; {
		if untilSilent && r.Engine.Silent() {
			break
		}
		if untilSilent && r.Engine.Echoing() {
			end = min(r.done, lastEcho) + r.frame(tail)
		}
		if err := r.block(ctx, int(min(end-r.done, blockFrames))); err != nil {
			return err
		}
	}
	return nil
}

func (r *renderer) frame(seconds float64) int64 { return int64(math.Round(seconds * float64(r.Rate))) }

// readInput fills the input block, and returns how much of it came from the source.
func (r *renderer) readInput() (n int, err error) {
	for r.Input != nil && n < len(r.in) {
		more, err := r.Input.Read(r.in[n:])
		n += more
		if errors.Is(err, io.EOF) {
			r.Input = nil
		} else if err != nil {
			return 0, err
		}
	}
	clear(r.in[n:])
	return n, nil
}

// takeEvents removes and returns the events before a frame, timed from the start of the next block.
func (r *renderer) takeEvents(before int64) []engine.Event {
	r.due = r.due[:0]
	for ; len(r.Tempos) > 0 && r.frame(r.Tempos[0].Time) < before; r.Tempos = r.Tempos[1:] {
		tempo := command.SetTransport(command.Transport{Tempo: r.Tempos[0].BPM})
		r.due = append(r.due, engine.Event{Frame: int(r.frame(r.Tempos[0].Time) - r.done), Command: tempo})
	}
	for ; len(r.Events) > 0 && r.frame(r.Events[0].Time) < before; r.Events = r.Events[1:] {
		frame := int(r.frame(r.Events[0].Time) - r.done)
		if m := r.Events[0].Message; m.Status == midiin.SysEx {
			command.SysEx(r.SysEx[0], func(c command.Command) { r.add(frame, c) })
			r.SysEx = r.SysEx[1:]
		} else {
			r.add(frame, command.MIDI(m))
		}
	}
	slices.SortStableFunc(r.due, func(a, b engine.Event) int { return a.Frame - b.Frame })
	return r.due
}

// add makes a command due at a frame of the next block.
func (r *renderer) add(frame int, c command.Command) {
	r.due = append(r.due, engine.Event{Frame: frame, Command: c})
	if c.Action == command.Reset {
		r.addSetup(frame)
	}
}

func (r *renderer) addSetup(frame int) {
	for _, m := range r.Setup {
		r.add(frame, command.MIDI(m))
	}
}

func (r *renderer) block(ctx context.Context, n int) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	r.Engine.Process(r.in[:n], r.left[:n], r.right[:n], r.takeEvents(r.done+int64(n)))
	for i := range n {
		r.interleaved[2*i], r.interleaved[2*i+1] = r.left[i], r.right[i]
	}
	r.done += int64(n)
	if r.Progress != nil {
		r.Progress(r.done)
	}
	return r.sink.Write(r.interleaved[:2*n])
}
