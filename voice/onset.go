package voice

// onset finds the start of a syllable or a beat, for models that the voice
// strikes: a rise of 6 dB from the quietest moment since the last one.
//
// The level is smoothed, and takes some 15 ms to reach the height of a click, which is too long for a
// beatboxer to wait. So the stroke comes early, at the strength that the level is heading for. If the
// level then peaks far higher, as that of a sung syllable does, a second stroke follows at its peak.
type onset struct {
	strength float64 // for the one control period of a stroke, its level against ordinary singing; otherwise 0
	last     float64 // the level of the period before
	trough   float64 // the lowest level since the last onset
	active   bool    // the level of an onset is still rising
	age      float64 // s since that onset was found
	struck   float64 // the level of its early stroke, or 0 before that
	holdOff  float64 // s until there may be another onset
}

// tick takes the RMS amplitude of a control period, the amplitude that it is heading for, and its length.
func (o *onset) tick(level, coming, seconds float64) {
	const (
		ratio       = 2
		earlyRise   = 0.004 // s of the rise that the early stroke waits for
		longestRise = 0.02  // s
		shortestGap = 0.075 // s: sixteenths at 200 beats a minute
		growth      = 1.1   // the ratio from one period to the next that counts as still rising
		secondRatio = 2     // the least ratio of the peak to the early stroke that earns a second one
	)
	last := o.last
	o.strength, o.last = 0, level
	o.holdOff, o.trough = max(o.holdOff-seconds, 0), min(o.trough, level)
	switch {
	case !o.active:
		o.active = level > ratio*o.trough && o.holdOff == 0
		o.age, o.struck = 0, 0
	case level < last*growth || o.age > longestRise:
		o.trough, o.active, o.holdOff = max(last, level), false, shortestGap
		if o.trough > secondRatio*o.struck {
			o.strike(o.trough)
		}
	default:
		o.age += seconds
		if o.struck == 0 && o.age > earlyRise {
			o.struck = coming
			o.strike(coming)
		}
	}
}

func (o *onset) strike(level float64) {
	const hardest = 2.5
	o.strength = min(level/nominalLevel, hardest)
}
