package format

import (
	"github.com/galign/galign/pkg/hirschberg"
	"github.com/galign/galign/pkg/score"
)

// limits keep a report small enough for a browser.
type limits struct {
	rows        int // in the table
	detailBytes int // of CIGARs and letters, over all rows
	heatSide    int // cells along a side of the heat map
}

const (
	reportRows        = 20_000
	reportDetailBytes = 16 << 20
	reportNameBytes   = 300
)

func reportLimits() limits { return limits{reportRows, reportDetailBytes, 400} }

// reportRow is a staged result. Its byte slices are borrowed.
type reportRow struct {
	query, target reportSide
	minus         bool
	score         score.Value
	counts        hirschberg.Counts
	cigar         []byte
}

type reportSide struct {
	index, length, start, end int
	name, letters             []byte // only the aligned letters, on the aligned strand
}

// pastTable reports whether a pair surely comes after the rows of the table. Such a
// pair only counts in the totals, so a large run stages a few bytes for it.
func (run *Run) pastTable(query, target int) bool {
	switch {
	case run.Filtered || run.Pairs == Listed:
		return false
	case run.Pairs == All:
		return pairNumber(run.Targets.Len(), query, target) >= reportRows
	case run.Pairs == Cross:
		return query*run.Targets.Len()+target >= reportRows
	}
	return query >= reportRows
}

func (e *Encoder) stageReportRow(dst []byte, query *Sequence, r *Result) []byte {
	a, run := &r.Alignment, &e.layout.run
	q := reportSide{index: query.Index, length: len(query.Letters)}
	t := reportSide{index: r.Target.Index, length: len(r.Target.Letters), start: a.TargetStart, end: a.TargetEnd}
	q.start, q.end = r.querySpan(query)
	e.scratch = e.scratch[:0]
	if !run.pastTable(query.Index, r.Target.Index) {
		q.name, t.name = query.Name, r.Target.Name
		if e.scratch = a.Cigar.Append(e.scratch); len(e.scratch) > reportDetailBytes {
			e.scratch = e.scratch[:0]
		} else if len(e.scratch)+q.end-q.start+t.end-t.start <= reportDetailBytes {
			q.letters, t.letters = e.aligned(query, r)[a.QueryStart:a.QueryEnd], e.spanned(r)
		}
	}
	n := e.counts(query, r)
	dst, frame := openFrame(dst)
	dst = putInts(t.put(q.put(dst)), int(r.strand()), int(a.Score), n.Matches, n.Mismatches, n.Insertions, n.Deletions)
	return closeFrame(putBytes(dst, e.scratch), frame)
}

// spanned returns the aligned letters of the target, which may run across its origin.
func (e *Encoder) spanned(r *Result) []byte {
	a, letters := &r.Alignment, r.Target.Letters
	if a.TargetEnd <= len(letters) {
		return letters[a.TargetStart:a.TargetEnd]
	}
	e.targetRow = append(append(e.targetRow[:0], letters[a.TargetStart:]...), letters[:a.TargetEnd-len(letters)]...)
	return e.targetRow
}

func (s *reportSide) put(dst []byte) []byte {
	return putBytes(putBytes(putInts(dst, s.index, s.length, s.start, s.end), s.name), s.letters)
}

func readReportRow(f *fields) (reportRow, error) {
	side := func() reportSide { return reportSide{f.int(), f.int(), f.int(), f.int(), f.bytes(), f.bytes()} }
	row := reportRow{side(), side(), f.int() == '-', score.Value(f.int()),
		hirschberg.Counts{Matches: f.int(), Mismatches: f.int(), Insertions: f.int(), Deletions: f.int()}, f.bytes()}
	if n := row.counts; min(n.Matches, n.Mismatches, n.Insertions, n.Deletions) < 0 ||
		max(n.Matches, n.Mismatches, n.Insertions, n.Deletions) > hirschberg.MaxLength {
		return row, errDamaged
	}
	return row, f.err
}
