package format

import (
	"math"
	"slices"

	"github.com/galign/galign/pkg/hirschberg"
	"github.com/galign/galign/pkg/score"
)

const (
	flagUnmapped      = 0x4
	flagMinus         = 0x10
	flagSecondary     = 0x100
	flagSupplementary = 0x800

	unknownQuality = 255
	maxReadName    = 254

	// A packed operation is its length above the place of its letter in opLetters.
	opLetters   = "MIDNSHP=X"
	maxOpLength = 1<<28 - 1

	opPaired    = 0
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
	quality    int
	tags       []byte // those after AS, as text
	otherPart  []byte // SA without the target's name, or empty
}

func (s *samRecord) mapped() bool { return s.flag&flagUnmapped == 0 }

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

// Primary returns the first of the best results that are placed, or nil.
func Primary(results []Result) (primary *Result) {
	for i := range results {
		if r := &results[i]; r.Placed() && (primary == nil || r.Alignment.Score > primary.Alignment.Score) {
			primary = r
		}
	}
	return primary
}

// appendRead appends the records of a query. In SAM, one that is placed nowhere gets an unmapped one.
func (e *Encoder) appendRead(dst []byte, query *Sequence, results []Result) (_ []byte, err error) {
	primary := Primary(results)
	if primary == nil && e.layout.format.isSAM() {
		e.tags = e.layout.appendReadTags(e.tags[:0], query)
		s := samRecord{query: query, letters: query.Letters, flag: flagUnmapped, reference: noReference, start: -1, tags: e.tags}
		return e.appendSAMRecord(dst, &s, &Sequence{})
	}
	for i := 0; i < len(results) && err == nil; i++ {
		dst, err = e.AppendRecord(dst, query, &results[i], &results[i] == primary)
	}
	return dst, err
}

// AppendRecord appends one result of a layout that needs [Layout.WholeQueries]. It
// serves a caller that has too many results to hand them to [Encoder.Append] at once.
func (e *Encoder) AppendRecord(dst []byte, query *Sequence, r *Result, primary bool) ([]byte, error) {
	flag := flagSecondary
	if primary {
		flag = 0
	}
	switch f := e.layout.format; {
	case f == PAF:
		return e.appendPAF(dst, query, r, primary), nil
	case f.BestOnly():
		return e.appendBest(dst, query, r, primary), nil
	case !r.Placed():
		return dst, nil
	case r.Alignment.TargetEnd > len(r.Target.Letters):
		return e.appendAcrossOrigin(dst, query, r, flag)
	}
	s := e.samRecordOf(query, r, flag)
	return e.appendSAMRecord(dst, &s, r.Target)
}

// appendAcrossOrigin appends the part with more of the query, then the other as a supplementary record if that is placed.
func (e *Encoder) appendAcrossOrigin(dst []byte, query *Sequence, r *Result, flag int) (_ []byte, err error) {
	parts := e.parts(r)
	main, other := &parts[0], &parts[1]
	length := func(r *Result) int { return r.Alignment.QueryEnd - r.Alignment.QueryStart }
	if !main.Placed() || other.Placed() && length(other) > length(main) {
		main, other = other, main
	}
	if e.otherPart = e.otherPart[:0]; other.Placed() {
		s := e.samRecordOf(query, other, flag)
		e.otherPart = appendOtherPart(e.otherPart, &s)
	}
	s := e.samRecordOf(query, main, flag)
	s.otherPart = e.otherPart
	if dst, err = e.appendSAMRecord(dst, &s, r.Target); err != nil || !other.Placed() {
		return dst, err
	}
	e.otherPart = appendOtherPart(e.otherPart[:0], &s)
	s = e.samRecordOf(query, other, flag|flagSupplementary)
	s.otherPart = e.otherPart
	return e.appendSAMRecord(dst, &s, r.Target)
}

// samRecordOf returns a record that is valid until the next.
func (e *Encoder) samRecordOf(query *Sequence, r *Result, flag int) samRecord {
	a, run := &r.Alignment, &e.layout.run
	s := samRecord{query: query, letters: e.aligned(query, r), flag: flag, reference: e.layout.dictionary.place(r.Target.Index),
		start: a.TargetStart, end: a.TargetEnd, score: a.Score, quality: run.Quality.of(r)}
	if r.Minus {
		s.flag |= flagMinus
	}
	e.ops = appendSteps(appendOp(e.ops[:0], opClip, a.QueryStart), a.Cigar, run.NoEqx)
	e.ops = appendOp(e.ops, opClip, len(query.Letters)-a.QueryEnd)
	e.scratch, s.edits = appendMD(e.scratch[:0], e.ops, r.Target.Letters[a.TargetStart:], s.letters)
	if e.tags = e.tags[:0]; run.CS {
		e.tags = appendCS(e.tags, a, r.Target.Letters, s.letters)
	}
	e.tags = e.layout.appendReadTags(e.tags, query)
	s.ops, s.md, s.tags = e.ops, e.scratch, e.tags
	return s
}

// appendSteps packs a CIGAR. With noEqx, each run of = and X becomes one M.
func appendSteps(ops []uint32, cigar hirschberg.Cigar, noEqx bool) []uint32 {
	paired := 0
	for _, step := range cigar {
		kind := uint32(opMatch)
		switch step.Op {
		case hirschberg.Mismatch:
			kind = opMismatch
		case hirschberg.Insertion:
			kind = opInsertion
		case hirschberg.Deletion:
			kind = opDeletion
		}
		if noEqx && kind >= opMatch {
			paired += int(step.Len)
		} else {
			ops, paired = appendOp(appendOp(ops, opPaired, paired), kind, int(step.Len)), 0
		}
	}
	return appendOp(ops, opPaired, paired)
}

func appendOpsText(dst []byte, ops []uint32) []byte {
	for _, op := range ops {
		dst = append(appendInt(dst, int(op>>4)), opLetters[op&15])
	}
	return dst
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
		dst, frame = openStagedRecord(dst, s, target, e.layout.run.Circular)
	} else if len(s.otherPart) > 0 {
		e.tags = appendSA(s.tags, d, s.reference, s.otherPart)
		s.tags = e.tags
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
	dst = append(appendInt(append(dst, '\t'), s.quality), '\t')
	dst = append(starIfEmpty(appendOpsText(dst, s.ops), len(s.ops)), "\t*\t0\t0\t"...)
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
	return append(append(dst, s.tags...), '\n')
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
