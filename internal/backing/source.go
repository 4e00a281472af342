package backing

import "stringphone/internal/backing/setfile"

// source is all that decides how a file is analysed.
type source struct {
	file, table string
	bpm, offset float64
	beats       int
	pinned      bool
	strictness  float64
	holds       bool // it is the holding loop
}

func sourceOf(r setfile.Recording) source {
	return source{file: r.File, bpm: r.BPM, offset: r.Offset, beats: r.Beats, pinned: r.Pinned, strictness: setfile.DefaultStrictness}
}

func songSource(s setfile.Song) source {
	src := sourceOf(s.Recording)
	src.table, src.strictness = s.Table, s.Strictness
	return src
}

func holdSource(h setfile.Hold) source {
	src := sourceOf(h.Recording)
	src.holds = true
	return src
}
