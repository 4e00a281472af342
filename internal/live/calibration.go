package live

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"stringphone/internal/analysis"
	"stringphone/internal/dsp"
	"stringphone/internal/settings"
	"stringphone/presets"
)

// How long each step of a calibration listens.
// silence is a level in dBFS below every meter's scale.
const silence = -120

// A calibration listens to the quiet room first, and then to the player.
const (
	RoomTime   = 3 * time.Second
	PlayerTime = 6 * time.Second
)

const (
	levelWindow = 0.05 // s

	// voiceTarget is where the trim puts the loud tenth of the singing, in dBFS
	// RMS. Peaks then reach about −10 dBFS, the level that presets are voiced for.
	voiceTarget = -20.0
	gateFloor   = 45.0  // dB below the voice; a quieter room lowers the gate no further
	gateCeiling = 10.0  // dB below the voice, however loud the room
	leastRise   = 12.0  // dB by which a voice must stand out of the room
	clipped     = 0.999 // amplitude
	loudTenth   = 0.9   // the percentile that stands for the louder moments
	leastSung   = 0.1   // share of the time in which the voice must stand out
	maxClipped  = 1e-3  // share of the samples
)

// Calibrate listens to the room and then to the player, as Status.Listening
// shows, and sets Settings.Calibration. The outcome is a notice. Cancelling ctx
// gives up and changes nothing.
func (c *Client) Calibrate(ctx context.Context) {
	c.spawn(func() {
		result, err := c.Measure(ctx, func(Listening) {})
		c.locked(func() {
			switch {
			case errors.Is(err, context.Canceled):
			case err != nil:
				c.complain(fmt.Sprintf("the calibration is unchanged: %v", err))
			default:
				c.settings.Calibration = result
				c.configure(true)
				c.notify(Notice{Text: fmt.Sprintf("the microphone is calibrated: trim %+.1f dB, gate offset %+.1f dB",
					result.Trim, result.GateOffset)})
			}
		})
	})
}

// Measure is the listening of Calibrate alone, and waits for it. It calls
// prompt as each step begins.
func (c *Client) Measure(ctx context.Context, prompt func(Listening)) (settings.Calibration, error) {
	prompt(ToRoom)
	room, err := c.listen(ctx, ToRoom, RoomTime)
	if err != nil {
		return settings.Calibration{}, err
	}
	prompt(ToPlayer)
	player, err := c.listen(ctx, ToPlayer, PlayerTime)
	if err != nil {
		return settings.Calibration{}, err
	}
	return calibrate(room, player)
}

func calibrate(room, player Clip) (settings.Calibration, error) {
	// The first second holds the click that began it, and the last of the reverb.
	room.Samples = room.Samples[min(room.Rate, len(room.Samples)/2):]
	var roomPeaks, sung []float64
	for _, w := range windows(room) {
		roomPeaks = append(roomPeaks, w.peak)
	}
	noise, all := percentile(roomPeaks, loudTenth), windows(player)
	loudest := float64(silence)
	for _, w := range all {
		loudest = max(loudest, w.rms)
		if w.peak >= noise+leastRise {
			sung = append(sung, w.rms)
		}
	}
	over := 0
	for _, x := range player.Samples {
		if x >= clipped || x <= -clipped {
			over++
		}
	}
	switch {
	case loudest <= silence:
		return settings.Calibration{},
			errors.New("the microphone gave only silence; check its cable, its mute switch and its channel")
	case float64(over) > maxClipped*float64(len(player.Samples)):
		return settings.Calibration{},
			errors.New("the microphone is overloaded; turn down its gain on the interface, and try again")
	case float64(len(sung)) < leastSung*float64(len(all)):
		return settings.Calibration{},
			errors.New("no voice stood out of the room's noise; keep quiet at first, then sing close to the microphone")
	}
	voice := percentile(sung, loudTenth)
	trim := min(max(voiceTarget-voice, -settings.MaxTrim), settings.MaxTrim)
	gate := trim + min(max(noise+analysis.FloorMargin, voice-gateFloor), voice-gateCeiling)
	offset := min(max(gate-new(presets.Preset).Get("input.gate"), -settings.MaxGateOffset), settings.MaxGateOffset)
	return settings.Calibration{Trim: math.Round(10*trim) / 10, GateOffset: math.Round(10*offset) / 10}, nil
}

// window holds the levels of about levelWindow of a clip, in dBFS.
type window struct {
	rms  float64
	peak float64 // at the gate's detector: this is what opens the gate
}

// windows measures a clip with the engine's own detector, behind the default high-pass.
func windows(clip Clip) []window {
	const maxAmplitude = 8
	rate := float64(clip.Rate)
	input, period := analysis.NewInput(rate), dsp.TickFrames(rate)
	filter := analysis.InputSettings{Highpass: new(presets.Preset).Get("input.highpass")}
	samples, wave, level := slices.Clone(clip.Samples), make([]float32, period), make([]float32, period)
	dsp.Tame(samples, maxAmplitude)
	input.Tick(filter)
	var result []window
	for part := range slices.Chunk(samples, period*int(math.Round(levelWindow*rate/float64(period)))) {
		energy, peak := 0.0, float64(silence)
		for span := range slices.Chunk(part, period) {
			input.Filter(wave[:len(span)], level[:len(span)], span)
			energy += float64(dsp.Energy(wave[:len(span)]))
			input.Tick(filter)
			peak = max(peak, input.Level())
		}
		result = append(result, window{max(10*math.Log10(energy/float64(len(part))), silence), peak})
	}
	return result
}

// percentile returns the level that a share of the levels lie below.
func percentile(levels []float64, share float64) float64 {
	if len(levels) == 0 {
		return silence
	}
	return slices.Sorted(slices.Values(levels))[int(share*float64(len(levels)-1))]
}
