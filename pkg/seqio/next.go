package seqio

import (
	"errors"
	"io"
)

// next reads a record into the parser's arenas. If it is impatient and
// the record is not all at hand, it returns errWouldWait, which does not stick.
func (r *Reader) next(rec *Record, impatient bool) error {
	p := &r.p
	p.impatient = impatient
	for r.err == nil {
		pos, line := p.pos, p.line
		err := p.parse(rec, r.format)
		if err == nil && p.err == nil {
			p.count++
			p.seen.add(rec.Seq)
			return nil
		}
		p.letters.abandon()
		p.qualities.abandon()
		switch {
		case errors.Is(p.err, errWouldWait):
			p.pos, p.line, p.err = pos, line, nil
			return errWouldWait
		case p.failure() != nil || err != nil && !errors.Is(err, io.EOF):
			r.err = r.explain(err, rec.Name)
		case err == nil:
			p.count++
			p.seen.add(rec.Seq)
			return nil
		case p.impatient:
			return errWouldWait
		default:
			r.err = r.nextMember()
		}
	}
	p.ahead = nil // nothing may follow the error
	p.stream.Close()
	return r.err
}

// parse returns io.EOF at the end of a member.
func (p *parser) parse(rec *Record, f format) error {
	switch f {
	case fasta:
		return p.readFASTA(rec)
	case fastq:
		return p.readFASTQ(rec)
	case flatFile:
		return p.readFlatFile(rec)
	case bam:
		return p.readBAM(rec)
	case samText:
		return p.readSAM(rec)
	case gff:
		return p.readGFF(rec)
	case bare:
		return p.readBare(rec)
	}
	return io.EOF
}

// explain adds the place to a parser's error, or replaces it by a deeper cause.
func (r *Reader) explain(err error, record []byte) error {
	p := &r.p
	e := &Error{File: p.member, Line: p.line, Record: string(record), Err: err}
	if earlier := (*Error)(nil); p.failure() != nil {
		e.Err = p.failure()
	} else if damage := r.damageAhead(); damage != nil {
		e.Err = damage
	} else if errors.As(err, &earlier) {
		e.Line, e.Err = earlier.Line, earlier.Err
	}
	if errors.Is(e.Err, io.EOF) { // callers must not take a failing source for the end
		e.Err = io.ErrUnexpectedEOF
	}
	return e
}

// damageAhead reads a little further. Damaged compressed data first shows as
// nonsense, and only then as a bad checksum, which is the cause to report.
func (r *Reader) damageAhead() error {
	const reach = 16 << 20
	stream := r.p.stream
	for n := 0; n < reach && stream.Unpacked() && !stream.MayStall(); {
		chunk, err := r.p.nextChunk()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return err
		}
		n += len(chunk)
	}
	return nil
}
