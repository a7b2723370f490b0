package format

import (
	"math"
	"slices"

	"github.com/galign/galign/pkg/hirschberg"
	"github.com/galign/galign/pkg/score"
)

const (
	flagUnmapped  = 0x4
	flagMinus     = 0x10
	flagSecondary = 0x100

	unknownQuality = 255
	maxReadName    = 254

	// A packed operation is its length above the place of its letter in opLetters.
	opLetters   = "MIDNSHP=X"
	maxOpLength = 1<<28 - 1

	opInsertion = 1
	opDeletion  = 2
	opSkip      = 3
	opClip      = 4
	opMatch     = 7
	opMismatch  = 8

	// baseLetters are the only bases that SAM can hold, by their BAM codes.
	baseLetters = "=ACMGRSVTWYHKDBN"
	baseN       = 15
)

// baseCodes holds the BAM code of each letter. U is T, and anything unknown is N.
var baseCodes = func() (codes [256]byte) {
	for b := range codes {
		codes[b] = baseN
	}
	for code := byte(1); code < baseN; code++ {
		codes[baseLetters[code]], codes[baseLetters[code]|0x20] = code, code
	}
	codes['U'], codes['u'] = codes['T'], codes['T']
	return codes
}()

// samRecord is a record of SAM or BAM, ready to be written.
type samRecord struct {
	query      *Sequence
	letters    []byte // on the strand that was aligned
	flag       int
	reference  int32
	start, end int // on the target
	ops        []uint32
	edits      int    // NM
	md         []byte // MD
	score      score.Value
}

func (s *samRecord) mapped() bool { return s.flag&flagUnmapped == 0 }

func (s *samRecord) mappingQuality() int {
	if s.mapped() {
		return unknownQuality
	}
	return 0
}

// integerScore reports whether the score fits a tag of type i.
func (s *samRecord) integerScore() bool {
	points := s.score / score.Point
	return s.score%score.Point == 0 && math.MinInt32 <= points && points <= math.MaxInt32
}

// Placed reports whether the result puts a letter of the query on a letter of the
// target. SAM shows no other results.
func (r *Result) Placed() bool {
	return slices.ContainsFunc(r.Alignment.Cigar, func(step hirschberg.Step) bool {
		return step.Op == hirschberg.Match || step.Op == hirschberg.Mismatch
	})
}

// appendRead appends the records of a query. The first of its best results is the
// primary record; a query that is placed nowhere gets an unmapped one.
func (e *Encoder) appendRead(dst []byte, query *Sequence, results []Result) ([]byte, error) {
	var primary *Result
	for i := range results {
		if r := &results[i]; r.Placed() && (primary == nil || r.Alignment.Score > primary.Alignment.Score) {
			primary = r
		}
	}
	if primary == nil {
		s := samRecord{query: query, letters: query.Letters, flag: flagUnmapped, reference: noReference, start: -1}
		return e.appendSAMRecord(dst, &s, &Sequence{})
	}
	var err error
	for i := 0; i < len(results) && err == nil; i++ {
		dst, err = e.AppendRecord(dst, query, &results[i], &results[i] == primary)
	}
	return dst, err
}

// AppendRecord appends the SAM or BAM record of one result, if that is placed. It
// serves a caller that has too many results to hand them to [Encoder.Append] at once.
func (e *Encoder) AppendRecord(dst []byte, query *Sequence, r *Result, primary bool) ([]byte, error) {
	if e.layout.format.BestOnly() {
		return e.appendBest(dst, query, r, primary), nil
	}
	if !r.Placed() {
		return dst, nil
	}
	s := e.samRecordOf(query, r)
	if !primary {
		s.flag |= flagSecondary
	}
	return e.appendSAMRecord(dst, &s, r.Target)
}

func (e *Encoder) samRecordOf(query *Sequence, r *Result) samRecord {
	a := &r.Alignment
	s := samRecord{query: query, letters: e.aligned(query, r), reference: e.layout.dictionary.place(r.Target.Index),
		start: a.TargetStart, end: a.TargetEnd, score: a.Score}
	if r.Minus {
		s.flag = flagMinus
	}
	e.ops = appendOps(e.ops[:0], a, len(query.Letters))
	e.scratch, s.edits = appendMD(e.scratch[:0], e.ops, r.Target.Letters[a.TargetStart:], s.letters)
	s.ops, s.md = e.ops, e.scratch
	return s
}

