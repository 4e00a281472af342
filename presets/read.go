package presets

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"stringphone/internal/file/textfile"
	"stringphone/internal/file/tomldoc"
	"stringphone/internal/tuning"
)

const (
	format   = 1 // the version of the file
	maxBytes = 1 << 20
)

// Load reads a preset file, in whatever encoding an editor saved it. Each
// warning names a key that is not understood, which saving will keep, or an
// encoding that had to be guessed. A preset without a name takes the file's.
func Load(path string) (p *Preset, warnings []string, err error) {
	data, err := textfile.ReadBytes(path, maxBytes)
	if err != nil {
		return nil, nil, err
	}
	p, warnings, err = Parse(path, data)
	if err == nil && p.Name == "" {
		p.Name = stem(path)
	}
	return p, warnings, err
}

// Parse is Load for a file's content. name stands for the file in messages.
func Parse(name string, data []byte) (p *Preset, warnings []string, err error) {
	if len(data) > maxBytes {
		return nil, nil, fmt.Errorf("%s: over the limit of %d KiB for a preset", name, maxBytes>>10)
	}
	doc, warnings, err := tomldoc.Open(name, data, format)
	if err != nil {
		return nil, nil, err
	}
	r := reader{p: &Preset{}, seen: map[string]bool{}, warnings: warnings}
	for _, entry := range doc.Items {
		r.entry(entry)
	}
	if r.err == nil && len(r.seen) == 0 {
		r.err = fmt.Errorf("%s: this is not a preset: it has no format line and no parameter", name)
	}
	if r.err != nil {
		return nil, nil, r.err
	}
	r.p.comments = doc.Comments(string(r.p.Marshal()))
	return r.p, slices.Concat(doc.Warnings(), r.warnings, tuning.Warnings(name+": tuning.scale", r.p.Tuning.Scale)), nil
}

// reader fills a preset from a document, and keeps the first error.
type reader struct {
	p        *Preset
	seen     map[string]bool
	warnings []string
	err      error
}

// record keeps err if it is the first error.
func (r *reader) record(err error) {
	if r.err == nil {
		r.err = err
	}
}

// recordAt is record for an error that lacks its file and line.
func (r *reader) recordAt(v *tomldoc.Value, err error) {
	if err != nil {
		r.record(v.Wrap(err))
	}
}

// refuseRepeat refuses a key that came before in another case, which TOML allows.
func (r *reader) refuseRepeat(seen map[string]bool, v *tomldoc.Value, id string) {
	if seen[id] {
		r.recordAt(v, fmt.Errorf("%s is given twice", id))
	}
	seen[id] = true
}

func (r *reader) text(v *tomldoc.Value) string {
	r.record(v.Want(tomldoc.String))
	return v.Text
}

func (r *reader) number(v *tomldoc.Value, low, high float64) float64 {
	x, err := v.Float(low, high)
	r.record(err)
	return x
}

func (r *reader) items(v *tomldoc.Value, kind tomldoc.Kind) []*tomldoc.Value {
	if err := v.Want(kind); err != nil {
		r.record(err)
		return nil
	}
	return v.Items
}

func (r *reader) list(v *tomldoc.Value, limit int) []*tomldoc.Value {
	if len(v.Items) > limit {
		r.recordAt(v, fmt.Errorf("%s has %d entries; the limit is %d", v.Key, len(v.Items), limit))
		return nil
	}
	return r.items(v, tomldoc.Array)
}

func (r *reader) entry(v *tomldoc.Value) {
	key := strings.ToLower(v.Key)
	switch key {
	case "format":
	case "name":
		r.p.Name = r.text(v)
	case "author":
		r.p.Author = r.text(v)
	case "description":
		r.p.Description = r.text(v)
	case "tags":
		for _, tag := range r.items(v, tomldoc.Array) {
			r.p.Tags = append(r.p.Tags, r.text(tag))
		}
	case "route":
		for _, item := range r.list(v, maxRoutes) {
			r.p.Routes = append(r.p.Routes, r.route(item))
		}
	case "object":
		r.object(v)
	case "tuning":
		r.tuning(v)
	default:
		r.section(key, v)
		return
	}
	r.refuseRepeat(r.seen, v, key)
}

// section reads a table of parameters, or one that stands at the top level.
func (r *reader) section(key string, v *tomldoc.Value) {
	if !isSection(key) {
		r.param("", v)
		return
	}
	for _, item := range r.items(v, tomldoc.Table) {
		r.param(key, item)
	}
}

func isSection(key string) bool {
	for _, p := range table {
		if strings.HasPrefix(p.ID, key+".") {
			return true
		}
	}
	return false
}

func (r *reader) param(section string, v *tomldoc.Value) {
	id := strings.TrimPrefix(section+"."+strings.ToLower(v.Key), ".")
	if macro := slices.Index(macroNameKeys[:], id); macro >= 0 {
		r.refuseRepeat(r.seen, v, id)
		r.p.MacroNames[macro] = strings.TrimSpace(r.text(v))
		return
	}
	i, known := indexByID[id]
	if !known {
		if v.Kind == tomldoc.Table && len(v.Items) > 0 {
			id += "." + v.Items[0].Key
		}
		r.keepUnknown(section, v, func() error { return unknownParam(id, macroNameKeys[:]...) })
		return
	}
	r.refuseRepeat(r.seen, v, id)
	if table[i].Choices == nil { // A choice such as "8" belongs in quotes, so it must not be read as a number.
		if x, err := v.Float(math.Inf(-1), math.Inf(1)); err == nil {
			r.recordAt(v, r.p.Set(id, x))
			return
		}
	}
	if v.Kind == tomldoc.String {
		r.recordAt(v, r.p.SetText(id, v.Text))
	} else {
		r.recordAt(v, r.p.SetText(id, v.String()))
	}
}

// keepUnknown stores an unknown key of a section.
func (r *reader) keepUnknown(section string, v *tomldoc.Value, why func() error) {
	r.p.unknown = append(r.p.unknown, unknownKey{section, r.warnUnknown(v, why)})
}

// warnUnknown warns of an unknown key and returns it as a line of TOML. Finding the
// nearest name is slow, so why is asked for the first few keys only.
func (r *reader) warnUnknown(v *tomldoc.Value, why func() error) string {
	const maxWarnings = 20
	if n := len(r.warnings); n < maxWarnings {
		r.warnings = append(r.warnings, v.Wrap(why()).Error())
	} else if n == maxWarnings {
		r.warnings = append(r.warnings, v.Wrap(errors.New("more unknown keys follow")).Error())
	}
	return v.Pair()
}
