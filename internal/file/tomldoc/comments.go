package tomldoc

import (
	"slices"
	"sort"
	"strings"

	"stringphone/internal/file/textfile"
)

// Comments holds the comments that a person wrote in a file, so that they can be put into a later version of it.
// It is the file's text without the program's own comments, or empty if no others were there.
type Comments string

// place is where a comment stands in relation to the value that it is about.
type place int

const (
	above place = iota
	beside
	below
)

type comment struct {
	text   string
	offset int
	about  *Value // It is nil for a comment at the top of the file.
	place  place
}

// comments finds each comment, and the value that it is about. A block of lines is about what follows it,
// unless it stands closer to what precedes it, as a line that was commented out at the end of a table does.
func (d *document) comments() (found []comment) {
	lines := strings.Split(d.text, "\n")
	blank := func(i int) bool { return i >= len(lines) || strings.TrimSpace(lines[i]) == "" }
	onlyComment := func(i int) bool { return !blank(i) && strings.TrimSpace(lines[i])[0] == '#' }
	first, last := 0, -1 // These are the indexes of the lines of the current block.
	for _, match := range quotedOrComment.FindAllStringIndex(d.text, -1) {
		if d.text[match[0]] != '#' {
			continue
		}
		c, i := comment{text: strings.TrimSpace(d.text[match[0]:match[1]]), offset: match[0]}, d.lineAt(match[0])-1
		if i > last && onlyComment(i) {
			first, last = i, i
			for onlyComment(last + 1) {
				last++
			}
		}
		next := d.startAfter(i + 1)
		switch {
		case next == 0 && (d.starts == nil || d.starts[0].Kind != Table || blank(last+1)):
		case next > 0 && !onlyComment(i):
			c.about, c.place = d.starts[next-1], beside
		case next > 0 && (next == len(d.starts) || blank(last+1) && !blank(max(first-1, 0))):
			c.about, c.place = d.starts[next-1], below
		default:
			c.about = d.starts[next]
		}
		found = append(found, c)
	}
	return found
}

// startAfter returns the index in starts of the first value after a line.
func (d *document) startAfter(line int) int {
	return sort.Search(len(d.starts), func(i int) bool { return d.starts[i].Line > line })
}

// Comments returns the comments of the document whose root is v. own is the same document as the program would
// write it. The comments in that, such as units, are left out, because the program writes them afresh.
func (v *Value) Comments(own string) Comments {
	all := v.doc.comments()
	if all == nil {
		return ""
	}
	type key struct {
		text  string
		about *Value
	}
	isOwn := map[key]bool{}
	var same counterparts
	if root, err := Parse("", own); err == nil {
		same = matchValues(v, root)
		for _, c := range root.doc.comments() {
			isOwn[key{c.text, c.about}] = true
		}
	}
	text, others := []byte(v.doc.text), false
	for _, c := range all {
		if isOwn[key{c.text, same[c.about]}] {
			copy(text[c.offset:], strings.Repeat(" ", len(c.text)))
		} else {
			others = true
		}
	}
	if !others {
		return ""
	}
	return Comments(text)
}

// Apply returns text, which the program wrote, with each comment at the value that it was about. A comment beside
// a value replaces the program's own. One whose value is gone goes below the value before that.
func (c Comments) Apply(text string) string {
	if c == "" {
		return text
	}
	old, oldErr := Parse("", string(c))
	root, err := Parse("", text)
	if oldErr != nil || err != nil {
		return text
	}
	same, page := matchValues(old, root), newPage(root.doc)
	// survivor[i] is the counterpart of the latest of the old starts, up to i, that has one.
	survivor := make([]*Value, len(old.doc.starts))
	var latest *Value
	for i, v := range old.doc.starts {
		if same[v] != nil {
			latest = same[v]
		}
		survivor[i] = latest
	}
	for _, note := range old.doc.comments() {
		note.text = textfile.Printable(note.text)
		if gone := note.about; gone != nil && same[gone] == nil {
			if note.place == beside && gone.Key != "" {
				note.text = "# " + QuoteKey(gone.Key) + ": " + strings.TrimLeft(note.text, "# ")
			}
			note.about, note.place = survivor[old.doc.startAfter(gone.Line)-1], below
		} else {
			note.about = same[gone]
		}
		page.add(note)
	}
	return page.String()
}

// page is a document's lines, with the comments that are being added to them. Lines count from 0.
type page struct {
	doc      *document
	lines    []string
	codeEnds map[int]int // It gives the column of a line's own comment, or −1 if the line can take no further one.
	top      []string
	above    map[int][]string
	below    map[int][]string
}

func newPage(d *document) *page {
	p := &page{
		doc: d, lines: strings.Split(d.text, "\n"),
		codeEnds: map[int]int{}, above: map[int][]string{}, below: map[int][]string{},
	}
	for _, match := range quotedOrComment.FindAllStringIndex(d.text, -1) {
		switch i := d.lineAt(match[0]) - 1; {
		case d.text[match[0]] == '#':
			p.codeEnds[i] = len(p.lines[i]) - (match[1] - match[0])
		case strings.Contains(d.text[match[0]:match[1]], "\n"):
			p.codeEnds[i] = -1
		}
	}
	return p
}

func (p *page) add(c comment) {
	if c.about == nil {
		p.top = append(p.top, c.text)
		return
	}
	// The value may now stand inside an inline table, so the comment goes with the one that starts its line.
	next := p.doc.startAfter(c.about.Line)
	i := p.doc.starts[max(next-1, 0)].Line - 1
	end, commented := p.codeEnds[i]
	if !commented {
		end = len(p.lines[i])
	}
	indent := p.lines[i][:len(p.lines[i])-len(strings.TrimLeft(p.lines[i], " "))]
	switch {
	case c.place == beside && end >= 0:
		p.lines[i], p.codeEnds[i] = strings.TrimRight(p.lines[i][:end], " ")+"  "+c.text, -1
	case c.place == below:
		last := len(p.lines) - 1
		if next < len(p.doc.starts) {
			last = p.doc.starts[next].Line - 2
		}
		for last > i && p.lines[last] == "" {
			last--
		}
		p.below[last] = append(p.below[last], c.text)
	default:
		p.above[i] = append(p.above[i], indent+c.text)
	}
}

func (p *page) String() string {
	lines := slices.Clone(p.top)
	for i, line := range p.lines {
		lines = append(append(append(lines, p.above[i]...), line), p.below[i]...)
	}
	return strings.Join(lines, "\n")
}
