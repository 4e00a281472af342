package presets

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"stringphone/internal/file/textfile"
	"stringphone/internal/file/tomldoc"
)

// entries returns a table's entries, and refuses a key that comes twice.
func (r *reader) entries(v *tomldoc.Value) []*tomldoc.Value {
	seen := map[string]bool{}
	items := r.items(v, tomldoc.Table)
	for _, item := range items {
		r.refuseRepeat(seen, item, strings.ToLower(item.Key))
	}
	return items
}

func notAmong(v *tomldoc.Value, keys ...string) func() error {
	return func() error {
		return fmt.Errorf("unknown key %q; did you mean %s?", v.Key, textfile.Nearest(v.Key, keys))
	}
}

func (r *reader) route(v *tomldoc.Value) Route {
	route := Route{Depth: 1}
	for _, item := range r.entries(v) {
		switch strings.ToLower(item.Key) {
		case "source":
			route.Source = r.word(item)
		case "target":
			route.Target = r.word(item)
		case "depth":
			route.Depth = r.number(item, -1, 1)
		case "smoothing":
			route.Smoothing = r.number(item, 0, maxRouteSmoothing)
		case "centre":
			route.Centre = r.number(item, 0, 1)
		case "side":
			route.Side = r.side(item)
		case "via":
			route.Via = r.word(item)
		default:
			why := notAmong(item, "source", "target", "depth", "smoothing", "centre", "side", "via")
			route.unknown += r.warnUnknown(item, why) + "\n"
		}
	}
	r.recordAt(v, route.check())
	return route
}

// word reads a name, in any case.
func (r *reader) word(v *tomldoc.Value) string { return strings.ToLower(strings.TrimSpace(r.text(v))) }

func (r *reader) side(v *tomldoc.Value) Side {
	side := slices.Index(sideNames, r.word(v))
	if side < 0 {
		r.recordAt(v, fmt.Errorf("a route has no side %q: use one of %s", v.Text, strings.Join(sideNames, ", ")))
	}
	return Side(side)
}

func (r *reader) object(v *tomldoc.Value) {
	const middleC = 60
	r.p.Object.Root = middleC
	for _, item := range r.entries(v) {
		switch strings.ToLower(item.Key) {
		case "root":
			root := r.number(item, 0, maxKey)
			if root != math.Trunc(root) {
				r.recordAt(item, fmt.Errorf("root = %g must be a whole number", root))
			}
			r.p.Object.Root = int(root)
		case "modes":
			for _, mode := range r.list(item, maxModes) {
				r.p.Object.Modes = append(r.p.Object.Modes, r.mode(mode))
			}
		default:
			r.keepUnknown("object", item, notAmong(item, "root", "modes"))
		}
	}
	r.recordAt(v, r.p.Object.check())
}

func (r *reader) mode(v *tomldoc.Value) Mode {
	var mode Mode
	for _, item := range r.entries(v) {
		switch strings.ToLower(item.Key) {
		case "frequency":
			mode.Frequency = r.number(item, minModeHz, maxModeHz)
		case "decay":
			mode.Decay = r.number(item, minModeDecay, maxModeDecay)
		case "gains":
			for _, gain := range r.list(item, maxPoints) {
				mode.Gains = append(mode.Gains, r.number(gain, -maxModeGain, maxModeGain))
			}
		default:
			mode.unknown += ", " + r.warnUnknown(item, notAmong(item, "frequency", "decay", "gains"))
		}
	}
	r.recordAt(v, mode.check())
	return mode
}

func (r *reader) tuning(v *tomldoc.Value) {
	for _, item := range r.entries(v) {
		switch strings.ToLower(item.Key) {
		case "scale":
			r.p.Tuning.Scale = r.text(item)
		case "keymap":
			r.p.Tuning.Keymap = r.text(item)
		default:
			r.keepUnknown("tuning", item, notAmong(item, "scale", "keymap"))
		}
	}
	r.recordAt(v, r.p.Tuning.check())
}
