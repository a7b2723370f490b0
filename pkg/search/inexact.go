package search

import (
	"cmp"
	"slices"

	"github.com/galign/galign/internal/kernel/scan"
	"github.com/galign/galign/pkg/hirschberg"
)

// inexact is the memory that a worker needs to turn candidates into hits with edits.
type inexact struct {
	diagonals diagonals
	verifier  scan.Verifier
	ends      []scan.End
	aligner   *hirschberg.Aligner
	window    []byte
	alignment hirschberg.Alignment
}

// verify turns the candidates into hits, probe by probe.
func (w *worker) verify() {
	slices.SortFunc(w.candidates, func(a, b candidate) int { return cmp.Or(a.probe-b.probe, a.first-b.first) })
	for rest := w.candidates; len(rest) > 0 && w.err == nil; {
		probe, count := rest[0].probe, 1
		for count < len(rest) && rest[count].probe == probe {
			count++
		}
		if ranges := merge(rest[:count], len(w.text)); w.slack == 0 {
			w.verifySubstitutions(probe, ranges)
		} else {
			w.verifyEdits(probe, ranges)
		}
		rest = rest[count:]
	}
}

// merge joins the sorted candidates of a probe that touch, and cuts them to the text.
func merge(candidates []candidate, length int) []candidate {
	merged := candidates[:0]
	for _, c := range candidates {
		c.first, c.last = max(c.first, 0), min(c.last, length)
		if n := len(merged); n > 0 && c.first <= merged[n-1].last+1 {
			merged[n-1].last = max(merged[n-1].last, c.last)
		} else {
			merged = append(merged, c)
		}
	}
	return merged
}

func (w *worker) verifySubstitutions(probe int, candidates []candidate) {
	p := &w.probes[probe]
	for _, c := range candidates {
		for end := max(c.first, len(p.letters)); end <= c.last && w.hold(len(w.hits)) && w.spend(len(p.letters)); end++ {
			start, first := end-len(p.letters), len(w.steps)
			if distance := w.alignWithoutGaps(p, start, w.distance); distance <= w.distance {
				w.hits = append(w.hits, hit{probe, start, end, distance, first, len(w.steps)})
			}
		}
	}
}

// verifyEdits applies the rule for shifted copies.
func (w *worker) verifyEdits(probe int, candidates []candidate) {
	p, before := &w.probes[probe], len(w.hits)
	if w.ends = w.ends[:0]; w.isLong(p) {
		for _, c := range candidates {
			w.appendLongEnds(p, c.first, c.last)
		}
	} else {
		w.findEnds(p.letters, candidates)
	}
	for i, end := range w.ends {
		if !hasBetterNeighbour(w.ends, i) && w.hold(len(w.hits)) {
			w.align(probe, end)
		}
	}
	w.hits = w.hits[:before+keepOnePerStart(w.hits[before:], len(p.letters))]
}

// findEnds adds to w.ends the ends within the distance, in order. The verifier
// starts far enough before each candidate for its distances to be exact.
func (w *worker) findEnds(pattern []byte, candidates []candidate) {
	w.verifier.Set(pattern, &w.letters.matching, w.letters.classes, w.distance)
	at, words := -1, len(pattern)/64+1
	for _, c := range candidates {
		if from := max(0, c.first-len(pattern)-w.distance); from > at {
			w.verifier.Restart()
			at = from
		}
		for at < c.last && w.err == nil {
			stop := min(c.last, at+checkEvery/words+1)
			w.ends = w.verifier.Append(w.ends, &w.letters.class, w.text, at, stop)
			w.spend((stop - at) * words)
			at = stop
		}
	}
}

func hasBetterNeighbour(ends []scan.End, i int) bool {
	d := ends[i].Distance
	beats := func(k int) bool {
		return 0 <= k && k < len(ends) && ends[k].Distance < d && abs(ends[k].At-ends[i].At) <= d
	}
	for away := 1; away <= d; away++ {
		if beats(i-away) || beats(i+away) {
			return true
		}
	}
	return false
}

func abs(n int) int { return max(n, -n) }

// keepOnePerStart moves the best hit at each start to the front, and counts them.
func keepOnePerStart(hits []hit, length int) int {
	slices.SortFunc(hits, func(a, b hit) int {
		return cmp.Or(a.start-b.start, a.distance-b.distance, abs(a.end-a.start-length)-abs(b.end-b.start-length), a.end-b.end)
	})
	return len(slices.CompactFunc(hits, func(a, b hit) bool { return a.start == b.start }))
}

// align adds the hit that has the given end.
func (w *worker) align(probe int, end scan.End) {
	p := &w.probes[probe]
	h := hit{probe, end.At - len(p.letters), end.At, end.Distance, len(w.steps), len(w.steps)}
	switch {
	// The aligner prefers diagonal steps, so it would give the same as substitutions alone.
	case end.Distance == 0, h.start >= 0 && w.alignWithoutGaps(p, h.start, end.Distance) == end.Distance:
	case end.Distance <= fewLevels || w.isLong(p):
		h.start = w.walkBack(p, end)
	default:
		h.start = w.alignWithGaps(p.letters, end)
	}
	h.stepsTo = len(w.steps)
	w.hits = append(w.hits, h)
	w.spend(len(p.letters) * (end.Distance + 1))
}

// alignWithoutGaps counts the substitutions of a probe at start, up to one more than
// most. Unless they are more, it appends the steps.
func (w *worker) alignWithoutGaps(p *probe, start, most int) (distance int) {
	first := len(w.steps)
	for i := 0; distance <= most; i, distance = i+1, distance+1 {
		matches := w.agree(p, i, start+i, 1, len(p.letters)-i)
		w.addSteps(first, hirschberg.Match, matches)
		if i += matches; i == len(p.letters) {
			return distance
		}
		w.addSteps(first, hirschberg.Mismatch, 1)
	}
	w.steps = w.steps[:first]
	return distance
}

// addSteps adds to the CIGAR that starts at w.steps[first].
func (w *worker) addSteps(first int, op hirschberg.Op, count int) {
	if last := len(w.steps) - 1; last >= first && w.steps[last].Op == op {
		w.steps[last].Len += int32(count)
	} else if count > 0 {
		w.steps = append(w.steps, hirschberg.Step{Op: op, Len: int32(count)})
	}
}

// alignWithGaps appends the steps of a hit and returns its start.
func (w *worker) alignWithGaps(pattern []byte, end scan.End) int {
	if w.aligner == nil {
		if w.aligner, w.err = hirschberg.New(w.letters.scheme, hirschberg.Options{Free: hirschberg.TargetStart}); w.err != nil {
			return 0
		}
	}
	from := max(0, end.At-len(pattern)-end.Distance)
	w.window = w.letters.appendRead(w.window[:0], w.text[from:end.At])
	_, w.err = w.aligner.Do(w.ctx, hirschberg.Request{Target: w.window, Query: pattern}, &w.alignment)
	w.steps = append(w.steps, w.alignment.Cigar...)
	return from + w.alignment.TargetStart
}
