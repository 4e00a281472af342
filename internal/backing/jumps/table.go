package jumps

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"stringphone/internal/file/textfile"
)

// Limits of a jump table.
const (
	maxTableBytes = 8 << 20
	maxRows       = 200000
	headerSearch  = 20 // lines
)

// offBeat is how far, in seconds, a jump in a table may be from a whole number of beats.
const offBeat = 0.03

// Table writes jumps as CSV.
func Table(all []Jump) []byte {
	table := []byte("from,to,score\n")
	for _, j := range all {
		table = fmt.Appendf(table, "%d,%d,%.3f\n", j.From, j.To, j.Score)
	}
	return table
}

// row is a jump and the line of the table that gave it.
type row struct {
	Jump
	line int
}

// UseTable replaces the song's jumps by those of a table, as Table or a
// spreadsheet wrote it. Rows that would lose the beat are left out with a
// warning. After an error the song is unchanged.
func (song *Song) UseTable(path string) (warning string, err error) {
	text, err := textfile.Read(path, maxTableBytes)
	if err != nil {
		return "", err
	}
	rows, err := parseTable(path, text)
	if err != nil {
		return "", err
	}
	var kept []Jump
	var off []int
	for _, r := range rows {
		switch {
		case max(r.From, r.To) > song.Frames:
			return "", fmt.Errorf("%s:%d: frame %d is past the song's end at %d: "+
				"the song has changed, or the table is another song's; run stringphone jumps again",
				path, r.line, max(r.From, r.To), song.Frames)
		case song.keepsBeat(r.Jump):
			kept = append(kept, r.Jump)
		default:
			off = append(off, r.line)
		}
	}
	if len(off) > len(kept) {
		return "", fmt.Errorf("%s: most of its jumps, the first on line %d, are not a whole number of beats "+
			"long at %.2f BPM: it is another song's, or not in frames, or the set needs the bpm that it was made with",
			path, off[0], song.BPM)
	}
	if len(off) > 0 {
		warning = fmt.Sprintf("%s:%d: left out %d of %d jumps that are not a whole number of beats long",
			path, off[0], len(off), len(rows))
	}
	sortJumps(kept)
	song.Jumps = kept
	return warning, nil
}

func (song *Song) keepsBeat(j Jump) bool {
	if len(song.Bars) < 2 {
		return j.From != j.To
	}
	beats := (song.InBars(j.To) - song.InBars(j.From)) * float64(song.Beats)
	return math.Abs(beats) > 0.5 && math.Abs(beats-math.Round(beats))*60/song.BPM <= offBeat
}

// InBars returns a frame's position in bars from the first bar line. The song
// must have a beat.
func (song *Song) InBars(frame int64) float64 {
	next, _ := slices.BinarySearch(song.Bars, frame+1)
	bar := max(next-1, 0)
	return float64(bar) + song.Seconds(frame-song.Bars[bar])*song.BPM/60/float64(song.Beats)
}

// columns says where a table keeps what; score is -1 if it has none.
type columns struct{ from, to, score, count int }

func parseTable(name, text string) ([]row, error) {
	lines := strings.SplitAfterN(text, "\n", headerSearch+1)
	for i, line := range lines[:min(len(lines), headerSearch)] {
		for _, comma := range ",;\t|" {
			names, _ := newCSV(line, comma).Read()
			column := func(want string) int {
				named := func(s string) bool { return strings.EqualFold(strings.TrimSpace(s), want) }
				return slices.IndexFunc(names, named)
			}
			if c := (columns{column("from"), column("to"), column("score"), len(names)}); c.from >= 0 && c.to >= 0 {
				return parseRows(name, newCSV(strings.Join(lines[i+1:], ""), comma), c, i+1)
			}
		}
	}
	return nil, fmt.Errorf("%s: no header names the columns from and to; "+
		"start the table with the line from,to,score", name)
}

func newCSV(text string, comma rune) *csv.Reader {
	r := csv.NewReader(strings.NewReader(text))
	r.Comma, r.FieldsPerRecord, r.LazyQuotes, r.TrimLeadingSpace = comma, -1, true, comma != '\t'
	return r
}

func parseRows(name string, r *csv.Reader, c columns, linesBefore int) ([]row, error) {
	var rows []row
	for {
		cells, err := r.Read()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, fmt.Errorf("%s: not valid CSV: %w", name, err)
		}
		line, _ := r.FieldPos(0)
		line += linesBefore
		text := strings.TrimSpace(strings.Join(cells, ""))
		if text == "" || text[0] == '#' && !spreadsheetError.MatchString(text) {
			continue
		}
		jump, err := parseRow(cells, c)
		if err != nil {
			return nil, fmt.Errorf("%s:%d: %w", name, line, err)
		}
		rows = append(rows, row{jump, line})
		if len(rows) > maxRows {
			return nil, fmt.Errorf("%s: more than the limit of %d jumps", name, maxRows)
		}
	}
	if len(rows) == 0 {
		return nil, fmt.Errorf("%s: the table has no rows; run stringphone jumps again", name)
	}
	return rows, nil
}

func parseRow(cells []string, c columns) (j Jump, err error) {
	cell := func(i int) string {
		if i < 0 || i >= len(cells) {
			return ""
		}
		return strings.TrimPrefix(strings.TrimSpace(cells[i]), "'") // a spreadsheet's mark for text
	}
	if len(cells) > c.count && strings.TrimSpace(strings.Join(cells[c.count:], "")) != "" {
		return j, errors.New("the row has more cells than the header; put numbers that hold a comma in quotes")
	}
	j.From, err = parseFrame("from", cell(c.from))
	if err != nil {
		return j, err
	}
	j.To, err = parseFrame("to", cell(c.to))
	if err != nil {
		return j, err
	}
	if cell(c.score) == "" {
		j.Score = 1
		return j, nil
	}
	digits, percent := strings.CutSuffix(strings.Replace(cell(c.score), ",", ".", 1), "%")
	j.Score, err = strconv.ParseFloat(strings.TrimSpace(digits), 64)
	if percent {
		j.Score /= 100
	}
	if err != nil || !(j.Score >= 0 && j.Score <= 1) {
		return j, fmt.Errorf("score is %.40q; write a number from 0 to 1", cell(c.score))
	}
	return j, nil
}

// spreadsheetError matches a cell such as #REF!, which is not a remark.
var spreadsheetError = regexp.MustCompile(`^#[A-Z][A-Z/0]+[!?\d]`)

// wholeNumber matches digits, perhaps grouped in threes, perhaps with a fraction of zeros.
var wholeNumber = regexp.MustCompile(`^\+?([1-9]\d{0,2}(?:[.,'’ \x{a0}\x{202f}]\d{3}){1,4}|\d{1,15})(?:[.,]0+)?$`)

func parseFrame(column, text string) (int64, error) {
	if match := wholeNumber.FindStringSubmatch(text); match != nil {
		digits := strings.Map(func(r rune) rune {
			if r < '0' || r > '9' {
				return -1
			}
			return r
		}, match[1])
		if frame, err := strconv.ParseInt(digits, 10, 64); err == nil {
			return frame, nil
		}
	}
	if strings.Contains(strings.ToLower(text), "e+") {
		return 0, fmt.Errorf("%s is %.40q, which may have lost digits; "+
			"format the column as whole numbers and save it again", column, text)
	}
	return 0, fmt.Errorf("%s is %.40q; write a whole number of frames, 0 or more", column, text)
}
