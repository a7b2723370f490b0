package format

import (
	"slices"

	"github.com/galign/galign/internal/strand"
	"github.com/galign/galign/pkg/hirschberg"
)

// lineWidth is the number of columns on a line of fasta and pretty.
const lineWidth = 60

// aligned returns the query's letters on the strand that was aligned.
func (e *Encoder) aligned(query *Sequence, r *Result) []byte {
	if !r.Minus {
		return query.Letters
	}
	e.reversed = strand.AppendReverseComplement(e.reversed[:0], query.Letters)
	return e.reversed
}

// fillRows sets the two gapped rows.
func (e *Encoder) fillRows(query *Sequence, r *Result) {
	e.targetRow, e.queryRow = r.Alignment.AppendRows(e.targetRow[:0], e.queryRow[:0], r.Target.Letters, e.aligned(query, r))
	hideUnprintable(e.targetRow)
	hideUnprintable(e.queryRow)
}

// counts returns the columns that make a result's identity: under --missing, those that are known.
func (e *Encoder) counts(query *Sequence, r *Result) hirschberg.Counts {
	if run := &e.layout.run; run.Params.Missing && !run.ScoreOnly {
		return r.Alignment.Tally(run.Scheme, r.Target.Letters, e.aligned(query, r)).Counts
	}
	return r.Alignment.Cigar.Counts()
}

// hideUnprintable puts '?' for each byte of text that would not fill exactly one column.
func hideUnprintable(letters []byte) {
	if allPrintable(letters) {
		return
	}
	for i, b := range letters {
		if !isPrintable(b) {
			letters[i] = '?'
		}
	}
}

func appendRepeat(dst []byte, b byte, count int) []byte {
	for range count {
		dst = append(dst, b)
	}
	return dst
}

// appendFASTA appends the target's row, then the query's.
func (e *Encoder) appendFASTA(dst []byte, query *Sequence, r *Result) []byte {
	e.fillRows(query, r)
	start, end := r.querySpan(query)
	dst = appendFASTARow(dst, r.Target.Name, r.Alignment.TargetStart, r.Alignment.TargetEnd, '+', e.targetRow)
	return appendFASTARow(dst, query.Name, start, end, r.strand(), e.queryRow)
}

func appendFASTARow(dst, name []byte, start, end int, strand byte, row []byte) []byte {
	dst = AppendName(append(dst, '>'), name)
	dst = appendInt(append(dst, " start="...), start)
	dst = appendInt(append(dst, " end="...), end)
	dst = append(append(dst, " strand="...), strand, '\n')
	return appendWrapped(dst, row)
}

// appendWrapped appends a row as the lines of a FASTA record. It may change row.
func appendWrapped(dst, row []byte) []byte {
	for line := range slices.Chunk(row, lineWidth) {
		if line[0] == '>' { // text must not start a record
			line[0] = '?'
		}
		dst = append(append(dst, line...), '\n')
	}
	return dst
}
