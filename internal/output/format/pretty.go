package format

import (
	"github.com/galign/galign/pkg/hirschberg"
	"github.com/galign/galign/pkg/score"
)

// appendPretty appends a summary and the wrapped rows. People read it, so its
// positions count from 1 and include both ends, as in BLAST and EMBOSS.
func (e *Encoder) appendPretty(dst []byte, query *Sequence, r *Result) []byte {
	a := &r.Alignment
	start, end := r.querySpan(query)
	dst = e.appendExtent(append(dst, "Target    "...), r.Target, a.TargetStart, a.TargetEnd)
	dst = e.appendExtent(append(dst, "\nQuery     "...), query, start, end)
	if r.Minus {
		dst = append(dst, ", minus strand"...)
	}
	dst = appendScore(append(dst, "\nScore     "...), a.Score)
	switch e.layout.run.penaltyName() {
	case "distance":
		dst = appendScore(append(dst, "\nDistance  "...), -a.Score)
	case "cost":
		dst = appendScore(append(dst, "\nCost      "...), -a.Score)
	}
	if e.layout.run.ScoreOnly {
		return append(dst, "\n\n"...)
	}
	if e.layout.run.Params.Measure == score.LCS {
		e.scratch = a.AppendMatched(e.scratch[:0], r.Target.Letters)
		dst = appendText(append(dst, "\nLCS       "...), e.scratch)
	}
	return e.appendBlocks(e.appendTally(dst, a.Tally(e.layout.run.Scheme, r.Target.Letters, e.aligned(query, r))), query, r)
}

func (e *Encoder) appendExtent(dst []byte, s *Sequence, start, end int) []byte {
	dst = append(AppendName(dst, s.Name), ", "...)
	switch {
	case e.layout.run.ScoreOnly:
		dst = append(dst, "length "...)
	case start == end:
		dst = append(dst, "none of "...)
	case end > len(s.Letters):
		dst = append(appendInt(append(appendInt(dst, start+1), '-'), end-len(s.Letters)), " of "...)
		return append(appendInt(dst, len(s.Letters)), ", across the origin"...)
	default:
		dst = append(appendInt(append(appendInt(dst, start+1), '-'), end), " of "...)
	}
	return appendInt(dst, len(s.Letters))
}

func (e *Encoder) appendTally(dst []byte, n hirschberg.Tally) []byte {
	dst = appendShare(append(dst, "\nIdentity  "...), n.Matches, n.Columns())
	dst = appendInt(append(dst, ", mismatches "...), n.Mismatches)
	dst = appendInt(append(dst, ", insertions "...), n.Insertions)
	dst = appendInt(append(dst, ", deletions "...), n.Deletions)
	if e.layout.run.Params.Missing {
		dst = appendInt(append(dst, ", missing "...), n.Missing)
	}
	if e.layout.run.showsSimilar() {
		dst = appendShare(append(dst, "\nPositives "...), n.Positives, n.Columns())
	}
	return append(dst, "\n\n"...)
}

// showsSimilar reports whether a mismatch that scores above zero is told from the others.
func (r *Run) showsSimilar() bool {
	return r.Params.Alphabet == score.Protein && r.Params.Matrix != nil && !r.Params.Costs
}

// appendShare appends a fraction and its percentage, which is 100 only for the whole.
func appendShare(dst []byte, part, whole int) []byte {
	hundredths := int(identity(hirschberg.Counts{Matches: part, Mismatches: whole - part})+50) / 100
	if part < whole {
		hundredths = min(hundredths, 9999)
	}
	dst = appendInt(append(appendInt(append(appendInt(dst, part), '/'), whole), " ("...), hundredths/100)
	return append(dst, '.', '0'+byte(hundredths/10%10), '0'+byte(hundredths%10), '%', ')')
}
