package format

import (
	"fmt"
	"io"
	"slices"

	"github.com/galign/galign/internal/output/variant"
	"github.com/galign/galign/pkg/hirschberg"
	"github.com/galign/galign/pkg/score"
)

// Layout is a format fitted to one run. It is immutable and safe to share.
type Layout struct {
	format     Format
	run        Run
	columns    []column          // of tsv, csv and jsonl
	neediest   column            // the last of them in the order of the constants
	statistics *score.Statistics // nil if the run has none
	dictionary *dictionary       // of sam and bam, when the targets are held
}

// New returns the layout of run in format f, or the reason from [Format.Check].
func New(f Format, run Run) (_ *Layout, err error) {
	if run.Scheme == nil {
		if run.Scheme, err = score.New(run.Params); err != nil {
			return nil, err
		}
	}
	if err := f.Check(run); err != nil {
		return nil, err
	}
	if f == MSA && run.Targets.Len() != 1 {
		return nil, fmt.Errorf("msa is in the coordinates of one target, and there are %d: give only one, or use vcf", run.Targets.Len())
	}
	l := &Layout{format: f, run: run}
	if l.columns, err = columnsOf(&run); err != nil {
		return nil, err
	}
	if l.neediest = slices.Max(l.columns); run.Local {
		if statistics, err := run.Statistics(); err == nil {
			l.statistics = &statistics
		}
	}
	if f.isSAM() && !l.Staged() {
		l.dictionary = heldDictionary(run.Targets, run.Notice)
	}
	return l, nil
}

// WriteHeader writes the start of the stream, which may be empty.
func (l *Layout) WriteHeader(w io.Writer) (err error) {
	switch {
	case l.format.BestOnly():
		err = l.writeTargets(w)
	case l.Staged():
		_, err = w.Write(l.preamble().encode())
	case l.format == TSV || l.format == CSV:
		_, err = w.Write(l.columnHeader())
	case l.format.isSAM():
		err = l.dictionary.writeHeader(w, l.format, l.run.Command(), l.run.readGroups())
	}
	return err
}

// Staged reports whether the stream must go through [Finish] to become the document.
func (l *Layout) Staged() bool {
	held := l.run.Pairs == Cross || l.run.Pairs == All
	return l.format == Phylip || l.format == HTML || l.format.BestOnly() || l.format.isSAM() && !held
}

// WholeQueries reports whether [Encoder.Append] needs all of a query's results in
// one call, even if there are none, or else [Encoder.AppendRecord] must be told
// which is primary. Otherwise they may be split in any way.
func (l *Layout) WholeQueries() bool {
	return l.format.isSAM() || l.format.BestOnly() || l.run.NeedsPrimary(l.format)
}

// Encoder appends results to buffers. It keeps only scratch space between calls,
// and each goroutine needs its own.
type Encoder struct {
	layout              *Layout
	reversed            []byte // the query's reverse complement
	targetRow, queryRow []byte
	scratch             []byte
	ops                 []uint32  // a CIGAR as BAM packs it
	tags, otherPart     []byte    // of a SAM record
	split               [2]Result // at the origin
	unsplit             [1]Result

	caller      variant.Caller
	halves      [2]hirschberg.Alignment // of a result across the origin
	along       [2]*hirschberg.Alignment
	differences []hirschberg.Difference
}

// NewEncoder returns an encoder for the layout.
func (l *Layout) NewEncoder() *Encoder { return &Encoder{layout: l} }

// Append appends results of one query to dst. Under Streamed and Listed pairs each
// pair is a query of its own. It fails only on a record that the format cannot hold.
func (e *Encoder) Append(dst []byte, query *Sequence, results []Result) ([]byte, error) {
	switch l := e.layout; {
	case l.format == PAF && !l.run.CS && !l.run.Circular:
		for i := range results {
			dst = e.appendPAFLine(dst, query, &results[i], false)
		}
		return dst, nil
	case l.format == PAF && !l.run.CS:
	case l.format.hasColumns():
		return e.appendLines(dst, query, results), nil
	case l.format.BestOnly():
		return e.appendSample(dst, query, results), nil
	case l.WholeQueries():
		return e.appendRead(dst, query, results)
	}
	for i := range results {
		r := &results[i]
		switch e.layout.format {
		case PAF:
			dst = e.appendPAF(dst, query, r, false)
		case Blast6:
			dst = e.appendBlast6(dst, query, r)
		case FASTA:
			dst = e.appendFASTA(dst, query, r)
		case Pretty:
			dst = e.appendPretty(dst, query, r)
		case Phylip:
			dst = e.stageDistance(dst, query, r)
		case HTML:
			dst = e.stageReportRow(dst, query, r)
		}
	}
	return dst, nil
}
