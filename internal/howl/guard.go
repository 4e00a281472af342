// Package howl keeps a loudspeaker from driving the instrument through its own
// microphone. An adaptive echo canceller subtracts what it can. Behind it stands
// a gate, which needs no phase, and closes unless the microphone holds sound that
// cannot be echo. docs/contributing/methods.md gives the reasoning.
package howl

import (
	"math"
	"slices"

	"stringphone/internal/dsp"
)

// Guard sits on both sides of the engine. All its methods belong to the audio
// thread, and none allocates. For each block call Clean, then the engine, then
// Played, all with the same length, which may change from block to block.
type Guard struct {
	canceller *canceller
	spectra   *spectra
	voice     voiceDetector
	echo      echoDetector
	gate      gate

	factor             int // of the device's rate over the working rate
	taps               []float32
	phases             [][]float32
	micPhase, outPhase int // from 0 to factor
	mic                signal
	out                [speakers]signal
	residual           history   // the aliased microphone, less the canceller's estimate
	prediction         delayLine // of the echo, at the working rate
	block              float64   // the longest recent one, at the working rate

	lowpass   dsp.Filter // removes the band that the canceller does not reach
	cancelled [hop]float32
	mix, gain glide   // of the cancelled microphone against the plain one; of the gate
	peak      float32 // the output's recent peak amplitude
	dry       bool    // the output holds the dry voice

	silentFor, restAfter int // frames of silent output
}

// glide is a value on its way to a target, which it reaches exactly.
type glide struct{ value, target, share float32 }

func (g *glide) next() float32 {
	const near = 1e-4
	g.value += g.share * (g.target - g.value)
	if max(g.value-g.target, g.target-g.value) < near {
		g.value = g.target
	}
	return g.value
}

// New makes a guard for a sample rate in Hz.
func New(rate int) *Guard {
	const (
		mixTime, gainTime = 0.01, 0.002 // s
		restSeconds       = 2           // longer than any echo that matters
	)
	hz := float64(rate)
	factor := max(1, int(math.Round(hz/workRate)))
	taps := lowPass(factor)
	g := &Guard{
		spectra: newSpectra(), factor: factor, taps: taps, phases: interpolators(taps, factor),
		prediction: newDelayLine(lookAhead), lowpass: dsp.SteepLowpass(passBand*hz/float64(factor), hz),
		mix:       glide{share: float32(dsp.Lag(1/hz, mixTime))},
		gain:      glide{value: 1, target: 1, share: float32(dsp.Lag(1/hz, gainTime))},
		restAfter: restSeconds * rate,
	}
	for _, s := range []*signal{&g.mic, &g.out[0], &g.out[1]} {
		s.line = newDelayLine(len(taps))
	}
	g.canceller = newCanceller(&g.out[0].filtered, &g.out[1].filtered)
	return g
}

// resting reports whether the loudspeakers have long been silent. The guard then
// analyses neither side, so that an idle instrument costs next to nothing.
func (g *Guard) resting() bool { return g.silentFor >= g.restAfter }

// Clean takes the loudspeakers' sound out of mic, in place and with no delay.
func (g *Guard) Clean(mic []float32) {
	g.block = max(g.block, float64(len(mic))/float64(g.factor))
	for part := range slices.Chunk(mic, len(g.cancelled)) {
		cancelled := g.cancelled[:len(part)]
		for i, x := range part {
			cancelled[i] = bounded(x)
		}
		if !g.resting() {
			g.cancel(cancelled)
		}
		if g.mix.value > 0 || g.mix.target > 0 {
			g.lowpass.Process(cancelled, cancelled)
			g.openOnOnset(cancelled)
			for i := range part {
				part[i] = dsp.Lerp(part[i], cancelled[i], g.mix.next())
			}
		}
		if g.gain.value < 1 || g.gain.target < 1 {
			for i := range part {
				part[i] *= g.gain.next()
			}
		}
	}
}

// cancel records the microphone and, if there is an echo, subtracts the prediction of it.
func (g *Guard) cancel(mic []float32) {
	for i, x := range mic {
		if g.echo.present {
			if g.micPhase == 0 {
				g.prediction.push(g.canceller.echo(g.mic.filtered.count + lookAhead))
			}
			mic[i] -= g.prediction.filter(g.phases[g.micPhase])
		}
		g.mic.push(x, g.taps, g.micPhase == 0)
		g.micPhase = g.nextPhase(g.micPhase)
	}
}

