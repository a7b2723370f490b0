package hirschberg

import (
	"iter"

	"github.com/galign/galign/pkg/score"
)

// Difference is a run of columns of one kind, and where it lies.
type Difference struct {
	Op Op
	// Target and Query count the letters before the run. On a circular target,
	// Target is a position in the target as given, and the run does not cross the origin.
	Target, Query int
	Len           int
}

// runs yields the steps with their places. One that crosses the origin comes in two.
func (a Alignment) runs(targetLength int) iter.Seq[Difference] {
	return func(yield func(Difference) bool) {
		run := Difference{Target: a.TargetStart, Query: a.QueryStart}
		for _, step := range a.Cigar {
			for left := int(step.Len); left > 0; left -= run.Len {
				if run.Op, run.Len = step.Op, left; step.Op != Insertion && run.Target == targetLength {
					run.Target = 0
				} else if step.Op != Insertion && run.Target < targetLength {
					run.Len = min(left, targetLength-run.Target)
				}
				if !yield(run) {
					return
				}
				if step.Op != Insertion {
					run.Target += run.Len
				}
				if step.Op != Deletion {
					run.Query += run.Len
				}
			}
		}
	}
}

// knownRuns is runs, with those that pair letters cut where missing data begins or
// ends. It tells whether each is known, which a gap always is.
func (a Alignment) knownRuns(scheme *score.Scheme, target, query []byte) iter.Seq2[Difference, bool] {
	return func(yield func(Difference, bool) bool) {
		unknown, has := missingLetter(scheme)
		for run := range a.runs(len(target)) {
			for left := run.Len; left > 0; left -= run.Len {
				known := true
				if run.Len = left; has && (run.Op == Match || run.Op == Mismatch) {
					run.Len, known = leadingColumns(target[run.Target:][:left], query[run.Query:][:left], unknown)
				}
				if !yield(run, known) {
					return
				}
				run.Target, run.Query = run.Target+run.Len, run.Query+run.Len
			}
		}
	}
}

// missingLetter returns the letter for missing data in lower case, if the scheme has one.
func missingLetter(scheme *score.Scheme) (byte, bool) {
	if scheme.IsMissing('n') {
		return 'n', true
	}
	return 'x', scheme.IsMissing('x')
}

// leadingColumns returns whether the first column is known, and how many in a row are like it.
func leadingColumns(target, query []byte, unknown byte) (n int, known bool) {
	const lowerCase = 'a' - 'A'
	known = target[0]|lowerCase != unknown && query[0]|lowerCase != unknown
	for n, letter := range target {
		if known != (letter|lowerCase != unknown && query[n]|lowerCase != unknown) {
			return n, known
		}
	}
	return len(target), known
}

// Differences yields each substitution, as a Mismatch of one column, and each gap, in the
// alignment's order. A column that pairs missing data with a letter is no difference. On a
// circular target, positions start again at the origin, and a deletion across it comes in two.
func (a Alignment) Differences(scheme *score.Scheme, target, query []byte) iter.Seq[Difference] {
	return func(yield func(Difference) bool) {
		unknown, has := missingLetter(scheme)
		for run := range a.runs(len(target)) {
			switch run.Op {
			case Match:
			case Mismatch:
				for k := range run.Len {
					j, i := run.Target+k, run.Query+k
					if _, known := leadingColumns(target[j:j+1], query[i:i+1], unknown); (known || !has) && !yield(Difference{Mismatch, j, i, 1}) {
						return
					}
				}
			default:
				if !yield(run) {
					return
				}
			}
		}
	}
}

// MissingSpans yields the start and end in the target of each stretch of columns that pair
// missing data with a letter, in the alignment's order. One across the origin comes in two.
func (a Alignment) MissingSpans(scheme *score.Scheme, target, query []byte) iter.Seq2[int, int] {
	return func(yield func(start, end int) bool) {
		var start, end int
		for run, known := range a.knownRuns(scheme, target, query) {
			if known {
				continue
			}
			if run.Target != end {
				if start < end && !yield(start, end) {
					return
				}
				start = run.Target
			}
			end = run.Target + run.Len
		}
		if start < end {
			yield(start, end)
		}
	}
}

// Tally is what [Counts] cannot tell without the letters and the scheme.
type Tally struct {
	// Counts, and so Identity and Columns, leave out the Missing columns.
	Counts
	// Missing is the number of columns that pair missing data with a letter.
	Missing int
	// Positives are the Matches, and the Mismatches that score above zero.
	Positives int
	// Gaps is the number of runs of insertions and of deletions.
	Gaps int
}

// Length returns the number of all columns, the missing ones too.
func (t Tally) Length() int { return t.Columns() + t.Missing }

// Tally counts the alignment's columns under the scheme that made it.
func (a Alignment) Tally(scheme *score.Scheme, target, query []byte) Tally {
	var t Tally
	for _, step := range a.Cigar {
		if step.Op == Insertion || step.Op == Deletion {
			t.Gaps++
		}
	}
	t.Counts = a.Cigar.Counts()
	if p := scheme.Params(); p.Missing || p.Matrix != nil {
		for run, known := range a.knownRuns(scheme, target, query) {
			switch {
			case !known && run.Op == Match:
				t.Missing, t.Matches = t.Missing+run.Len, t.Matches-run.Len
			case !known:
				t.Missing, t.Mismatches = t.Missing+run.Len, t.Mismatches-run.Len
			case run.Op == Mismatch:
				for k, letter := range target[run.Target:][:run.Len] {
					if scheme.Substitution(letter, query[run.Query+k]) > 0 {
						t.Positives++
					}
				}
			}
		}
	}
	t.Positives += t.Matches
	return t
}

// AppendMatched appends the letters of target in the columns that match. Under
// the measure score.LCS they are the longest common subsequence.
func (a Alignment) AppendMatched(dst, target []byte) []byte {
	for run := range a.runs(len(target)) {
		if run.Op == Match {
			dst = append(dst, target[run.Target:][:run.Len]...)
		}
	}
	return dst
}

// AppendRows appends the aligned letters of each sequence to its row, with '-' for each gap column.
func (a Alignment) AppendRows(targetRow, queryRow, target, query []byte) (newTargetRow, newQueryRow []byte) {
	for run := range a.runs(len(target)) {
		targetRow = appendRow(targetRow, target[run.Target:], run.Len, run.Op == Insertion)
		queryRow = appendRow(queryRow, query[run.Query:], run.Len, run.Op == Deletion)
	}
	return targetRow, queryRow
}

func appendRow(row, letters []byte, n int, gap bool) []byte {
	if !gap {
		return append(row, letters[:n]...)
	}
	for range n {
		row = append(row, '-')
	}
	return row
}
