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
		err := r.parse(rec)
		if err == nil && p.err == nil {
			p.count++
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
			return nil
		case p.impatient:
			return errWouldWait
		default:
			r.err = r.nextMember()
		}
	}
	p.stream.Close()
	return r.err
}

// parse returns io.EOF at the end of a member.
func (r *Reader) parse(rec *Record) error {
	switch r.format {
	case fasta:
		return r.p.readFASTA(rec)
	case fastq:
		return r.p.readFASTQ(rec)
	case flatFile:
		return r.p.readFlatFile(rec)
	case bam:
		return r.p.readBAM(rec)
	case bare:
		return r.p.readBare(rec)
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
	return e
}

// damageAhead reads a little further. Damaged compressed data first shows as
// nonsense, and only then as a bad checksum, which is the cause to report.
func (r *Reader) damageAhead() error {
	const reach = 16 << 20
	stream := r.p.stream
	for n := 0; n < reach && stream.Unpacked() && !stream.MayStall(); {
		chunk, err := stream.Chunk()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return err
		}
		n += len(chunk)
	}
	return nil
}
