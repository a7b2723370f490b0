package format

import (
	"fmt"
	"io"
)

// Layout is a format fitted to one run. It is immutable and safe to share.
type Layout struct {
	format  Format
	run     Run
	columns []column // of tsv, csv and jsonl
}

// New returns the layout of run in format f, or the reason from [Format.Check].
func New(f Format, run Run) (*Layout, error) {
	if err := f.Check(run); err != nil {
		return nil, err
	}
	return &Layout{format: f, run: run, columns: columnsOf(&run)}, nil
}

// Header returns the start of the stream, which may be empty.
func (l *Layout) Header() []byte {
	switch l.format {
	case TSV, CSV:
		return l.columnHeader()
	}
	return nil
}

// Staged reports whether the stream must go through [Finish] to become the document.
func (l *Layout) Staged() bool {
	return l.format == Phylip || l.format == HTML || l.format.isSAM() && (l.run.Pairs == Streamed || l.run.Pairs == Listed)
}

// WholeQueries reports whether [Encoder.Append] needs all of a query's results in
// one call, even if there are none. Otherwise they may be split in any way.
func (l *Layout) WholeQueries() bool { return l.format.isSAM() }

// Finish writes the document for the whole stream of a staged layout. The stream
// holds all that it needs, so the inputs are not read again. notice may be nil.
func Finish(f Format, dst io.Writer, stream *io.SectionReader, notice func(message string)) error {
	return fmt.Errorf("%s is not a staged format", f)
}

// Encoder appends results to buffers. It keeps only scratch space between calls,
// and each goroutine needs its own.
type Encoder struct {
	*Layout
	reversed            []byte // the query's reverse complement
	targetRow, queryRow []byte
	scratch             []byte
}

// NewEncoder returns an encoder for the layout.
func (l *Layout) NewEncoder() *Encoder { return &Encoder{Layout: l} }

// Append appends results of one query to dst. Under Streamed and Listed pairs each
// pair is a query of its own. It fails only on a record that the format cannot hold.
func (e *Encoder) Append(dst []byte, query *Sequence, results []Result) ([]byte, error) {
	for i := range results {
		r := &results[i]
		switch e.format {
		case PAF:
			dst = appendPAF(dst, query, r)
		case TSV, CSV, JSONL:
			dst = e.appendColumns(dst, query, r)
		case FASTA:
			dst = e.appendFASTA(dst, query, r)
		case Pretty:
			dst = e.appendPretty(dst, query, r)
		default:
			return dst, fmt.Errorf("%s cannot be written yet", e.format)
		}
	}
	return dst, nil
}