func appendOps(ops []uint32, a *hirschberg.Alignment, queryLength int) []uint32 {
	ops = appendOp(ops, opClip, a.QueryStart)
	for _, step := range a.Cigar {
		kind := uint32(opMatch)
		switch step.Op {
		case hirschberg.Mismatch:
			kind = opMismatch
		case hirschberg.Insertion:
			kind = opInsertion
		case hirschberg.Deletion:
			kind = opDeletion
		}
		ops = appendOp(ops, kind, int(step.Len))
	}
	return appendOp(ops, opClip, queryLength-a.QueryEnd)
}

// appendOp appends as many operations as the length needs, none if it is zero.
func appendOp(ops []uint32, kind uint32, length int) []uint32 {
	for ; length > 0; length -= maxOpLength {
		ops = append(ops, uint32(min(length, maxOpLength))<<4|kind)
	}
	return ops
}

// appendMD appends the MD tag and returns NM. Both follow the SAM specification and
// not the scoring: N differs from everything, and a code equals only itself.
func appendMD(dst []byte, ops []uint32, target, query []byte) (_ []byte, edits int) {
	same := 0
	for _, op := range ops {
		length := int(op >> 4)
		switch op & 15 {
		case opClip:
			query = query[length:]
		case opInsertion:
			query, edits = query[length:], edits+length
		case opDeletion:
			dst = append(appendInt(dst, same), '^')
			for _, letter := range target[:length] {
				dst = append(dst, mdLetter(letter))
			}
			target, edits, same = target[length:], edits+length, 0
		default:
			for i, letter := range target[:length] {
				if code := baseCodes[letter]; code == baseCodes[query[i]] && code != baseN {
					same++
				} else {
					dst, edits, same = append(appendInt(dst, same), mdLetter(letter)), edits+1, 0
				}
			}
			target, query = target[length:], query[length:]
		}
	}
	return appendInt(dst, same), edits
}

// mdLetter spells a target's letter for MD, which allows only A to Z.
func mdLetter(letter byte) byte {
	if letter &^= 'a' - 'A'; 'A' <= letter && letter <= 'Z' {
		return letter
	}
	return 'N'
}

// appendSAMRecord appends s as SAM or BAM, wrapped for staging if the layout needs that.
func (e *Encoder) appendSAMRecord(dst []byte, s *samRecord, target *Sequence) (_ []byte, err error) {
	d, frame := e.layout.dictionary, 0
	if d == nil {
		dst, frame = openStagedRecord(dst, s, target)
	}
	if e.layout.format == BAM {
		dst, err = appendBAM(dst, s)
	} else {
		dst = appendSAM(dst, s, d)
	}
	if d == nil {
		dst = closeFrame(dst, frame)
		if len(dst)-frame > math.MaxUint32 {
			err = errTooLarge(s)
		}
	}
	return dst, err
}

func appendSAM(dst []byte, s *samRecord, d *dictionary) []byte {
	dst = appendInt(append(appendReadName(dst, s.query.Name), '\t'), s.flag)
	dst = d.appendName(append(dst, '\t'), s.reference)
	dst = appendInt(append(dst, '\t'), s.start+1)
	dst = append(appendInt(append(dst, '\t'), s.mappingQuality()), '\t')
	for _, op := range s.ops {
		dst = append(appendInt(dst, int(op>>4)), opLetters[op&15])
	}
	dst = append(starIfEmpty(dst, len(s.ops)), "\t*\t0\t0\t"...)
	dst = append(dst, s.letters...)
	bases := dst[len(dst)-len(s.letters):]
	for i, letter := range bases {
		bases[i] = baseLetters[baseCodes[letter]]
	}
	dst = append(starIfEmpty(dst, len(bases)), '\t')
	dst = starIfEmpty(appendQualities(dst, s), len(s.query.Qualities))
	if s.mapped() {
		dst = appendInt(append(dst, "\tNM:i:"...), s.edits)
		dst = append(append(dst, "\tMD:Z:"...), s.md...)
		dst = appendScoreTag(dst, s.score, s.integerScore())
	}
	return append(dst, '\n')
}

func starIfEmpty(dst []byte, length int) []byte {
	if length == 0 {
		return append(dst, '*')
	}
	return dst
}

// appendReadName appends a legal QNAME: short enough, with '_' for other bytes.
func appendReadName(dst, name []byte) []byte {
	for _, b := range name[:min(len(name), maxReadName)] {
		if b == ' ' || b == '@' || !isPrintable(b) {
			b = '_'
		}
		dst = append(dst, b)
	}
	return starIfEmpty(dst, len(name))
}

func appendQualities(dst []byte, s *samRecord) []byte {
	dst = append(dst, s.query.Qualities...)
	if s.flag&flagMinus != 0 {
		slices.Reverse(dst[len(dst)-len(s.query.Qualities):])
	}
	return dst
}
