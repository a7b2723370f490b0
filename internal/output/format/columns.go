package format

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/galign/galign/pkg/score"
)

// column is a column of tsv and csv, and a key of jsonl.
type column uint8

// The columns come in the order of what they need.
const (
	// The query alone.
	colQuery column = iota
	colQueryLength
	colQueryDescription
	// The score.
	colStrand
	colTarget
	colTargetLength
	colTargetDescription
	colScore
	colDistance
	colCost
	colBitScore
	colEValue
	// The alignment.
	colQueryStart
	colQueryEnd
	colTargetStart
	colTargetEnd
	colQueryCoverage
	colTargetCoverage
	colCigar
	colSubsequence
	colMutations
	// Its counts.
	colMatches
	colMismatches
	colInsertions
	colDeletions
	colIdentity
	colLength
	colMissing
	// Its whole tally.
	colGaps
	colPositives
)

var columnNames = [...]string{
	colQuery: "query", colQueryLength: "query_length", colQueryDescription: "query_description",
	colStrand: "strand", colTarget: "target", colTargetLength: "target_length", colTargetDescription: "target_description",
	colScore: "score", colDistance: "distance", colCost: "cost", colBitScore: "bit_score", colEValue: "evalue",
	colQueryStart: "query_start", colQueryEnd: "query_end", colTargetStart: "target_start", colTargetEnd: "target_end",
	colQueryCoverage: "query_coverage", colTargetCoverage: "target_coverage",
	colCigar: "cigar", colSubsequence: "subsequence", colMutations: "mutations",
	colMatches: "matches", colMismatches: "mismatches", colInsertions: "insertions", colDeletions: "deletions",
	colIdentity: "identity", colLength: "length", colMissing: "missing", colGaps: "gaps", colPositives: "positives",
}

func (c column) String() string { return columnNames[c] }

// ColumnNames lists the columns, for completion.
func ColumnNames() []string { return slices.Clone(columnNames[:]) }

func (f Format) hasColumns() bool { return f == TSV || f == CSV || f == JSONL }

func usualColumns(run *Run) []column {
	columns := []column{colQuery, colQueryLength, colQueryStart, colQueryEnd, colStrand,
		colTarget, colTargetLength, colTargetStart, colTargetEnd,
		colScore, colMatches, colMismatches, colInsertions, colDeletions, colIdentity, colCigar}
	if run.ScoreOnly {
		columns = []column{colQuery, colQueryLength, colStrand, colTarget, colTargetLength, colScore}
	}
	for _, c := range []column{colDistance, colCost, colSubsequence} {
		if c.check(run) == nil {
			columns = append(columns, c)
		}
	}
	return columns
}

// columnsOf returns the columns of a run, or the reason why it cannot have one of them.
func columnsOf(run *Run) (columns []column, err error) {
	list, adds := strings.CutPrefix(run.Columns, "+")
	if adds || list == "" {
		columns = usualColumns(run)
	}
	if run.Columns == "" {
		return columns, nil
	}
	usual := len(columns)
	for name := range strings.SplitSeq(list, ",") {
		place := slices.Index(columnNames[:], strings.ToLower(strings.TrimSpace(name)))
		if place < 0 {
			return nil, fmt.Errorf("--columns: %q is not one of %s", name, strings.Join(columnNames[:], ", "))
		}
		c := column(place)
		if err := c.check(run); err != nil {
			return nil, fmt.Errorf("--columns %v: %w", c, err)
		}
		if earlier := slices.Index(columns, c); earlier >= usual {
			return nil, fmt.Errorf("--columns names %v twice", c)
		} else if earlier < 0 {
			columns = append(columns, c)
		}
	}
	return columns, nil
}

func (c column) check(run *Run) (err error) {
	switch {
	case c >= colQueryStart && run.ScoreOnly:
		return errors.New("it needs the alignment, which --score-only skips")
	case c == colDistance && run.penaltyName() != "distance":
		return errors.New("only galign edit has it")
	case c == colCost && run.penaltyName() != "cost":
		return errors.New("only galign align --costs has it")
	case c == colSubsequence && run.Params.Measure != score.LCS:
		return errors.New("only galign lcs has it")
	case c == colBitScore || c == colEValue:
		_, err = run.Statistics()
	}
	return err
}

// ShowsDescriptions reports whether the output needs those of the targets, and those of the queries.
func (o *Options) ShowsDescriptions() (targets, queries bool) {
	list := strings.ToLower(o.Columns)
	return strings.Contains(list, colTargetDescription.String()), o.CopyTags || strings.Contains(list, colQueryDescription.String())
}
