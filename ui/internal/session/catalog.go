package session

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"stringphone/presets"
)

// Bank is a part of the library.
type Bank int

// The banks.
const (
	AllBanks Bank = iota
	FactoryBank
	UserBank
)

// Filter narrows the library. The zero value lets everything through.
type Filter struct {
	Search string // every word must occur in the name, author, description, tags or model
	Tag    string
	Bank   Bank
}

// Catalog is the library as the Presets page shows it.
type Catalog struct {
	Library  presets.Library
	Problems []error         // one for each file that could not be read
	Shown    []presets.Entry // those that pass the filter
	Tags     []string        // the commonest first

	entries []presets.Entry
	filter  Filter
}

// Reload reads the library afresh.
func (c *Catalog) Reload() {
	c.entries, c.Problems = c.Library.List()
	uses := map[string]int{}
	for _, entry := range c.entries {
		for _, tag := range entry.Preset.Tags {
			uses[strings.ToLower(tag)]++
		}
	}
	commonestFirst := func(a, b string) int { return cmp.Or(uses[b]-uses[a], cmp.Compare(a, b)) }
	c.Tags = slices.SortedFunc(maps.Keys(uses), commonestFirst)
	if uses[c.filter.Tag] == 0 {
		c.filter.Tag = ""
	}
	c.SetFilter(c.filter)
}

// Filter returns the present filter.
func (c *Catalog) Filter() Filter { return c.filter }

// SetFilter chooses the entries that are Shown.
func (c *Catalog) SetFilter(f Filter) {
	c.filter = f
	c.Shown = slices.DeleteFunc(slices.Clone(c.entries), func(e presets.Entry) bool { return !f.passes(e) })
}

func (f Filter) passes(entry presets.Entry) bool {
	p := entry.Preset
	if f.Bank != AllBanks && (f.Bank == FactoryBank) != (entry.Path == "") {
		return false
	}
	if f.Tag != "" && !slices.ContainsFunc(p.Tags, func(tag string) bool { return strings.EqualFold(tag, f.Tag) }) {
		return false
	}
	fields := append([]string{entry.Name, p.Name, p.Author, p.Description, p.Model()}, p.Tags...)
	text := strings.ToLower(strings.Join(fields, " "))
	missing := func(word string) bool { return !strings.Contains(text, word) }
	return !slices.ContainsFunc(strings.Fields(strings.ToLower(f.Search)), missing)
}

// Index returns the place in Shown of the entry with this origin, or -1.
func (c *Catalog) Index(origin string) int { return indexOf(c.Shown, origin) }

func indexOf(entries []presets.Entry, origin string) int {
	return slices.IndexFunc(entries, func(e presets.Entry) bool { return Origin(e) == origin })
}

// Find returns the library's entry with this origin or name, whatever the filter.
func (c *Catalog) Find(origin string) (presets.Entry, bool) {
	for _, entry := range c.entries {
		if Origin(entry) == origin || entry.Name == origin {
			return entry, true
		}
	}
	return presets.Entry{}, false
}

// Neighbour returns the shown entry after (1) or before (-1) an origin, wrapping
// at the ends. If nothing passes the filter, it goes through the whole library.
func (c *Catalog) Neighbour(origin string, direction int) presets.Entry {
	entries := c.Shown
	if len(entries) == 0 {
		entries = c.entries
	}
	i := indexOf(entries, origin)
	if i < 0 && direction < 0 {
		i = 0
	}
	return entries[(i+direction+len(entries))%len(entries)]
}
