package format

import (
	"bufio"
	"errors"
	"fmt"
	"io"

	"github.com/galign/galign/internal/input/store"
	"github.com/galign/galign/pkg/hirschberg"
	"github.com/galign/galign/pkg/score"
)

// vcf and msa show each query once, as a sample. After the preamble, their stream has a
// frame with the number of targets, and one for each target: its length, its name and,
// for msa, its letters. Then each query has a frame: its name, its target's place or
// noReference, and what the format needs of the alignment.

// BestOnly reports whether the format shows only the best result of each query.
func (f Format) BestOnly() bool { return f == VCF || f == MSA }

func (f Format) checkSamples(run *Run) error {
	switch {
	case run.Pairs != Cross:
		return fmt.Errorf("%s lays queries on a reference: give a file of each, without --pairs", f)
	case f == VCF && run.Params.Alphabet != score.DNA:
		return fmt.Errorf("vcf holds only nucleotides, and the alphabet is %v: use msa, or tsv with --columns +mutations", run.Params.Alphabet)
	}
	return nil
}

func (l *Layout) writeTargets(w io.Writer) error {
	targets := l.run.Targets
	pending, frame := openFrame(l.preamble().encode())
	pending = closeFrame(putInts(pending, targets.Len()), frame)
	for i := range targets.Len() {
		pending, frame = openFrame(pending)
		if pending = putBytes(putInts(pending, len(targets.Letters(i))), targets.Name(i)); l.format == MSA {
			pending = append(pending, targets.Letters(i)...)
		}
		if pending = closeFrame(pending, frame); len(pending) >= bufferSize {
			if _, err := w.Write(pending); err != nil {
				return err
			}
			pending = pending[:0]
		}
	}
	_, err := w.Write(pending)
	return err
}

// appendSample stages a query with the first of its best results, if it is placed at all.
func (e *Encoder) appendSample(dst []byte, query *Sequence, results []Result) []byte {
	var best *Result
	for i := range results {
		if r := &results[i]; r.Placed() && (best == nil || r.Alignment.Score > best.Alignment.Score) {
			best = r
		}
	}
	if best != nil {
		return e.appendBest(dst, query, best, true)
	}
	dst, frame := openFrame(dst)
	return closeFrame(putInts(putBytes(dst, query.Name), noReference), frame)
}

// appendBest stages a result if it is the query's primary one.
func (e *Encoder) appendBest(dst []byte, query *Sequence, r *Result, primary bool) []byte {
	if !primary {
		return dst
	}
	dst, frame := openFrame(dst)
	if dst = putInts(putBytes(dst, query.Name), r.Target.Index); e.layout.format == VCF {
		return closeFrame(e.stageVariants(dst, query, r), frame)
	}
	return closeFrame(e.stageRow(dst, query, r), frame)
}

// samples is a staged stream of vcf or msa whose targets have been read.
type samples struct {
	targets store.Store
	lengths []int
	body    *io.SectionReader
}

func readSamples(body *io.SectionReader) (*samples, error) {
	s, frames := &samples{}, newFrameReader(body)
	frame, err := frames.next()
	f := fields{frame, err}
	for count := f.int(); count > 0 && f.err == nil; count-- {
		f.rest, f.err = frames.next()
		length, name := f.int(), f.bytes()
		if length < 0 || length > hirschberg.MaxLength {
			return nil, errDamaged
		}
		s.targets.Add(name, f.rest, nil)
		s.lengths = append(s.lengths, length)
	}
	s.body = after(body, body.Size()-frames.left)
	return s, errors.Join(err, f.err)
}

// each calls visit for each sample, with the fields that follow its name and target.
func (s *samples) each(visit func(name []byte, target int, f *fields) error) error {
	return eachFrame(s.body, func(f *fields) error {
		name, target := f.bytes(), f.int()
		if f.err != nil || target < noReference || target >= len(s.lengths) {
			return errDamaged
		}
		return visit(name, target, f)
	})
}

// unplaced counts the samples that have no alignment.
type unplaced struct {
	count, of int
	first     []byte
}

func (u *unplaced) add(name []byte, target int) {
	if u.of++; target == noReference {
		if u.count++; u.count == 1 {
			u.first = AppendName(nil, name)
		}
	}
}

func (u *unplaced) tell(notice func(string), outcome string) {
	if u.count > 0 && notice != nil {
		notice(fmt.Sprintf("%d of %d queries have no alignment, so %s; the first is %s", u.count, u.of, outcome, u.first))
	}
}

func finishSamples(out *bufio.Writer, p *preamble, body *io.SectionReader, notice func(string)) error {
	s, err := readSamples(body)
	switch {
	case err != nil:
		return err
	case p.Format == VCF:
		return finishVCF(out, p.Command, s, notice)
	}
	return finishMSA(out, s, notice)
}
