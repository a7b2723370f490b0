package search

import (
	"cmp"
	"slices"

	"github.com/galign/galign/internal/kernel/scan"
	"github.com/galign/galign/pkg/hirschberg"
)

// inexact is the memory that a worker needs to turn candidates into hits with edits.
type inexact struct {
	verifier  scan.Verifier
	ends      []scan.End
	aligner   *hirschberg.Aligner
	window    []byte
	alignment hirschberg.Alignment
}

// verify applies the rule for shifted copies to the candidates, probe by probe.
func (w *worker) verify() {
	slices.SortFunc(w.candidates, func(a, b candidate) int { return cmp.Or(a.probe-b.probe, a.first-b.first) })
	for rest := w.candidates; len(rest) > 0 && w.err == nil; {
		probe, count, before := rest[0].probe, 1, len(w.hits)
		for count < len(rest) && rest[count].probe == probe {
			count++
		}
		w.findEnds(w.probes[probe].letters, rest[:count])
		for i, end := range w.ends {
			if !hasBetterNeighbour(w.ends, i) && w.hold(len(w.hits)) {
				w.align(probe, end)
			}
		}
		kept := keepOnePerStart(w.hits[before:], len(w.probes[probe].letters))
		w.hits, rest = w.hits[:before+kept], rest[count:]
	}
}

// findEnds sets w.ends to the ends within the distance, in order. The verifier
// starts far enough before each candidate for its distances to be exact.
func (w *worker) findEnds(pattern []byte, candidates []candidate) {
	w.ends = w.ends[:0]
	w.verifier.Set(pattern, &w.letters.matching, w.letters.classes, w.distance)
	at, words := -1, len(pattern)/64+1
	for _, c := range candidates {
		if from := max(0, c.first-len(pattern)-w.distance); from > at {
			w.verifier.Restart()
			at = from
		}
		for last := min(c.last, len(w.text)); at < last && w.err == nil; {
			stop := min(last, at+checkEvery/words+1)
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
	pattern := w.probes[probe].letters
	h := hit{probe, end.At - len(pattern), end.At, end.Distance, len(w.steps), len(w.steps)}
	if end.Distance > 0 && !w.alignWithoutGaps(pattern, h) {
		h.start = w.alignWithGaps(pattern, end)
	}
	h.stepsTo = len(w.steps)
	w.hits = append(w.hits, h)
	w.spend(len(pattern) * (end.Distance + 1))
}

// alignWithoutGaps appends the steps of a hit that substitutions alone explain.
// The aligner prefers diagonal steps, so it would give the same.
func (w *worker) alignWithoutGaps(pattern []byte, h hit) bool {
	if h.start < 0 {
		return false
	}
	for i, b := range w.text[h.start:h.end] {
		op := hirschberg.Match
		if !w.letters.matches[pattern[i]][b] {
			op = hirschberg.Mismatch
			h.distance--
		}
		if h.distance < 0 {
			w.steps = w.steps[:h.stepsFrom]
			return false
		}
		if last := len(w.steps) - 1; i > 0 && w.steps[last].Op == op {
			w.steps[last].Len++
		} else {
			w.steps = append(w.steps, hirschberg.Step{Op: op, Len: 1})
		}
	}
	return true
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
