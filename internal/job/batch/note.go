package batch

import (
	"encoding/binary"
	"errors"
	"math"

	"github.com/galign/galign/internal/output/format"
	"github.com/galign/galign/pkg/hirschberg"
	"github.com/galign/galign/pkg/score"
)

// A note is what the journal keeps of a finished pair; a block's notes are in the
// order of its pairs. It is a list of varints: one of these kinds and, unless the pair
// was filtered out, the score, the start in the target and in the query, and the
// CIGAR's steps up to a zero. Journals store notes, so a change needs a new version.
const (
	filteredOut = iota
	keptPlus
	keptMinus
)

// A step is stored as its length times four, plus the place of its kind in noteOps.
const noteOps = "=XID"

var (
	opPlaces   = [256]uint8{hirschberg.Mismatch: 1, hirschberg.Insertion: 2, hirschberg.Deletion: 3}
	errBadNote = errors.New("its journal does not fit the inputs")
)

func appendNote(dst []byte, kept bool, r *format.Result) []byte {
	switch {
	case !kept:
		return append(dst, filteredOut)
	case r.Minus:
		dst = append(dst, keptMinus)
	default:
		dst = append(dst, keptPlus)
	}
	a := &r.Alignment
	dst = binary.AppendVarint(dst, int64(a.Score))
	dst = binary.AppendUvarint(dst, uint64(a.TargetStart))
	dst = binary.AppendUvarint(dst, uint64(a.QueryStart))
	for _, step := range a.Cigar {
		dst = binary.AppendUvarint(dst, uint64(step.Len)<<2|uint64(opPlaces[step.Op]))
	}
	return append(dst, 0)
}

// noteReader reads what appendNote wrote.
type noteReader struct {
	rest []byte
	bad  bool
}

// next sets r, whose Target is given, from the next note if that pair was kept.
func (n *noteReader) next(query *format.Sequence, r *format.Result, circular bool) (kept bool, err error) {
	if kind := n.number(keptMinus); kind != filteredOut {
		kept, r.Minus = true, kind == keptMinus
		n.alignment(&r.Alignment)
		last := len(r.Target.Letters)
		if circular && r.Alignment.TargetStart < last {
			last += r.Alignment.TargetStart
		}
		n.bad = n.bad || r.Alignment.TargetEnd > last || r.Alignment.QueryEnd > len(query.Letters)
	}
	if n.bad {
		return false, errBadNote
	}
	return kept, nil
}

func (n *noteReader) alignment(a *hirschberg.Alignment) {
	value, size := binary.Varint(n.rest)
	n.skip(size)
	a.Score, a.Cigar = score.Value(value), a.Cigar[:0]
	a.TargetStart, a.QueryStart = int(n.number(hirschberg.MaxLength)), int(n.number(hirschberg.MaxLength))
	const longestStep = math.MaxInt32<<2 | 3
	for step := n.number(longestStep); step != 0; step = n.number(longestStep) {
		a.Cigar = append(a.Cigar, hirschberg.Step{Op: hirschberg.Op(noteOps[step&3]), Len: int32(step >> 2)})
	}
	counts := a.Cigar.Counts()
	a.TargetEnd = a.TargetStart + counts.Columns() - counts.Insertions
	a.QueryEnd = a.QueryStart + counts.Columns() - counts.Deletions
}

// number returns zero in place of one that is cut short or too large.
func (n *noteReader) number(most uint64) uint64 {
	value, size := binary.Uvarint(n.rest)
	if n.skip(size); value > most {
		n.bad = true
		return 0
	}
	return value
}

func (n *noteReader) skip(size int) { n.rest, n.bad = n.rest[max(size, 0):], n.bad || size <= 0 }
