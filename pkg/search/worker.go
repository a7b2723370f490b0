package search

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"iter"
	"slices"

	"github.com/galign/galign/internal/kernel/scan"
	"github.com/galign/galign/pkg/hirschberg"
)

const (
	// tileLetters is how much text all finders see before moving on, so that it
	// stays in the cache.
	tileLetters = 32 << 10
	// crowd is the most candidates or hits held at once. A tile with more is done
	// again in smaller parts.
	crowd = 1 << 17
	// checkEvery is the number of letters compared in about a millisecond.
	checkEvery = 1 << 18
)

var errCrowded = errors.New("too many candidates in one tile")

// candidate says that a probe may end anywhere from first to last. In an exact
// search it is certain.
type candidate struct{ probe, first, last int }

// hit is a [Hit] within a tile. Its CIGAR is worker.steps[stepsFrom:stepsTo], or
// all matches if that is empty.
type hit struct {
	probe, start, end, distance int
	stepsFrom, stepsTo          int
}

// worker is the state of one scan. Positions count from the start of text.
type worker struct {
	*Searcher
	ctx      context.Context
	err      error
	effort   int
	mayCrowd bool

	text       []byte // the tile and the letters around it
	codes      scan.Codes
	spelled    []byte
	hasCodes   bool
	candidates []candidate
	hits       []hit
	steps      hirschberg.Cigar
	exact      [1]hirschberg.Step

	places    []scan.Place
	nearSpace scan.NearSpace
	inexact
}

func (w *worker) scan(ctx context.Context, text []byte, from, to int, report func(Hit) error) error {
	w.ctx = ctx
	full := max(tileLetters, 8*w.reach)
	for size := full; from < to; {
		stop, left := min(to, from+size), from
		if w.distance > 0 {
			left = max(0, from-w.reach)
		}
		w.mayCrowd = size <= w.reach
		w.findHits(text[left:min(len(text), stop+w.reach)])
		if errors.Is(w.err, errCrowded) {
			size = max(size/4, w.reach)
			continue
		}
		if w.err != nil {
			return w.err
		}
		if err := w.deliver(left, from, stop, report); err != nil {
			return err
		}
		if from = stop; max(len(w.candidates), len(w.hits)) < crowd/4 {
			size = min(2*size, full)
		}
	}
	return nil
}

// findHits sets w.hits or w.err.
func (w *worker) findHits(text []byte) {
	w.text, w.hasCodes, w.spelled, w.err = text, false, w.spelled[:0], nil
	w.candidates, w.hits, w.steps = w.candidates[:0], w.hits[:0], w.steps[:0]
	for _, f := range w.finders {
		if f.find(w); !w.spend(len(text)) {
			return
		}
	}
	if w.distance > 0 {
		w.verify()
	} else {
		for _, c := range w.candidates {
			w.hits = append(w.hits, hit{probe: c.probe, start: c.last - len(w.probes[c.probe].letters), end: c.last})
		}
	}
	slices.SortFunc(w.hits, func(a, b hit) int { return cmp.Or(a.start-b.start, a.end-b.end, a.probe-b.probe) })
	w.hits = slices.Compact(w.hits)
}

// deliver reports the hits that start from from to before to, in a text in which
// w.text starts at offset.
func (w *worker) deliver(offset, from, to int, report func(Hit) error) error {
	if err := w.ctx.Err(); err != nil {
		return err
	}
	for _, h := range w.hits {
		if offset+h.start < from || offset+h.start >= to {
			continue
		}
		p, cigar := &w.probes[h.probe], w.steps[h.stepsFrom:h.stepsTo:h.stepsTo]
		if len(cigar) == 0 {
			w.exact[0] = hirschberg.Step{Op: hirschberg.Match, Len: int32(len(p.letters))}
			cigar = w.exact[:]
		}
		if err := report(Hit{p.pattern, p.minus, offset + h.start, offset + h.end, h.distance, cigar}); err != nil {
			return err
		}
	}
	return nil
}

// spend counts work done, and reports whether to go on.
func (w *worker) spend(letters int) bool {
	if w.effort += letters; w.effort >= checkEvery && w.err == nil {
		w.effort, w.err = 0, w.ctx.Err()
	}
	return w.err == nil
}

// hold notes that count candidates or hits are held, and reports whether to go on.
func (w *worker) hold(count int) bool {
	if count > crowd && !w.mayCrowd && w.err == nil {
		w.err = errCrowded
	}
	return w.err == nil
}

func (w *worker) add(c candidate) bool {
	w.candidates = append(w.candidates, c)
	return w.hold(len(w.candidates))
}

// try accepts a piece if it matches with its anchor at the given place.
func (w *worker) try(a anchor, at int) bool {
	start := at - a.lead
	if start >= 0 && start+len(a.letters) <= len(w.text) && w.letters.matchAll(a.letters, w.text[start:]) {
		w.accept(a.piece, start)
	}
	return w.spend(len(a.letters))
}

// accept adds the ends that an occurrence of a piece allows.
func (w *worker) accept(p *piece, start int) bool {
	start -= p.offset
	if a := p.around; a != nil {
		from, to := max(0, start+a.from-w.distance), min(len(w.text), start+a.to+w.distance)
		if !a.near.Passes(w.encoded().Bytes()[from:to]) {
			return w.spend(to - from)
		}
	}
	end := start + len(w.probes[p.probe].letters)
	return w.add(candidate{p.probe, end - w.distance, end + w.distance})
}

// encoded returns the text in the filters' codes.
func (w *worker) encoded() *scan.Codes {
	if !w.hasCodes {
		w.codes.Encode(w.kernels, &w.letters.codes, w.text)
		w.hasCodes = true
	}
	return &w.codes
}

// folded returns the text in standard spelling.
func (w *worker) folded() []byte {
	if len(w.spelled) == 0 {
		w.spelled = w.letters.appendRead(w.spelled, w.text)
	}
	return w.spelled
}

// wildStretches yields the start of each stretch of the given length that holds
// an ambiguity code, if those match other letters.
func (w *worker) wildStretches(length int) iter.Seq[int] {
	return func(yield func(int) bool) {
		if !w.letters.wild {
			return
		}
		codes := w.encoded().Bytes()
		for start := 0; w.err == nil; start++ {
			next := bytes.IndexByte(codes[start:], ambiguousCode)
			start += max(0, next-length+1)
			if next < 0 || start+length > len(codes) || !yield(start) {
				return
			}
		}
	}
}
