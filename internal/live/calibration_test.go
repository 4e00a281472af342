package live

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"stringphone/internal/analysis"
	"stringphone/internal/dsp"
	"stringphone/internal/testrig/sigtest"
	"stringphone/presets"
)

// sound is noise, with a tone in every other half-second. Levels are dBFS RMS.
func sound(noise, tone float64) Clip {
	const rate = 24000
	clip, random := Clip{Rate: rate, Samples: make([]float32, 4*rate)}, rand.New(rand.NewPCG(1, 1))
	for i := range clip.Samples {
		x := random.NormFloat64() * math.Pow(10, noise/20)
		if i%rate < rate/2 {
			x += math.Sqrt2 * math.Pow(10, tone/20) * math.Sin(2*math.Pi*500*float64(i)/rate)
		}
		clip.Samples[i] = float32(min(max(x, -1), 1))
	}
	return clip
}

const none = -300

func TestCalibrationPutsTheGateBetweenRoomAndVoice(t *testing.T) {
	for _, c := range []struct{ room, voice float64 }{{-75, -45}, {-60, -8}, {-40, -22}, {none, -30}} {
		got, err := calibrate(sound(c.room, none), sound(c.room, c.voice))
		gate := new(presets.Preset).Get("input.gate") + got.GateOffset - got.Trim
		if err != nil || math.Abs(c.voice+got.Trim-voiceTarget) > 1 || gate < c.room+6 || gate > c.voice-9 ||
			gate < c.voice-46 {
			t.Errorf("%+v: %+v puts the gate at %.1f dBFS; %v", c, got, gate, err)
		}
	}
}

func TestCalibrationSaysWhyItCannot(t *testing.T) {
	for want, player := range map[string]Clip{"only silence": sound(none, none), "overloaded": sound(-50, 3),
		"no voice": sound(-50, -48)} {
		if _, err := calibrate(sound(-50, none), player); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestACalibratedGateClosesOnHumAndBuzz(t *testing.T) {
	const rate = 24000
	for name, at := range map[string]func(t float64) float64{
		"hum": func(t float64) float64 { return 0.004 * math.Sin(2*math.Pi*60*t) },
		// A dimmer's buzz has peaks far above its RMS level.
		"buzz": func(t float64) float64 { return 0.02 * math.Exp(-math.Mod(t, 0.02)/0.001) },
	} {
		room := sigtest.Make(rate, 2, at)
		got, err := calibrate(Clip{Rate: rate, Samples: room.X}, sound(none, voiceTarget))
		if err != nil {
			t.Fatal(err)
		}
		defaults, input, period := new(presets.Preset), analysis.NewInput(rate), dsp.TickFrames(rate)
		gate := defaults.Get("input.gate") + got.GateOffset - got.Trim
		wave, level := make([]float32, period), make([]float32, period)
		for span := range slices.Chunk(sigtest.Noise(rate, 0.1, -20).Then(room).X, period) {
			input.Tick(analysis.InputSettings{Highpass: defaults.Get("input.highpass"), Gate: gate})
			input.Filter(wave[:len(span)], level[:len(span)], span)
			input.Gate(wave[:len(span)], level[:len(span)], span)
		}
		if input.Open() {
			t.Errorf("%s holds the gate open at %.1f dBFS", name, gate)
		}
	}
}
