package search

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"iter"
	"math"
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
	unrolled   []byte // holds text where it crosses the origin of a circle
	codes      scan.Codes
	spelled    []byte
	hasCodes   bool
	candidates []candidate
	hits       []hit
	steps      hirschberg.Cigar
	exact      [1]hirschberg.Step

	places    []scan.Place
	nearSpace scan.NearSpace
	leaps     map[leap]int // where the text stops following a unit
	pairSpace
	inexact
}

func (w *worker) scan(ctx context.Context, text []byte, from, to int, report func(Hit) error) error {
	w.ctx = ctx
	if w.leaps == nil {
		w.leaps = map[leap]int{}
	}
	reach, longest := w.reach, math.MaxInt
	if w.circular {
		longest = len(text) + w.slack
		reach = min(reach, longest+2*w.distance)
	}
	full := max(tileLetters, 8*reach)
	for size := full; from < to; {
		stop, left := min(to, from+size), from
		if w.slack > 0 {
			left -= reach
		}
		w.mayCrowd = size <= reach
		tile, left := w.tile(text, left, stop+reach)
		w.findHits(tile)
		if errors.Is(w.err, errCrowded) {
			size = max(size/4, reach)
			continue
		}
		if w.err != nil {
			return w.err
		}
		w.hits = slices.DeleteFunc(w.hits, func(h hit) bool {
			return left+h.start < from || left+h.start >= stop || len(w.probes[h.probe].letters) > longest
		})
		if err := w.deliver(left, report); err != nil {
			return err
		}
		if from = stop; max(len(w.candidates), len(w.hits)) < crowd/4 {
			size = min(2*size, full)
		}
	}
	return nil
}

// tile returns the letters from one position to another, and where they really start.
// A circular text is read round and round; another is cut off at its ends.
func (w *worker) tile(text []byte, from, to int) (_ []byte, start int) {
	if !w.circular || from >= 0 && to <= len(text) {
		return text[max(from, 0):min(to, len(text))], max(from, 0)
	}
	w.unrolled = w.unrolled[:0]
	for at := (from%len(text) + len(text)) % len(text); len(w.unrolled) < to-from; at = 0 {
		w.unrolled = append(w.unrolled, text[at:min(len(text), at+to-from-len(w.unrolled))]...)
	}
	return w.unrolled, from
}

// findHits sets w.hits or w.err.
func (w *worker) findHits(text []byte) {
	w.text, w.hasCodes, w.spelled, w.err = text, false, w.spelled[:0], nil
	w.candidates, w.hits, w.steps = w.candidates[:0], w.hits[:0], w.steps[:0]
	w.planes = w.planes[:0]
	clear(w.leaps)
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

// deliver reports the hits, in a text in which w.text starts at offset.
func (w *worker) deliver(offset int, report func(Hit) error) error {
	if err := w.ctx.Err(); err != nil {
		return err
	}
	for _, h := range w.hits {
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
	if start >= 0 && start+len(a.letters) <= len(w.text) && w.agree(&w.probes[a.probe], a.offset, start, 1, len(a.letters)) == len(a.letters) {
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
	return w.addEnd(p.probe, start+len(w.probes[p.probe].letters))
}

// addEnd adds the ends around the one that a probe has without insertions and deletions.
func (w *worker) addEnd(probe, end int) bool {
	return w.add(candidate{probe, end - w.slack, end + w.slack})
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
