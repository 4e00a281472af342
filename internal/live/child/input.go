package child

import (
	"context"
	"errors"
	"io"
	"time"

	"stringphone/internal/file/soundfile"
	"stringphone/internal/live/link"
	"stringphone/internal/realtime/ring"
)

// fileAhead is how many seconds of an input file are decoded in advance.
const fileAhead = 2

// feedFile decodes a sound file into a queue, ahead of the audio thread.
func feedFile(ctx context.Context, path string, rate int, problems chan<- string) (*ring.Ring[float32], error) {
	file, err := soundfile.OpenAt(path, rate)
	if err != nil {
		return nil, err
	}
	queue, block := ring.New[float32](fileAhead*rate), make([]float32, rate/4)
	fill := func() (err error) {
		for err == nil && queue.Free() >= len(block) {
			var n int
			n, err = file.Read(block)
			queue.Write(block[:n])
		}
		return err
	}
	first := fill()
	go func() {
		defer func() { _ = file.Close() }()
		err, told := first, file.Warning()
		if told != "" {
			problems <- told
		}
		for err == nil && link.Sleep(ctx, fileAhead*time.Second/4) {
			err = fill()
		}
		if err != nil && !errors.Is(err, io.EOF) {
			problems <- err.Error()
		} else if warning := file.Warning(); warning != told {
			problems <- warning
		}
	}()
	return queue, nil
}
