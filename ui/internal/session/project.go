package session

import (
	"slices"

	"stringphone/presets"
)

// Adopt changes to the sound of a DAW's project, and forgets the history. The sound's origin is the preset of the same
// name among entries, if there is one; the player's own come last, and win.
func (d *Document) Adopt(p *presets.Preset, entries []presets.Entry) {
	next := version{preset: p}
	for _, entry := range slices.Backward(entries) {
		if entry.Preset != nil && entry.Preset.Name == p.Name && (next.saved == nil || entry.Preset.Equal(p)) {
			next.origin, next.saved = Origin(entry), entry.Preset
		}
	}
	d.past, d.future, d.gesture = nil, nil, ""
	d.setVersion(next)
	d.play()
}
