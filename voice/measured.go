package voice

import "math"

// measuredMode is a mode of a real object, struck at its edge.
type measuredMode struct {
	ratio float64 // its frequency over that of the note
	decay float64 // T60 in s
	gain  float64
}

// measured makes an object that rings with the modes at a root in Hz. shape gives a mode's
// amplitude at a point from the edge, 0, to the middle, 1, and is 1 at the edge.
func measured(root float64, modes []measuredMode, shape func(ratio, point float64) float64) object {
	o := object{root: root, count: len(modes), points: strikePoints}
	for i, m := range modes {
		o.modes[i] = objectMode{hz: root * m.ratio, decay: m.decay}
		for j := range strikePoints {
			o.modes[i].gains[j] = float32(m.gain * shape(m.ratio, float64(j)/(strikePoints-1)))
		}
	}
	return o
}

// rosewood is the F4 bar of a concert marimba over its tube, after a recording of one.
func rosewood() object {
	const f4 = 349.2282 // Hz
	modes := []measuredMode{
		{1, 3.6, 1},
		{1, 0.2, -0.55},                // the tube takes time to fill, so the note swells
		{2, 1, 0.013}, {3, 0.9, 0.018}, // faint harmonics of the first mode
		{4.008, 0.62, 0.9}, {9.11, 0.15, 1.1}, {13.7, 0.2, 0.03}, {19.5, 0.08, 0.02}, {27, 0.08, 0.015},
	}
	// The tube and the harmonics follow the first of the bar's modes.
	beam := bar([]float64{1, 4.008, 9.11, 13.7, 19.5, 27})
	return measured(f4, modes, func(ratio, point float64) float64 {
		own := beam[0]
		for _, s := range beam {
			if s.ratio == ratio {
				own = s
			}
		}
		return own.at(point) / own.at(0)
	})
}

// carillon is a tuned bell with its clang: a crowd of high modes that are as strong as the
// hum at first, and gone in a second or two. The modes up to the nominal have the founders'
// ratios. The strengths and decays of those above follow a recording of a tubular bell on G4.
func carillon() object {
	const g4 = 391.9954 // Hz
	modes := []measuredMode{
		// The hum, prime, minor third, fifth and nominal. Most are split in two, and beat.
		{0.5, 18, 0.3}, {0.5016, 16, 0.08}, {1, 12, 0.42}, {1.0027, 11, 0.14}, {1.2, 10, 0.45}, {1.2019, 9, 0.12},
		{1.5, 4, 0.15}, {2, 9, 0.8}, {2.0033, 7, 0.25},
		// The modes of the rim, which are the strongest.
		{3, 5, 0.7}, {3.006, 4, 0.22}, {4.1, 3, 0.9}, {4.109, 2.4, 0.3}, {5.4, 2.2, 0.65}, {6.8, 1.6, 0.65},
		{8.2, 1.3, 0.7}, {9.7, 1.1, 0.65}, {11.2, 0.85, 0.45}, {12.8, 0.65, 0.3}, {14.4, 0.5, 0.25}, {16.1, 0.45, 0.16},
		// The modes of the waist lie between them.
		{2.5, 2.5, 0.25}, {2.67, 2.2, 0.25}, {3.36, 1.4, 0.18}, {3.77, 1.2, 0.22}, {4.73, 0.9, 0.25},
		{6.03, 0.7, 0.25}, {7.44, 0.7, 0.25}, {8.71, 0.9, 0.2}, {10.35, 0.5, 0.2}, {18.9, 0.4, 0.1}, {22.7, 0.35, 0.1},
	}
	return measured(g4, modes, func(ratio, point float64) float64 {
		// Up the waist, the higher modes have nodes, and are weaker.
		return math.Cos(point*ratio) / (1 + point*ratio/4)
	})
}
