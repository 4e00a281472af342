package child

import (
	"context"
	"fmt"
	"time"

	"stringphone/internal/device/audio"
	"stringphone/internal/live/link"
	"stringphone/internal/settings"
)

// devices is the open rig, or else the timer that stands in for one.
type devices struct {
	system  *audio.System
	rig     *audio.Rig // nil if there is no output
	want    settings.Audio
	urgent  bool
	stream  link.Stream
	list    []link.AudioDevice
	notices []link.Notice
	found   chan struct{} // closed when an output has turned up
}

func openDevices(want settings.Audio, launch link.Launch) *devices {
	if launch.Input != "" {
		want.Input = settings.None
	}
	d := &devices{want: want, urgent: launch.Urgent, found: make(chan struct{})}
	var err error
	if d.system, err = audio.Start(audio.ClientName); err == nil {
		d.list = d.system.Devices()
		if d.rig, err = d.system.Open(want); err != nil && launch.Fallback && want != want.Defaults() {
			d.rig, _ = d.system.Open(want.Defaults())
		}
	}
	if d.rig == nil {
		d.stream = link.Stream{Rate: audio.TimerRate, Buffer: audio.TimerFrames, NoOutput: err.Error(), NoMic: "there is no audio device to listen to"}
		return d
	}
	d.stream = d.rig.Stream()
	if err != nil {
		d.stream.FellBack = true
		d.notices = append(d.notices, link.Notice{Text: fmt.Sprintf("%v. This time the sound goes to %q", err, d.stream.Output), Problem: true})
	}
	if want.Rate != 0 && want.Rate != d.stream.Rate {
		d.notices = append(d.notices, link.Notice{Text: fmt.Sprintf("the audio output %q runs at %d Hz, and does not offer %d Hz", d.stream.Output, d.stream.Rate, want.Rate)})
	}
	return d
}

func (d *devices) start(ctx context.Context, process audio.Processor) error {
	if d.rig != nil {
		return d.rig.Start(process)
	}
	go audio.RunTimer(ctx, process)
	go func() {
		if d.system != nil {
			d.system.Close() // its list never refreshes
		}
		if awaitOutput(ctx, d.want, d.urgent) {
			close(d.found)
		}
	}()
	return nil
}

// check returns an error if the output is lost.
func (d *devices) check(elapsed time.Duration) (stream link.Stream, dropouts int, err error) {
	if d.rig == nil {
		return d.stream, 0, nil
	}
	stream, err = d.rig.Check(elapsed)
	stream.FellBack = d.stream.FellBack
	return stream, d.rig.Dropouts(), err
}

func (d *devices) close() {
	if d.rig != nil {
		d.system.Close()
	}
}
