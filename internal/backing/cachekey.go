package backing

import "stringphone/internal/backing/setfile"

// cacheKey is a file and all the options that affect its analysis.
type cacheKey struct {
	file, table string
	bpm, offset float64
	beats       int
	pinned      bool
	strictness  float64
	isHoldLoop  bool
}

func recordingKey(r setfile.Recording) cacheKey {
	return cacheKey{
		file: r.File, bpm: r.BPM, offset: r.Offset, beats: r.Beats, pinned: r.Pinned,
		strictness: setfile.DefaultStrictness,
	}
}

func songKey(s setfile.Song) cacheKey {
	key := recordingKey(s.Recording)
	key.table, key.strictness = s.Table, s.Strictness
	return key
}

func holdKey(h setfile.Hold) cacheKey {
	key := recordingKey(h.Recording)
	key.isHoldLoop = true
	return key
}
