package format

import (
	"bufio"
	"bytes"

	"github.com/galign/galign/internal/input/store"
	"github.com/galign/galign/pkg/hirschberg"
)

// A staged row is a series of stretches, so that its size follows the differences and not
// the target. Each is a kind, a length and, for ownLetters, the letters. Gaps fill the rest.
const (
	targetLetters = iota
	ownLetters
	noLetters
)

// leastCopied is the run of equal letters from which a stretch of its own is smaller than they are.
const leastCopied = 8

func (e *Encoder) stageRow(dst []byte, query *Sequence, r *Result) []byte {
	target, letters, at := r.Target.Letters, e.aligned(query, r), 0
	for _, a := range e.alongTarget(r) {
		dst = putInts(dst, noLetters, a.TargetStart-at)
		at = a.TargetStart
		rest := letters[a.QueryStart:]
		for _, step := range a.Cigar {
			switch n := int(step.Len); step.Op {
			case hirschberg.Insertion:
				rest = rest[n:]
			case hirschberg.Deletion:
				dst, at = putInts(dst, noLetters, n), at+n
			default:
				dst, at, rest = stagePaired(dst, target[at:at+n], rest[:n]), at+n, rest[n:]
			}
		}
	}
	return dst
}

// stagePaired stages letters of the query that lie on as many of the target. Even those
// that match may differ, in case or as ambiguity codes.
func stagePaired(dst, target, query []byte) []byte {
	if len(query) >= leastCopied && bytes.Equal(target, query) {
		return putInts(dst, targetLetters, len(query))
	}
	own := 0
	for at := 0; at < len(query); at++ {
		same := at
		for at < len(query) && query[at] == target[at] {
			at++
		}
		if at-same >= leastCopied {
			dst = putInts(putBytes(putInts(dst, ownLetters), query[own:same]), targetLetters, at-same)
			own = at
		}
	}
	return putBytes(putInts(dst, ownLetters), query[own:])
}

// readRow appends a staged row, which is as long as target.
func readRow(row, target []byte, f *fields) ([]byte, error) {
	for len(f.rest) > 0 && f.err == nil {
		kind := f.int()
		if kind == ownLetters {
			row = append(row, f.bytes()...)
			continue
		}
		switch n := f.int(); {
		case n < 0 || n > len(target)-len(row):
			return row, errDamaged
		case kind == targetLetters:
			row = append(row, target[len(row):][:n]...)
		default:
			row = appendRepeat(row, '-', n)
		}
	}
	if len(row) > len(target) {
		return row, errDamaged
	}
	return appendRepeat(row, '-', len(target)-len(row)), f.err
}

// finishMSA reads the samples twice: tree builders need names that differ.
func finishMSA(out *bufio.Writer, s *samples, notice func(string)) error {
	if len(s.lengths) != 1 {
		return errDamaged
	}
	var given store.Store
	var lost unplaced
	given.Add(s.targets.Name(0), nil, nil)
	err := s.each(func(name []byte, target int, _ *fields) error {
		given.Add(name, nil, nil)
		lost.add(name, target)
		return nil
	})
	if err != nil {
		return err
	}
	lost.tell(notice, "their rows are all gaps")
	names := rename(given.Len(), given.Name, store.NewSet(given.Len()), legalInTree, "a tree", notice)
	target := s.targets.Letters(0)
	row, written := bytes.Clone(target), 0
	var text []byte
	write := func() error {
		hideUnprintable(row)
		text = appendWrapped(append(append(append(text[:0], '>'), names.name(written)...), '\n'), row)
		written++
		_, err := out.Write(text)
		return err
	}
	if err := write(); err != nil {
		return err
	}
	return s.each(func(_ []byte, _ int, f *fields) (err error) {
		if row, err = readRow(row[:0], target, f); err != nil {
			return err
		}
		return write()
	})
}
