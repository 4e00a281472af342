package session

import (
	"cmp"
	"fmt"
	"maps"
	"os"
	"regexp"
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
	// Favourites lets only the favourites through.
	Favourites bool
}

// Catalog is the library as the Presets page shows it.
type Catalog struct {
	Library    presets.Library
	Favourites *[]string       // each as Key gives it; they belong to the View
	Problems   []error         // one for each file that could not be read
	Shown      []presets.Entry // those that pass the filter, the best answers to its search first
	Tags       []string        // the commonest first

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
	c.Shown = slices.DeleteFunc(slices.Clone(c.entries), func(e presets.Entry) bool {
		return !f.passes(e) || f.Favourites && !c.IsFavourite(e)
	})
	slices.SortStableFunc(c.Shown, func(a, b presets.Entry) int { return f.rank(a) - f.rank(b) })
}

// All returns every entry, whatever the filter.
func (c *Catalog) All() []presets.Entry { return c.entries }

// words returns a text in lower case, with single spaces in place of hyphens and other spaces.
func words(text string) string {
	return strings.Join(strings.Fields(strings.ReplaceAll(strings.ToLower(text), "-", " ")), " ")
}

func containsAll(text, search string) bool {
	return !slices.ContainsFunc(strings.Fields(search), func(word string) bool { return !strings.Contains(text, word) })
}

// rank is lower for a better answer to the search: the whole name, its start, any part of it, then
// the tags, and last the rest.
func (f Filter) rank(entry presets.Entry) int {
	search, name := words(f.Search), words(entry.Preset.Name)
	return slices.Index([]bool{
		search == "" || name == search, strings.HasPrefix(name, search), containsAll(name, search),
		containsAll(name+" "+words(strings.Join(entry.Preset.Tags, " ")), search), true,
	}, true)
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
	return containsAll(words(strings.Join(fields, " ")), words(f.Search))
}

// Index returns the place in Shown of the entry with this origin, or -1.
func (c *Catalog) Index(origin string) int { return indexOf(c.Shown, origin) }

func indexOf(entries []presets.Entry, origin string) int {
	return slices.IndexFunc(entries, func(e presets.Entry) bool { return Origin(e) == origin })
}

// Find returns the library's entry with this origin or name, whatever the filter.
func (c *Catalog) Find(origin string) (presets.Entry, bool) {
	for _, entry := range c.entries {
		if Origin(entry) == origin || strings.EqualFold(entry.Name, origin) {
			return entry, true
		}
	}
	// As in Library.Open, a name may be written as the window shows it.
	if i := indexOf(c.entries, c.Library.Path(origin)); i >= 0 && origin != "" {
		return c.entries[i], true
	}
	return presets.Entry{}, false
}

// Key returns the shortest name under which the library finds an entry.
func (c *Catalog) Key(entry presets.Entry) string {
	if first, ok := c.Find(entry.Name); ok && Origin(first) == Origin(entry) {
		return entry.Name
	}
	return Origin(entry)
}

// IsFactoryName reports whether a factory preset is called so.
func (c *Catalog) IsFactoryName(name string) bool {
	return slices.ContainsFunc(c.entries, func(e presets.Entry) bool {
		return e.Path == "" && strings.EqualFold(e.Preset.Name, name)
	})
}

// Title returns an entry's name, marked if it is the player's and a factory preset has it too.
func (c *Catalog) Title(entry presets.Entry) string {
	if entry.Path != "" && c.IsFactoryName(entry.Preset.Name) {
		return entry.Preset.Name + " (yours)"
	}
	return entry.Preset.Name
}

// FreeName returns a name that no preset has, and that would replace no file: the given one, or
// that with a number.
func (c *Catalog) FreeName(name string) string {
	const longest = 50 // runes before the number, which must be part of the file's name
	stem := []rune(endingNumber.ReplaceAllString(name, ""))
	for n := 2; ; n++ {
		_, err := os.Lstat(c.Library.Path(name))
		named := func(e presets.Entry) bool { return strings.EqualFold(e.Preset.Name, name) }
		if err != nil && !slices.ContainsFunc(c.entries, named) {
			return name
		}
		name = fmt.Sprintf("%s %d", string(stem[:min(len(stem), longest)]), n)
	}
}

var endingNumber = regexp.MustCompile(` \d{1,2}$`)

// IsFavourite reports whether the player has marked an entry.
func (c *Catalog) IsFavourite(entry presets.Entry) bool {
	return c.Favourites != nil && slices.Contains(*c.Favourites, c.Key(entry))
}

// ToggleFavourite marks an entry, or takes its mark away.
func (c *Catalog) ToggleFavourite(entry presets.Entry) {
	if i := slices.Index(*c.Favourites, c.Key(entry)); i >= 0 {
		*c.Favourites = slices.Delete(*c.Favourites, i, i+1)
	} else {
		*c.Favourites = append(*c.Favourites, c.Key(entry))
	}
	c.SetFilter(c.filter)
}

// Neighbour returns the entry after (1) or before (-1) an origin, wrapping at the ends. There must
// be at least one entry.
func Neighbour(entries []presets.Entry, origin string, direction int) presets.Entry {
	i := indexOf(entries, origin)
	if i < 0 && direction < 0 {
		i = 0
	}
	return entries[(i+direction+len(entries))%len(entries)]
}
