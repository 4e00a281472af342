package presets

import (
	"fmt"
	"slices"
	"strings"

	"stringphone/internal/file/atomicfile"
	"stringphone/internal/file/tomldoc"
)

// Save writes the preset to a temporary file and renames it to path. It
// refuses a preset that Load would not read back.
func (p *Preset) Save(path string) error {
	data := []byte(p.Text())
	if _, _, err := Parse(path, data); err != nil {
		return fmt.Errorf("not saved: %w", err)
	}
	return atomicfile.Write(path, data)
}

// Text returns what Save writes: Marshal, with the comments of the file that the preset was read from.
func (p *Preset) Text() string { return p.comments.Apply(string(p.Marshal())) }

// Marshal returns the preset file. It lists every parameter of the chosen
// model, and those of other models that are not at their defaults. Unknown keys
// of the file that it was read from are kept, and comments are not.
func (p *Preset) Marshal() []byte {
	w := writer{lines: map[string][]string{}}
	w.add("", fmt.Sprintf("format = %d", format))
	w.add("", "name = "+tomldoc.Quote(p.Name))
	w.add("", "author = "+tomldoc.Quote(p.Author))
	w.add("", "description = "+tomldoc.Quote(p.Description))
	w.add("", "tags = "+list(p.Tags, tomldoc.Quote))
	for _, param := range table {
		if value := p.Get(param.ID); param.AppliesTo(p.Model()) || value != param.Default {
			w.param(param, value)
		}
	}
	for i, name := range p.MacroNames {
		if section, key, _ := strings.Cut(macroNameKeys[i], "."); name != "" {
			w.add(section, key+" = "+tomldoc.Quote(name))
		}
	}
	if p.Tuning.Scale != "" {
		w.add("tuning", "scale = "+tomldoc.QuoteLines(p.Tuning.Scale))
	}
	if p.Tuning.Keymap != "" {
		w.add("tuning", "keymap = "+tomldoc.QuoteLines(p.Tuning.Keymap))
	}
	w.object(p.Object)
	for _, key := range p.unknown {
		w.add(key.section, key.line)
	}
	text := w.String()
	for _, r := range p.Routes {
		text += r.table()
	}
	return []byte(text)
}

// table returns the route's table in a preset file. Centre, side and via are left out at their defaults.
func (r Route) table() string {
	text := fmt.Sprintf("\n[[route]]\nsource = %s\ntarget = %s\ndepth = %s\nsmoothing = %s  # s\n",
		tomldoc.Quote(r.Source), tomldoc.Quote(r.Target), tomldoc.Float(r.Depth), tomldoc.Float(r.Smoothing))
	if r.Centre != 0 {
		text += "centre = " + tomldoc.Float(r.Centre) + "\n"
	}
	if r.Side != BothSides {
		text += "side = " + tomldoc.Quote(r.Side.String()) + "\n"
	}
	if r.Via != "" {
		text += "via = " + tomldoc.Quote(r.Via) + "\n"
	}
	return text + r.unknown
}

// writer gathers lines under their sections, in the order first used.
type writer struct {
	sections []string
	lines    map[string][]string
}

func (w *writer) add(section, line string) {
	if !slices.Contains(w.sections, section) {
		w.sections = append(w.sections, section)
	}
	w.lines[section] = append(w.lines[section], line)
}

func (w *writer) param(param Param, value float64) {
	text := param.Format(value)
	if param.Choices != nil {
		text = tomldoc.Quote(text)
	} else if param.Unit != "" {
		text += "  # " + param.Unit
	}
	section, key, dotted := strings.Cut(param.ID, ".")
	if !dotted {
		section, key = "", param.ID
	}
	w.add(section, key+" = "+text)
}

func (w *writer) object(o Object) {
	if len(o.Modes) == 0 {
		return
	}
	w.add("object", fmt.Sprintf("root = %d  # the key that plays it at its own pitch", o.Root))
	w.add("object", "modes = [  # Hz, T60 in s, and a gain for each strike point")
	for _, m := range o.Modes {
		w.add("object", fmt.Sprintf("  {frequency = %s, decay = %s, gains = %s%s},",
			tomldoc.Float(m.Frequency), tomldoc.Float(m.Decay), list(m.Gains, tomldoc.Float), m.unknown))
	}
	w.add("object", "]")
}

func (w *writer) String() string {
	var b strings.Builder
	for _, section := range w.sections {
		if section != "" {
			b.WriteString("\n[" + section + "]\n")
		}
		b.WriteString(strings.Join(w.lines[section], "\n") + "\n")
	}
	return b.String()
}

func list[T string | float64](items []T, write func(T) string) string {
	parts := make([]string, len(items))
	for i, item := range items {
		parts[i] = write(item)
	}
	return "[" + strings.Join(parts, ", ") + "]"
}
