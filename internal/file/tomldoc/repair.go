package tomldoc

import (
	"regexp"
	"strings"
)

const (
	oddSpaces  = `[\x{a0}\x{2000}-\x{200a}\x{202f}\x{205f}\x{3000}]`
	zeroWidths = `[\x{200b}-\x{200f}\x{2060}\x{feff}]`
)

var (
	fenceLine = regexp.MustCompile("^[\\s\\pZ]*(?:```+|~~~+)[\\w \\pZ]*$")
	tomlLine  = regexp.MustCompile(`^[\s\pZ]*(?:#|\[.*\][\s\pZ]*(?:#|$)|[\w."'-]+[\s\pZ]*=)`)
	// typography matches strings and comments too, so that what is inside them is passed over.
	typography = regexp.MustCompile(quotedOrComment.String() +
		`|(?P<curly>[“”„][^“”"\n]*[“”]|‘[^’'\n]*’)|(?P<space>` + oddSpaces + `|` + zeroWidths + `)|(?P<minus>[−–])`)
	zeroWidth = regexp.MustCompile(zeroWidths)
)

// repair undoes what a chat, a web page or a word processor does to text. Every line keeps its number.
func (d *document) repair() {
	d.removeFence()
	var repaired strings.Builder
	end, line, noBreak := 0, 1, false
	for _, match := range typography.FindAllStringSubmatchIndex(d.text, -1) {
		is := func(group string) bool { return match[2*typography.SubexpIndex(group)] >= 0 }
		found := d.text[match[0]:match[1]]
		line += strings.Count(d.text[end:match[1]], "\n")
		switch {
		case is("curly"):
			d.warn(line, "curly quotes were read as straight ones; replace them")
			runes, quote := []rune(found), `"`
			if runes[0] == '‘' {
				quote = "'"
			}
			found = quote + string(runes[1:len(runes)-1]) + quote
		case is("space") && zeroWidth.MatchString(found):
			d.warn(line, "an invisible character, as from a web page, was ignored")
			found = ""
		case is("space"):
			d.warn(line, "a no-break space or the like, as from a web page, was read as a plain space")
			found, noBreak = " ", noBreak || found == "\u00a0"
		case is("minus"):
			d.warn(line, "a typeset minus sign or dash was read as -; replace it")
			found = "-"
		}
		repaired.WriteString(d.text[end:match[0]] + found)
		end = match[1]
	}
	d.text = repaired.String() + d.text[end:]
	if noBreak { // Whatever put them between the keys and values put them into names and comments too.
		d.text = strings.ReplaceAll(d.text, "\u00a0", " ")
	}
}

// removeFence blanks the lines of one Markdown code fence, and the prose around it. With several blocks it cannot
// tell which is meant, and does nothing. A lone fence is what is left when only one end of a block was copied.
func (d *document) removeFence() {
	lines := strings.Split(d.text, "\n")
	var fences []int
	for i, line := range lines {
		if fenceLine.MatchString(line) {
			fences = append(fences, i)
		}
	}
	if len(fences) == 0 || len(fences) > 2 {
		return
	}
	d.warn(fences[0]+1, "a code fence, as from a chat or a forum, was ignored, with any prose around it")
	for i, line := range lines {
		outside := len(fences) == 2 && (i < fences[0] || i > fences[1])
		if fenceLine.MatchString(line) || outside && !tomlLine.MatchString(line) {
			lines[i] = ""
		}
	}
	d.text = strings.Join(lines, "\n")
}
