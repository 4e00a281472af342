package backing

import "stringphone/internal/backing/setfile"

// cacheKey is a file and all the options that affect its analysis.
type cacheKey struct {
	setfile.Recording
	table      string
	strictness float64
	isSample   bool // if it is short, it is taken to be trimmed to whole bars
}

func recordingKey(r setfile.Recording, isSample bool) cacheKey {
	r.Checksum, r.Gain = "", 0
	return cacheKey{Recording: r, strictness: setfile.DefaultStrictness, isSample: isSample}
}

func songKey(s setfile.Song) cacheKey {
	key := recordingKey(s.Recording, false)
	key.table, key.strictness = s.Table, s.Strictness
	return key
}
