package session

import (
	"slices"
	"testing"

	"stringphone/presets"
)

func TestFilterAndNeighbours(t *testing.T) {
	c := Catalog{Library: presets.Library{Dir: t.TempDir()}}
	for _, p := range []*presets.Preset{
		{Name: "A", Description: "Über quux", Tags: []string{"Xyzzy"}},
		{Name: "B", Author: "Quux"}, {Name: "C", Tags: []string{"xyzzy"}},
	} {
		if _, err := c.Library.Save(p); err != nil {
			t.Fatal(err)
		}
	}
	c.Reload()
	for filter, want := range map[Filter][]string{
		{Search: "QUUX"}:                    {"a", "b"},
		{Search: "quux über"}:               {"a"},
		{Tag: "xyzzy"}:                      {"a", "c"},
		{Bank: UserBank}:                    {"a", "b", "c"},
		{Bank: FactoryBank, Search: "quux"}: nil,
	} {
		c.SetFilter(filter)
		var got []string
		for _, entry := range c.Shown {
			got = append(got, entry.Name)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%+v shows %q, want %q", filter, got, want)
		}
	}
	c.SetFilter(Filter{Tag: "xyzzy"})
	a := c.Library.Path("a")
	var got string
	for _, origin := range []string{a, "init"} {
		got += Neighbour(c.Shown, origin, 1).Name + Neighbour(c.Shown, origin, -1).Name
	}
	if got != "ccac" {
		t.Errorf("neighbours: %s", got)
	}
}
