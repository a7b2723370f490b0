package format

import (
	"strings"

	"github.com/galign/galign/pkg/hirschberg"
	"github.com/galign/galign/pkg/score"
)

// alongTarget returns a result's alignment as parts in the order of the target's own
// positions: two if it crosses the origin. They are valid until the next call.
func (e *Encoder) alongTarget(r *Result) []*hirschberg.Alignment {
	if r.Alignment.SplitAtOrigin(len(r.Target.Letters), &e.halves[1], &e.halves[0]) {
		return append(e.along[:0], &e.halves[0], &e.halves[1])
	}
	return append(e.along[:0], &r.Alignment)
}

// mutations returns the value of the column of that name, in e.scratch.
func (e *Encoder) mutations(query *Sequence, r *Result) []byte {
	run, target, letters := &e.layout.run, r.Target.Letters, e.aligned(query, r)
	dst := e.scratch[:0]
	for _, a := range e.alongTarget(r) {
		for d := range a.Differences(run.Scheme, target, letters) {
			if len(dst) > 0 {
				dst = append(dst, ',')
			}
			dst = appendMutation(dst, run.Params.Alphabet, d, target, letters)
		}
	}
	e.scratch = dst
	return dst
}

func appendMutation(dst []byte, alphabet score.Alphabet, d hirschberg.Difference, target, query []byte) []byte {
	switch d.Op {
	case hirschberg.Deletion:
		return appendInt(append(appendInt(append(dst, "del:"...), d.Target+1), '-'), d.Target+d.Len)
	case hirschberg.Insertion:
		return appendLetters(append(appendInt(append(dst, "ins:"...), d.Target), ':'), alphabet, query[d.Query:][:d.Len])
	}
	dst = appendInt(appendLetters(dst, alphabet, target[d.Target:][:1]), d.Target+1)
	return appendLetters(dst, alphabet, query[d.Query:][:1])
}

// appendLetters appends residues in upper case. Of text, it puts \xNN for each byte that
// is not printable or could pass for a part of the list around it.
func appendLetters(dst []byte, alphabet score.Alphabet, letters []byte) []byte {
	for _, b := range letters {
		switch {
		case alphabet != score.Text && 'a' <= b && b <= 'z':
			dst = append(dst, b-('a'-'A'))
		case !isPrintable(b) || strings.IndexByte(`0123456789,:\`, b) >= 0:
			dst = appendHex(dst, b)
		default:
			dst = append(dst, b)
		}
	}
	return dst
}
