// Package howl keeps a loudspeaker from driving the instrument through its own
// microphone. A canceller learns the room and subtracts the echo. A judge lets
// it act only once there is proof of an echo, keeps it from learning the voice,
// and turns down what it misses.
package howl

import "math"

// Time constants in seconds.
const (
	gainGlide  = 0.003
	mixGlide   = 0.01
	meterGlide = 0.1
)

// glide is a value on its way to a target.
type glide struct{ value, target, share float64 }

func (g *glide) next() float64 {
	g.value += g.share * (g.target - g.value)
	return g.value
}

// Guard sits on both sides of the engine. All its methods belong to the audio
// thread, and none allocates. For each block call Clean, then the engine, then
// Played, all with the same length, which may change from block to block.
type Guard struct {
	judge
	factor             int // of the device's rate over the working rate
	taps               []float32
	phases             [][]float32
	micPhase, outPhase int // from 0 to factor
	mic                signal
	out                [speakers]signal
	echo               delayLine // as predicted, at the working rate
	block              float64   // the longest recent one, at the working rate
	echoShare, gain    glide
	before, after      glide // power of the microphone
}

// New makes a guard for a sample rate in Hz.
func New(rate int) *Guard {
	factor := max(1, int(math.Round(float64(rate)/workRate)))
	settled := func(value, seconds float64) glide { return glide{value, value, 1 / (seconds * float64(rate))} }
	taps := lowPass(factor)
	g := &Guard{
		factor: factor, taps: taps, phases: interpolators(taps, factor), echo: newDelayLine(lookAhead),
		echoShare: settled(0, mixGlide), gain: settled(1, gainGlide),
		before: settled(audible, meterGlide), after: settled(audible, meterGlide),
	}
	for _, s := range []*signal{&g.mic, &g.out[0], &g.out[1]} {
		s.line = newDelayLine(len(g.taps))
	}
	g.canceller, g.listener = newCanceller(&g.out[0].filtered, &g.out[1].filtered), newListener()
	return g
}

// Clean takes the loudspeakers' sound out of mic, in place and with no delay.
func (g *Guard) Clean(mic []float32) {
	g.block = max(g.block, float64(len(mic))/float64(g.factor))
	for i, raw := range mic {
		x, echo, gain := bounded(raw), g.nextEcho(), float32(g.gain.next())
		g.mic.line.push(x)
		if g.micPhase == 0 {
			g.mic.filtered.push(g.mic.line.filter(g.taps))
			g.mic.folded.push(x - echo)
		}
		if g.micPhase++; g.micPhase == g.factor {
			g.micPhase = 0
		}
		mic[i] = (raw - echo) * gain
		y := (x - echo) * gain
		g.before.target, g.after.target = float64(x*x)+audible, float64(y*y)+audible
		g.before.next()
		g.after.next()
	}
}

// nextEcho returns what to subtract from the next sample of the microphone.
func (g *Guard) nextEcho() float32 {
	if !g.proved {
		return 0
	}
	if g.micPhase == 0 {
		g.echo.push(g.canceller.echo(g.mic.filtered.count + lookAhead))
	}
	return float32(g.echoShare.next()) * g.echo.filter(g.phases[g.micPhase])
}

// Played tells the guard what goes to the loudspeakers, backing track included.
func (g *Guard) Played(left, right []float32) {
	for i := range left {
		for s, raw := range [speakers]float32{left[i], right[i]} {
			x, out := bounded(raw), &g.out[s]
			out.line.push(x)
			if g.outPhase == 0 {
				out.filtered.push(out.line.filter(g.taps))
				out.folded.push(x)
			}
		}
		if count := g.out[0].filtered.count; g.outPhase == 0 && count >= hop {
			switch count % hop { // spreads the cost over the device's blocks
			case 0:
				g.endHop()
			case hop / 4:
				g.canceller.correct()
			case hop * 3 / 4:
				g.canceller.trimInTurn()
			}
		}
		if g.outPhase++; g.outPhase == g.factor {
			g.outPhase = 0
		}
	}
}

// endHop weighs a hop, and decides how to treat the next.
func (g *Guard) endHop() {
	const blockMemory = 0.99 // a hop: about a second
	e := g.canceller.measure(&g.mic.filtered)
	g.canceller.lag = max(int(g.block)+lookAhead, leastLag)
	g.block = max(g.block*blockMemory, 1)
	g.listener.hear(&g.mic.folded, [speakers]*history{&g.out[0].folded, &g.out[1].folded}, g.canceller.done*hop)
	g.step(e)
	g.echoShare.target, g.gain.target = max(g.mix(), tinyPower), math.Pow(10, -g.duck()/20)
}

// Reduction is how much the guard is taking from the microphone, in dB, 0 or more.
func (g *Guard) Reduction() float32 { return float32(max(0, decibels(g.before.value/g.after.value))) }
