// Package tomldoc reads TOML into an ordered tree that remembers line numbers,
// so that a bad value can be pointed at and an unknown key written back.
package tomldoc

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/pelletier/go-toml/v2"
	"github.com/pelletier/go-toml/v2/unstable"
)

// These limits bound the time and the recursion that a hostile file can cause.
const (
	maxDepth = 32
	maxKeys  = 20000
)

// Parse reads decoded text. name stands for the file in messages. It undoes what a chat or a web page does
// to text; see Warnings.
func Parse(name, text string) (*Value, error) {
	doc := &document{name: name, text: text, warned: map[string]bool{}}
	if validate(name, text) != nil {
		doc.repair()
		if err := validate(name, doc.text); err != nil {
			return nil, err
		}
	}
	data := []byte(doc.text)
	for i, c := range data {
		if c == '\n' {
			doc.lineEnds = append(doc.lineEnds, i)
		}
	}
	b := builder{doc: doc, entries: map[entry]*Value{}}
	root := &Value{Kind: Table, Line: 1, doc: doc}
	section := root
	var parser unstable.Parser
	for parser.Reset(data); parser.NextExpression(); {
		node := parser.Expression()
		if node.Kind == unstable.KeyValue {
			v := b.descend(section, node)
			b.noteStart(v)
			b.fill(v, node.Value())
			continue
		}
		section = b.descend(root, node)
		if node.Kind == unstable.ArrayTable {
			section.Kind = Array
			section = b.add(section, "")
		}
		section.Line = b.line // A table may have been implied earlier, by one inside it.
		b.noteStart(section)
	}
	if err := parser.Error(); err != nil {
		return nil, explain(name, doc.text, err)
	}
	return root, nil
}

func validate(name, text string) error {
	if err := checkLimits(name, text); err != nil {
		return err
	}
	// The parser that builds the tree checks only the syntax. Unmarshal also finds keys that are given twice.
	if err := toml.Unmarshal([]byte(text), &struct{}{}); err != nil {
		return explain(name, text, err)
	}
	return nil
}

type builder struct {
	doc     *document
	line    int
	entries map[entry]*Value
}

type entry struct {
	table *Value
	key   string
}

func (b *builder) add(parent *Value, key string) *Value {
	v := &Value{Kind: Table, Key: key, Line: b.line, doc: b.doc}
	parent.Items = append(parent.Items, v)
	return v
}

// noteStart records v if it is the first on its line.
func (b *builder) noteStart(v *Value) {
	if starts := b.doc.starts; starts == nil || starts[len(starts)-1].Line < v.Line {
		b.doc.starts = append(b.doc.starts, v)
	}
}

// descend follows a node's dotted key from a table, and creates the tables that are missing.
func (b *builder) descend(v *Value, node *unstable.Node) *Value {
	for keys := node.Key(); keys.Next(); {
		b.locate(keys.Node())
		if v.Kind == Array && len(v.Items) > 0 {
			v = v.Items[len(v.Items)-1]
		}
		at := entry{v, string(keys.Node().Data)}
		if b.entries[at] == nil {
			b.entries[at] = b.add(v, at.key)
		}
		v = b.entries[at]
	}
	return v
}

func (b *builder) locate(node *unstable.Node) {
	if node.Raw.Length > 0 {
		b.line = b.doc.lineAt(int(node.Raw.Offset))
	}
}

func (b *builder) fill(v *Value, node *unstable.Node) {
	switch node.Kind {
	case unstable.InlineTable:
		for pairs := node.Children(); pairs.Next(); {
			b.fill(b.descend(v, pairs.Node()), pairs.Node().Value())
		}
		return
	case unstable.Array:
		v.Kind = Array
		for items := node.Children(); items.Next(); {
			b.locate(items.Node())
			item := b.add(v, "")
			b.noteStart(item)
			b.fill(item, items.Node())
		}
		return
	case unstable.String:
		v.Kind = String
	case unstable.Bool:
		v.Kind = Bool
	case unstable.Float, unstable.Integer:
		v.Kind = Number
	default:
		v.Kind = Date
	}
	v.Text = string(node.Data)
}

// quotedOrComment matches the parts of a document in which punctuation is text.
var quotedOrComment = regexp.MustCompile(
	`(?s)"""(?:[^\\]|\\.)*?"{3,5}|'''.*?'{3,5}|"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|#[^\n]*`)

func checkLimits(name, text string) error {
	depth, dots, keys := 0, 0, 0
	for _, c := range []byte(quotedOrComment.ReplaceAllString(text, "")) {
		switch c {
		case '[', '{':
			depth++
			keys++
		case ']', '}':
			depth = max(0, depth-1)
		case '.':
			dots++
		case '=':
			keys++
			dots = 0
		case ',', '\n':
			dots = 0
		}
		if depth > maxDepth || dots > maxDepth {
			return fmt.Errorf("%s: nested deeper than the limit of %d levels", name, maxDepth)
		}
		if keys > maxKeys {
			return fmt.Errorf("%s: more than the limit of %d keys and lists", name, maxKeys)
		}
	}
	return nil
}

var (
	decimalComma = regexp.MustCompile(`=\s*[-+]?\d+,\d`)
	bareWord     = regexp.MustCompile(`^[^=#]*=\s*\pL`)
)

func explain(name, text string, err error) error {
	cause := strings.TrimPrefix(err.Error(), "toml: ")
	var at *toml.DecodeError
	if !errors.As(err, &at) {
		return fmt.Errorf("%s: not valid TOML: %s", name, cause)
	}
	row, _ := at.Position()
	lines := strings.Split(text, "\n")
	switch line := lines[min(max(row, 1), len(lines))-1]; {
	case decimalComma.MatchString(line):
		cause = "a decimal comma; write numbers with a point, as in 2.5"
	case strings.ContainsAny(line, "“”‘’"):
		cause = `curly quotes; use straight ones, as in "text"`
	case strings.HasPrefix(line, "```"):
		cause = "several code fences, as from a chat or a forum; keep what is inside one of them"
	case bareWord.MatchString(line):
		cause += `; text needs quotes, as in "text"`
	}
	return fmt.Errorf("%s:%d: not valid TOML: %s", name, row, cause)
}