func (g *Guard) nextPhase(phase int) int {
	if phase+1 == g.factor {
		return 0
	}
	return phase + 1
}

// openOnOnset opens the gate at once for a sound that leaps above the microphone's
// level and above any echo, for just as long as the spectra need to show it.
func (g *Guard) openOnOnset(cancelled []float32) {
	const (
		leap       = 25   // in power, of a peak over the mean
		echoMargin = 4    // in power
		seconds    = 0.05 // of hold
	)
	if g.gain.target == 1 {
		return
	}
	peak, _ := dsp.Measure(cancelled)
	echo := max(g.echo.returnGain(), g.voice.coupling) * g.peak * g.peak
	if peak*peak > leap*max(g.spectra.micPower, g.spectra.noiseFloor)+echoMargin*echo {
		g.gate.open(seconds)
		g.gain.target = 1
	}
}

// Played tells the guard what goes to the loudspeakers, backing track included.
// dry reports that this holds the dry voice.
func (g *Guard) Played(left, right []float32, dry bool) {
	const inaudible = 1e-5 // amplitude: -100 dBFS
	g.dry = dry
	leftPeak, _ := dsp.Measure(left)
	rightPeak, _ := dsp.Measure(right)
	peak := max(bounded(leftPeak), bounded(rightPeak))
	g.peak = max(g.peak, peak)
	if !g.resting() {
		g.record(left, right)
	}
	g.silentFor = min(g.silentFor+len(left), g.restAfter)
	if peak > inaudible {
		g.silentFor = 0
	}
}

// record takes in the output, and does the work of each hop in three parts, to spread it over the device's blocks.
func (g *Guard) record(left, right []float32) {
	for i := range left {
		due := g.outPhase == 0
		g.outPhase = g.nextPhase(g.outPhase)
		g.out[0].push(bounded(left[i]), g.taps, due)
		g.out[1].push(bounded(right[i]), g.taps, due)
		count := g.out[0].filtered.count
		if !due || count < hop {
			continue
		}
		switch count % hop {
		case 0:
			g.analyse()
			g.decide()
		case hop / 4:
			g.canceller.update(g.voice.activity, g.echo.present)
		case hop * 3 / 4:
			g.canceller.constrainInTurn()
		}
	}
}

// analyse measures the hop that has just ended.
func (g *Guard) analyse() {
	const blockMemory, peakMemory = 0.99, 0.95 // what stays after a hop
	const margin, loudestRoom = 2, 4           // power gains
	c := g.canceller
	c.measure(&g.mic.filtered)
	c.lag = max(int(g.block)+lookAhead, leastLag)
	g.block = max(g.block*blockMemory, 1)
	g.peak = bounded(g.peak * peakMemory)

	var mic [hop]float32
	g.mic.aliased.read(mic[:], c.done*hop-halfTaps)
	for i, x := range &mic {
		g.residual.push(x - c.estimate[i])
	}
	blockLag := int64(c.lag - leastLag)
	g.spectra.update(c.done*hop, blockLag, &g.mic.aliased, &g.residual, &g.out[0].aliased, &g.out[1].aliased)
	g.voice.update(g.spectra)
	g.echo.update(g.spectra, &g.voice, g.dry)
	c.mostGain = min(margin*g.voice.coupling, loudestRoom)
}

// decide sets how the next hop of the microphone is treated.
func (g *Guard) decide() {
	const faint = 1e-6 // power: -60 dBFS
	s, voice := g.spectra, g.voice.inResidual
	if !g.echo.present {
		// The player may well be on headphones, so the slightest sign keeps the gate open.
		voice = g.voice.inMic || !g.gate.micTracksOutput(s) || s.quiet() || s.playedPower < faint
		g.echo.present = !voice && g.gate.micGaveWay(s)
	} else if g.mix.target == 0 {
		g.gate.hold = 0 // the echo has only just been found, so what held the gate open is no evidence
	}
	g.gate.update(s, voice)
	g.gain.target, g.mix.target = float32(dsp.Gain(-g.gate.attenuation)), 0
	if g.echo.present {
		g.mix.target = 1
	}
}
