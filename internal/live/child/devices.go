package child

import (
	"context"
	"fmt"
	"time"

	"stringphone/internal/device/audio"
	"stringphone/internal/device/patch"
	"stringphone/internal/live/link"
	"stringphone/internal/settings"
)

// devices is the open rig, or else the timer that stands in for one.
type devices struct {
	system   *audio.System
	rig      *audio.Rig // nil if there is no output
	keeper   *patch.Keeper
	stream   audio.Stream // as it was opened
	fellBack bool
	list     []audio.Device
	notices  []link.Notice
}

func openDevices(want settings.Audio, launch link.Launch) *devices {
	if launch.Input != "" {
		want.Input = settings.None
	}
	d := &devices{keeper: patch.NewKeeper(launch.Patch)}
	d.system = audio.NewSystem(audio.Options{Want: want, Keeper: d.keeper})
	var err error
	d.rig, err = d.system.Open(want)
	if err != nil && launch.Fallback && want != want.Defaults() {
		d.rig, _ = d.system.Open(want.Defaults()) // the first error is the one to tell
	}
	if d.rig == nil {
		d.system.Close()
		d.stream = audio.Stream{
			Rate: audio.TimerRate, Buffer: audio.TimerFrames,
			NoOutput: err.Error(), NoMic: "there is no audio device to listen to",
		}
		return d
	}
	d.stream, d.list, d.fellBack = d.rig.Stream(), d.rig.Devices(), err != nil
	if d.fellBack {
		text := fmt.Sprintf("%v. This time the sound goes to %q", err, d.stream.Output)
		d.notices = append(d.notices, link.Notice{Text: text, Problem: true})
	}
	if want.Rate != 0 && want.Rate != d.stream.Rate {
		text := fmt.Sprintf("the audio output %q runs at %d Hz, and does not offer %d Hz",
			d.stream.Output, d.stream.Rate, want.Rate)
		d.notices = append(d.notices, link.Notice{Text: text})
	}
	return d
}

func (d *devices) start(ctx context.Context, process audio.Processor) error {
	if d.rig != nil {
		return d.rig.Start(process)
	}
	go audio.RunTimer(ctx, process)
	return nil
}

// check returns an error if the output is lost.
func (d *devices) check(elapsed time.Duration) (stream audio.Stream, dropouts int, err error) {
	if d.rig == nil {
		return d.stream, 0, nil
	}
	return d.rig.Check(elapsed)
}

func (d *devices) close() {
	if d.rig != nil {
		d.system.Close()
	}
}
