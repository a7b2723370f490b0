package locate

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/galign/galign/internal/input/textio"
	"github.com/galign/galign/internal/input/unpack"
	"github.com/galign/galign/pkg/seqio"
)

// Pattern is something to search for.
type Pattern struct {
	Name, Letters []byte
	// File and Line say where it came from, if that is known.
	File string
	Line int
}

// Typed returns a pattern from the command line. Unless it is text, it may be written as 5'-ACGT-3'.
func Typed(pattern string, text bool) Pattern {
	if letters, marked := readCell(pattern); marked && !text {
		pattern = letters
	}
	return Pattern{Name: []byte(pattern), Letters: []byte(pattern)}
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
		stream := unpack.New(bytes.NewReader(content), name)
		defer stream.Close()
		if _, err := stream.Next(); err != nil {
			return nil, err
		}
		return readList(stream, name, options.Notice)
	}
	reader := seqio.NewReader(bytes.NewReader(content), name, options)
	defer reader.Close() //nolint:errcheck // there is no file
	records, err := reader.ReadAll()
	// The reader takes lines without a header as one sequence, which would lose patterns.
	if len(records) > 0 && records[0].Unnamed && !errors.Is(notList, errHasRecords) {
		return nil, notList
	}
	patterns := make([]Pattern, len(records))
	for i, record := range records {
		patterns[i] = Pattern{Name: record.Name, Letters: record.Seq, File: name}
	}
	return patterns, err
}

// recordMarks start a line of FASTA, FASTQ, GenBank or EMBL, and no row of a list.
var recordMarks = lazily(`^([>@]|LOCUS  |SQ   |ID   .*;)`)

var opensQuote = lazily(`^[^#].*[,;\t]"`)

var errHasRecords = errors.New("the file has records")

// listLines returns the lines of a list, or why the file is not one.
func listLines(content []byte, name string) (lines []textio.Line, _ error) {
	stream := unpack.New(bytes.NewReader(content), name)
	defer stream.Close()
	if member, err := stream.Next(); err != nil || member.Path != "" {
		return nil, fmt.Errorf("%s: patterns in an archive need headers", name)
	}
	quoted := false // within a cell of several lines
	for line, err := range textio.Lines(stream, name) {
		if err != nil {
			return nil, err
		}
		text := strings.TrimLeftFunc(line.Text, textio.IsSpace)
		if !quoted && recordMarks().MatchString(text) {
			return nil, errHasRecords
		}
		if quoted || opensQuote().MatchString(text) {
			quoted = quoted != (strings.Count(text, `"`)%2 == 1)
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
