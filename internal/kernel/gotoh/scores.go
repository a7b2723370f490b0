package gotoh

import (
	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/letters"
)

// smallTable is the most bytes that vectors can look up.
const smallTable = 32

// scorer supplies substitution scores as the recurrence wants them. Vectors and words get
// uniform scores by comparing codes; everything else reads a profile. Under a model with odd
// letters, vectors read one only in the steps that meet such a letter.
type scorer[T kernel.Cell] struct {
	model    *kernel.Model
	local    bool
	mixed    bool   // the pair's steps are of both kinds
	oddRows  bool   // the strip has an odd letter
	profiled bool   // the steps at hand read the profile
	loaded   bool   // the profile is the strip's
	table    []T    // by target code, then query code, in rows of at least smallTable
	codes    []byte // the strip's query codes, by row of the lane, then lane from last to first
	profile  []T    // by target code, then as codes
}

// bindScores reports whether the model is another than last time.
func (s *scorer[T]) bindScores(pair *kernel.Pair, compares, mixes bool) bool {
	changed := s.model != pair.Model || s.local != pair.Local
	if changed {
		s.model, s.local, s.table = pair.Model, pair.Local, s.table[:0]
	}
	// Compared rows past the strip's end score as mismatches, which must not raise a local maximum.
	common := pair.Common()
	compares = compares && common != nil && pair.MarginsDiffer() && (!pair.Local || common.Mismatch <= 0)
	s.profiled = !compares || !pair.Uniform()
	s.mixed = s.profiled && compares && mixes
	if s.profiled && len(s.table) == 0 {
		s.table = kernel.Grow(s.table, pair.Letters*s.tableStride())
		for t := range pair.Letters {
			for q := range pair.Letters {
				s.table[t*s.tableStride()+q] = s.score(byte(t), byte(q))
			}
		}
	}
	return changed
}

func (s *scorer[T]) tableStride() int { return max(s.model.Letters, smallTable) }

// score returns s of the recurrence.
func (s *scorer[T]) score(target, query byte) T {
	score := s.model.Score(target, query)
	if s.model.Deletion != nil && !s.local {
		score += s.model.Deletion[target] + s.model.Insertion[query]
	}
	return s.fit(score)
}

// fit pays back the extend penalties, and raises a score that is too low ever to
// be optimal to one that fits and is still too low.
func (s *scorer[T]) fit(score int64) T {
	if s.local {
		return T(max(score, -limit[T]()))
	}
	return T(max(score+2*s.model.LongExtend, -2*s.model.Open-1))
}

// loadRows lays out the strip's query letters. Rows past its end match nothing.
func (k *Kernel[T]) loadRows() {
	query := k.pair.Query[k.top : k.top+k.rows]
	k.oddRows, k.loaded = k.pair.Core != nil && kernel.NextFrom(query, 0, k.pair.Core.Letters) < k.rows, false
	if k.mixed {
		k.profiled = k.oddRows
	}
	if !k.profiled {
		for r := range k.depth {
			kernel.Spread(k.vector(r, letterField), query, r, k.depth)
		}
	}
	if k.inWords() {
		k.loadWordRows()
	} else if k.profiled {
		k.loadProfile()
	}
}

// skipsEqual reports whether a diagonal step over equal letters is optimal all through the strip.
func (k *Kernel[T]) skipsEqual() bool { return k.pair.Common() != nil && !k.oddRows }

func (k *Kernel[T]) loadProfile() {
	query, lanes, depth := k.pair.Query[k.top:k.top+k.rows], k.lanes, k.depth
	size := depth * lanes
	k.loaded = true
	k.codes, k.profile = kernel.Grow(k.codes, size), kernel.Grow(k.profile, size*k.pair.Used)
	for r := range depth {
		kernel.Spread(k.codes[r*lanes:][:lanes], query, r, depth)
	}
	for target := range k.pair.Used {
		scores, profile := k.table[target*k.tableStride():][:k.tableStride()], k.profile[target*size:][:size]
		if lanes > 1 && sizeOf[T]() == 1 && len(scores) == smallTable {
			letters.Translate(k.set, kernel.Bytes(profile), k.codes, (*[smallTable]byte)(kernel.Bytes(scores)))
			continue
		}
		for i, code := range k.codes {
			profile[i] = 0
			if int(code) < len(scores) {
				profile[i] = scores[code]
			}
		}
		if !k.pair.MarginsDiffer() {
			for r := k.rows; r < size; r++ {
				profile[(r%depth+1)*lanes-1-r/depth] = 0
			}
		}
	}
}
