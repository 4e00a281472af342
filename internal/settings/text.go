package settings

import (
	"fmt"
	"slices"
	"strings"

	"stringphone/internal/command"
	"stringphone/internal/file/textfile"
	"stringphone/internal/file/tomldoc"
	"stringphone/presets"
)

// maxWarnings keeps a file full of unknown keys from flooding the user.
const maxWarnings = 20

// Marshal returns the content of the settings file.
func (s Settings) Marshal() []byte {
	out := fmt.Appendf(nil, "# StringPhone's settings for this machine.\nformat = %d\n", format)
	for _, section := range s.sections() {
		if section.name != "" {
			out = fmt.Appendf(out, "\n[%s]\n", section.name)
		}
		for _, k := range section.keys {
			out = append(out, k.name+" = "+k.text...)
			if k.comment != "" {
				out = append(out, "  # "+k.comment...)
			}
			out = append(out, '\n')
		}
		for _, line := range s.unknown[section.name] {
			out = append(out, line+"\n"...)
		}
	}
	return out
}

type reader struct {
	settings Settings
	warnings []string
}

func (r *reader) document(root *tomldoc.Value) error {
	sections := r.settings.sections()
	top := []key{{name: "format", read: func(*tomldoc.Value) error { return nil }}}
	for _, section := range sections[1:] {
		top = append(top, key{name: section.name, read: func(v *tomldoc.Value) error { return r.table(v, section) }})
	}
	if err := r.table(root, section{keys: append(top, sections[0].keys...)}); err != nil {
		return err
	}
	r.settings.Audio.API = strings.ToLower(r.settings.Audio.API)
	r.settings.Audio.Input = Name(r.settings.Audio.Input)
	for i, b := range r.settings.MIDI.Bindings {
		r.checkBinding(b, root.Get("midi").Get("bindings").Items[i])
	}
	return nil
}

// checkBinding warns of what has no effect in a binding that was read from v.
func (r *reader) checkBinding(b Binding, v *tomldoc.Value) {
	if err := b.checkTarget(); err != nil {
		r.warn(v.Wrap(fmt.Errorf("a binding does nothing: %w", err)))
	}
	unknown, _ := readKeys(v.Items, b.keys()) // it has been read without error before
	for _, item := range unknown {
		r.warnUnknown(item, b.keys())
	}
}

func (b Binding) checkTarget() error {
	targets := []string{Master}
	for _, param := range presets.Params() {
		targets = append(targets, param.ID)
	}
	if slices.Contains(targets, b.Target) {
		if b.Sender != Controller {
			return fmt.Errorf("only a controller can move %s", b.Target)
		}
		return nil
	}
	for _, action := range command.Actions {
		targets = append(targets, action.Name)
	}
	if slices.Contains(targets, b.Target) {
		return nil
	}
	return fmt.Errorf("unknown parameter or action %q; did you mean %s?", b.Target, textfile.Nearest(b.Target, targets))
}

func (r *reader) table(v *tomldoc.Value, s section) error {
	if err := v.Want(tomldoc.Table); err != nil {
		return err
	}
	unknown, err := readKeys(v.Items, s.keys)
	for _, item := range unknown {
		if r.settings.unknown == nil {
			r.settings.unknown = map[string][]string{}
		}
		r.settings.unknown[s.name] = append(r.settings.unknown[s.name], item.Pair())
		r.warnUnknown(item, s.keys)
	}
	return err
}

func (r *reader) warnUnknown(item *tomldoc.Value, known []key) {
	names := make([]string, len(known))
	for i, k := range known {
		names[i] = k.name
	}
	r.warn(item.Wrap(fmt.Errorf("unknown setting %q; did you mean %s?", item.Key, textfile.Nearest(item.Key, names))))
}

func (r *reader) warn(err error) {
	if len(r.warnings) < maxWarnings {
		r.warnings = append(r.warnings, err.Error())
	}
}

// readKeys reads a table's entries, in any case, and returns those it does not know.
func readKeys(items []*tomldoc.Value, keys []key) (unknown []*tomldoc.Value, err error) {
	seen := make([]bool, len(keys))
	for _, item := range items {
		i := slices.IndexFunc(keys, func(k key) bool { return strings.EqualFold(k.name, item.Key) })
		if i < 0 {
			unknown = append(unknown, item)
			continue
		}
		if seen[i] {
			return nil, item.Wrap(fmt.Errorf("%s is set twice; remove one", keys[i].name))
		}
		seen[i] = true
		if err := keys[i].read(item); err != nil {
			return nil, err
		}
	}
	return unknown, nil
}
