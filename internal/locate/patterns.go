package locate

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/galign/galign/internal/textio"
	"github.com/galign/galign/internal/unpack"
	"github.com/galign/galign/pkg/score"
	"github.com/galign/galign/pkg/seqio"
)

// Pattern is something to search for.
type Pattern struct {
	Name, Letters []byte
	// File and Line say where it came from, if that is known.
	File string
	Line int
}

func (p Pattern) describe() string {
	what := "pattern " + textio.Quote(p.Name)
	switch {
	case p.Line > 0:
		return fmt.Sprintf("%s: line %d: %s", p.File, p.Line, what)
	case p.File != "":
		return p.File + ": " + what
	}
	return what
}

// ReadPatterns reads a file of records, or a list with one pattern on each line.
// The name appears in messages.
func ReadPatterns(r io.Reader, name string, options seqio.Options) ([]Pattern, error) {
	content, err := io.ReadAll(r)
	if err != nil {
		return nil, err
	}
	lines, notList := listLines(content, name)
	if notList == nil && options.Text {
		return typedLines(lines, name), nil
	} else if notList == nil {
		return parseList(lines, name, options.Notice)
	}
	reader := seqio.NewReader(bytes.NewReader(content), name, options)
	defer reader.Close() //nolint:errcheck // there is no file
	records, err := reader.ReadAll()
	// The reader takes lines without a header as one sequence, which would lose patterns.
	if len(records) > 0 && string(records[0].Name) == "unnamed_1" && !errors.Is(notList, errHasRecords) {
		return nil, notList
	}
	patterns := make([]Pattern, len(records))
	for i, record := range records {
		patterns[i] = Pattern{Name: record.Name, Letters: record.Seq, File: name}
	}
	return patterns, err
}

// recordOpenings start a record of FASTA, FASTQ, GenBank or EMBL.
var recordOpenings = []string{">", "@", "LOCUS  ", "ID   "}

var errHasRecords = errors.New("the file has records")

// listLines returns the lines of a list, or why the file is not one.
func listLines(content []byte, name string) (lines []textio.Line, _ error) {
	stream := unpack.New(bytes.NewReader(content), name)
	defer stream.Close()
	if member, err := stream.Next(); err != nil || member.Path != "" {
		return nil, fmt.Errorf("%s: patterns in an archive need headers", name)
	}
	for line, err := range textio.Lines(stream, name) {
		if err != nil {
			return nil, err
		}
		text := strings.TrimLeftFunc(line.Text, textio.IsSpace)
		if slices.ContainsFunc(recordOpenings, func(s string) bool { return strings.HasPrefix(text, s) }) {
			return nil, errHasRecords
		}
		lines = append(lines, line)
	}
	return lines, nil
}

// typedLines takes every line that is not empty as a pattern.
func typedLines(lines []textio.Line, name string) (patterns []Pattern) {
	for _, line := range lines {
		if line.Text != "" {
			patterns = append(patterns, Pattern{[]byte(line.Text), []byte(line.Text), name, line.Number})
		}
	}
	return patterns
}

// headings may stand over the column of patterns.
var headings = []string{"sequence", "seq", "pattern", "primer", "motif"}

func isHeading(cells []string) bool {
	last := cells[len(cells)-1]
	mayBePeptide := len(cells) == 1 && last == strings.ToUpper(last)
	return !mayBePeptide && slices.Contains(headings, strings.ToLower(last))
}

// headingRows is how far down a list its heading may be.
const headingRows = 3

// parseList takes each row as a pattern, or as a name and a pattern.
func parseList(lines []textio.Line, name string, notice func(string)) (patterns []Pattern, _ error) {
	named := false
	for _, line := range lines {
		cells, separated := splitRow(line.Text)
		if len(cells) == 0 {
			continue
		}
		letters := strings.Join(strings.FieldsFunc(cells[len(cells)-1], textio.IsSpace), "")
		switch {
		case len(cells) > 2:
			return nil, fmt.Errorf("%s: line %d: %d columns, but a line holds a pattern, or a name and a pattern",
				name, line.Number, len(cells))
		case !named && len(patterns) < headingRows && isHeading(cells):
			if notice != nil {
				notice(fmt.Sprintf("%s: the patterns start under the heading on line %d", name, line.Number))
			}
			patterns = nil
		case named && separated && len(cells) == 1:
			return nil, fmt.Errorf("%s: line %d: %s has no pattern", name, line.Number, textio.Quote(cells[0]))
		default:
			patterns = append(patterns, Pattern{[]byte(cmp.Or(cells[0], letters)), []byte(letters), name, line.Number})
			named = named || separated && len(cells) == 2
		}
	}
	return patterns, nil
}

// splitRow returns the cells of a row, or none for a comment, and whether it has a separator.
func splitRow(row string) (cells []string, separated bool) {
	if textio.IsComment(row) {
		return nil, false
	}
	for _, separator := range []textio.Separator{textio.Tab, textio.Semicolon, textio.Comma} {
		if cells, _ = separator.Split(row); strings.IndexByte(row, byte(separator)) >= 0 {
			return cells, true
		}
	}
	// Spaces also stand within primers, which are often written in groups of three.
	if words := strings.Fields(row); len(words) == 2 &&
		(len(words[0]) != 3 || score.GuessLiteral([]byte(words[0])) != score.DNA) {
		return words, false
	}
	return cells, false
}
