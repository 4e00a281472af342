package presets

import (
	"slices"
	"strings"
	"testing"
)

// These tests hold the factory bank to the rules that can be read from its files. Those that need
// sound are in internal/engine/bank_test.go.

// bank returns the factory presets without init, which is a blank to start from.
func bank(t *testing.T) []Entry {
	t.Helper()
	entries, problems := Library{}.List()
	if problems != nil {
		t.Fatal(problems)
	}
	return slices.DeleteFunc(entries, func(e Entry) bool { return e.Name == "init" })
}

func TestInitIsTheDefaults(t *testing.T) {
	entry, err := Library{}.Open("INIT")
	if err != nil || entry.Preset.values != nil || entry.Preset.Routes != nil {
		t.Errorf("init must be the defaults, with no routes: %v", err)
	}
}

func TestTheBankShowsEveryModelAndEffect(t *testing.T) {
	entries := bank(t)
	if len(entries) < 64 {
		t.Errorf("there are %d presets", len(entries))
	}
	expect := func(least int, what string, has func(*Preset) bool) {
		found := slices.DeleteFunc(slices.Clone(entries), func(e Entry) bool { return !has(e.Preset) })
		if len(found) < least {
			t.Errorf("%d presets have %s, want at least %d", len(found), what, least)
		}
	}
	for _, model := range table[indexByID["model"]].Choices {
		expect(2, "the voice playing "+model, func(p *Preset) bool {
			return p.Model() == model && slices.Contains(p.Tags, "voice")
		})
	}
	for _, id := range strings.Fields("keys.follow keys.chord keys.latch arp.mode filter.mode eq.high chorus.mix " +
		"delay.mix space.mode lfo1.sync") {
		expect(3, id, func(p *Preset) bool { return p.Get(id) != 0 })
	}
	for _, tag := range strings.Fields("vocoder choir harmonizer beatbox bass lead pad") {
		expect(3, "the tag "+tag, func(p *Preset) bool { return slices.Contains(p.Tags, tag) })
	}
}

func TestFactoryPresetsSayWhatTheyAre(t *testing.T) {
	const longest = 104 // characters of a description, which then fits a line of 120 in its file
	tagOf := map[string]string{
		"keys.follow": "follow", "keys.latch": "latch", "keys.mode": "mono", "arp.mode": "arpeggio",
		"space.mode": "binaural",
	}
	for _, e := range bank(t) {
		p := e.Preset
		if e.Warnings != nil {
			t.Errorf("%s: %v", e.Name, e.Warnings)
		}
		if strings.ReplaceAll(strings.ToLower(p.Name), " ", "-") != e.Name {
			t.Errorf("%s is called %q", e.Name, p.Name)
		}
		if !strings.HasSuffix(p.Description, ".") || len(p.Description) > longest {
			t.Errorf("%s needs one line on how to play it, and has %q", e.Name, p.Description)
		}
		if len(p.Tags) < 2 || p.Tags[0] != "voice" && p.Tags[0] != "keys" {
			t.Errorf("%s has the tags %q; want voice or keys, and then more", e.Name, p.Tags)
		}
		for id, tag := range tagOf {
			if on := p.Get(id) != 0; on != slices.Contains(p.Tags, tag) {
				t.Errorf("%s must have the tag %s if and only if it sets %s", e.Name, tag, id)
			}
		}
	}
}

func TestFactoryMacrosAreNamedAndOpenAsVoiced(t *testing.T) {
	const longest = 10 // characters of a name, which then fits under its dial
	for _, e := range bank(t) {
		p := e.Preset
		for i, id := range macroIDs {
			name := p.MacroNames[i]
			if name == "" || len(name) > longest || slices.Index(p.MacroNames[:], name) != i {
				t.Errorf("%s: %s needs a short name of its own, and has %q", e.Name, id, name)
			}
		}
		for _, r := range p.Routes {
			if slices.Contains(macroIDs[:], r.Source) && r.Centre != p.Get(r.Source) {
				t.Errorf("%s: the route from %s to %s is not centred on the macro's value", e.Name, r.Source, r.Target)
			}
			if !table[indexByID[r.Target]].AppliesTo(p.Model()) {
				t.Errorf("%s routes to %s, which its model does not have", e.Name, r.Target)
			}
		}
	}
}

// Without the guard, a breath lends its treble to whatever still rings.
func TestFactoryPresetsThatKeepAVowelGuardIt(t *testing.T) {
	for _, e := range bank(t) {
		if e.Preset.Get("formant.hold") > 0 && e.Preset.Get("formant.guard") == 0 {
			t.Errorf("%s has formant.hold, but no formant.guard", e.Name)
		}
	}
}
