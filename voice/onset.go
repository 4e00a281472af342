package voice

// onset finds the start of a syllable or a beat, for models that the voice
// strikes: a rise of 6 dB from the quietest moment since the last one. It waits
// for the level to peak, so that it knows how hard.
type onset struct {
	strength float64 // for the one control period of an onset, its level against ordinary singing; otherwise 0
	trough   float64 // the lowest level since the last onset
	peak     float64 // of an onset that is still rising
	rising   float64 // s for which it has been rising
	holdOff  float64 // s until there may be another
}

// tick takes the RMS amplitude of a control period, and its length.
func (o *onset) tick(level, seconds float64) {
	const (
		ratio       = 2
		longestRise = 0.02  // s
		shortestGap = 0.075 // s: sixteenths at 200 beats a minute
		growth      = 1.1   // the ratio from one period to the next that counts as still rising
		hardest     = 2.5
	)
	o.strength, o.holdOff, o.trough = 0, max(o.holdOff-seconds, 0), min(o.trough, level)
	switch {
	case o.peak > 0 && (level < o.peak*growth || o.rising > longestRise):
		o.trough, o.peak, o.holdOff = max(o.peak, level), 0, shortestGap
		o.strength = min(o.trough/nominalLevel, hardest)
	case o.peak > 0:
		o.peak, o.rising = level, o.rising+seconds
	case level > ratio*o.trough && o.holdOff == 0:
		o.peak, o.rising = level, 0
	}
}
