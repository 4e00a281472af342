package audio

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
	"time"
)

var driftTime = flag.Duration("drift", time.Minute, "simulated time for each case of drifting clocks")

const bridgeBlock = 128

// crossing is a tone sent over a bridge between two simulated devices.
type crossing struct {
	*bridge
	inPeriod, outPeriod float64 // s
	burst               int     // blocks that the microphone delivers at once
	random              *rand.Rand
	reads, writes       int
	nextWrite           float64
	re, im              float64 // the tone's phasor
	last                [2]float32
}

const toneHz, toneLevel = 440.0, 0.5

func newCrossing(t *testing.T, inRate, drift float64) *crossing {
	const outRate = 48000.0
	b, err := newBridge(inRate, outRate, bridgeBlock)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(b.resampler.Close)
	return &crossing{
		bridge: b, inPeriod: bridgeBlock / inRate / (1 + drift), outPeriod: bridgeBlock / outRate,
		burst: 1, random: rand.New(rand.NewPCG(1, 1)), re: toneLevel,
	}
}

// run returns the longest delay in the queue in seconds, and the largest break
// from a pure tone. Each callback is up to a millisecond late.
func (c *crossing) run(seconds float64, reading bool) (delay, crack float64) {
	var in, out [bridgeBlock]float32
	sin, cos := math.Sincos(2 * math.Pi * toneHz / c.inRate)
	twiceCos := float32(2 * math.Cos(2*math.Pi*toneHz*c.outPeriod/bridgeBlock))
	for end := c.reads + int(seconds/c.outPeriod); c.reads < end; c.reads++ {
		for now := float64(c.reads)*c.outPeriod + 0.001*c.random.Float64(); c.nextWrite < now; {
			for i := range in {
				c.re, c.im = c.re*cos-c.im*sin, c.re*sin+c.im*cos
				in[i] = float32(c.im)
			}
			c.write(in[:])
			c.writes++
			c.nextWrite = float64(c.writes/c.burst*c.burst)*c.inPeriod + 0.001*c.random.Float64()
		}
		if !reading {
			continue
		}
		delay = max(delay, float64(c.queue.Len())/c.inRate)
		c.read(out[:])
		var worst float32
		for _, x := range out {
			if e := x - twiceCos*c.last[0] + c.last[1]; e*e > worst {
				worst = e * e
			}
			c.last = [2]float32{x, c.last[0]}
		}
		crack = max(crack, math.Sqrt(float64(worst)))
	}
	if c.last == [2]float32{} {
		crack = math.Inf(1)
	}
	return delay, crack
}

// maxCrack is 60 dB below the tone, and a thirtieth of what one lost sample leaves.
const maxCrack = toneLevel / 1000

func TestDriftingClocksNeitherGlitchNorLag(t *testing.T) {
	for _, inRate := range []float64{44100, 48000} {
		for _, drift := range []float64{-200e-6, 200e-6} {
			t.Run(fmt.Sprint(inRate, " Hz ", drift*1e6, " ppm"), func(t *testing.T) {
				c := newCrossing(t, inRate, drift)
				c.run(0.1, true)
				early, crack := c.run(driftTime.Seconds()/2, true)
				late, lateCrack := c.run(driftTime.Seconds()/2, true)
				t.Logf("longest delay %.2f ms in the first half and %.2f ms in the second; %d glitches; largest "+
					"break %.0f dB",
					1000*early, 1000*late, c.glitches.Load(), 20*math.Log10(max(crack, lateCrack)/toneLevel))
				if c.glitches.Load() != 0 || max(crack, lateCrack) > maxCrack || late > early+0.0005 || late > 0.012 {
					t.Fail()
				}
			})
		}
	}
}

func TestTheBridgeAdaptsToBursts(t *testing.T) {
	c := newCrossing(t, 48000, 0)
	c.burst = 8
	c.run(5, true)
	if delay, crack := c.run(20, true); crack > maxCrack || delay > 0.06 {
		t.Errorf("a delay of %.1f ms, and a break of %g", 1000*delay, crack)
	}
}

func TestAStalledOutputLeavesNoDelayBehind(t *testing.T) {
	c := newCrossing(t, 48000, 0)
	c.run(1, true)
	c.run(0.5, false)
	c.run(0.1, true)
	if delay, crack := c.run(1, true); crack > maxCrack || delay > 0.012 {
		t.Errorf("a delay of %.1f ms, and a break of %g", 1000*delay, crack)
	}
}
