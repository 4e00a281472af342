package main

import (
	"encoding/json"
	"fmt"
	"strings"
	"text/tabwriter"
	"unicode"

	"github.com/spf13/cobra"

	"stringphone/internal/file/textfile"
	"stringphone/internal/live"
)

func outputJSON[T []paramJSON | []presetJSON | live.Devices](cmd *cobra.Command, list T) error {
	data, err := json.MarshalIndent(list, "", "  ")
	if err != nil {
		return err
	}
	// JSON escapes the C0 control codes itself; these too could steer a terminal.
	var text strings.Builder
	for _, r := range string(data) {
		if r > '~' && unicode.In(r, unicode.Cc, unicode.Bidi_Control) {
			fmt.Fprintf(&text, `\u%04x`, r)
		} else {
			text.WriteRune(r)
		}
	}
	return output(cmd, text.String()+"\n")
}

// orEmpty gives scripts an empty list in place of null.
func orEmpty[T string | live.AudioDevice | live.MIDIPort](list []T) []T {
	return append([]T{}, list...)
}

func outputTable(cmd *cobra.Command, rows [][]string) error {
	w := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
	for _, row := range rows {
		for i, cell := range row {
			row[i] = textfile.Printable(cell)
		}
		if _, err := fmt.Fprintln(w, strings.Join(row, "\t")); err != nil {
			return err
		}
	}
	return w.Flush()
}
