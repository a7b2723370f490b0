// Package striped finds the best local score of a short query under a matrix, which
// is the inner loop of a protein search. It cannot walk back or pass 126.
//
// Each of 32 byte lanes owns a stretch of the query, and all are in the same column,
// so one load gives their scores (Farrar 2007). An insertion that crosses from one
// lane to the next is not chased down the column at once. It is carried into the next
// column, and raises each H as that is read for its diagonal step. Deletions then never
// open from an insertion, which changes no score: the two could swap places.
package striped

import (
	"math"

	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/letters"
	"github.com/galign/galign/internal/simd"
)

//go:generate go run -C ../gen ./striped -out ../striped/striped_amd64.s

const (
	lanes = 32
	// Limit is the lowest score that does not fit.
	Limit = math.MaxInt8
	// maxCells keeps a call to about a millisecond, and maxQuery the profile in cache.
	maxCells = 1 << 24
	maxQuery = 1 << 12
)

// Scorer holds the memory for one pair at a time.
type Scorer struct {
	set     simd.Set
	model   *kernel.Model
	table   [lanes][lanes]byte // by target code, then query code
	codes   []byte
	profile []byte
	cells   []byte
	column  [][2]int64
}

// New returns a scorer that uses the given instructions.
func New(set simd.Set) *Scorer { return &Scorer{set: set} }

// Suits reports whether Score can take a pair.
func Suits(pair *kernel.Pair) bool {
	return pair.Local && pair.Table != nil && pair.Letters <= lanes && pair.Deletion == nil && len(pair.Gaps) == 1 &&
		pair.Best < Limit/4 && len(pair.Query) <= maxQuery && len(pair.Query)*len(pair.Target) <= maxCells
}

// Score returns the best local score of a pair with no empty sequence, or Limit if it is higher.
func (s *Scorer) Score(pair *kernel.Pair) int64 {
	if s.set != simd.AVX2 {
		return s.scoreTwin(pair)
	}
	depth := (len(pair.Query) + lanes - 1) / lanes
	s.loadProfile(pair, depth)
	s.cells = kernel.Grow(s.cells, 2*depth*lanes)
	clear(s.cells)
	fit := func(penalty int64) int { return int(min(penalty, Limit)) }
	extend := pair.LongExtend
	return int64(scoreAVX2(&s.cells[0], &s.profile[0], pair.Target, depth*lanes,
		fit(pair.Open+extend), fit(extend), fit(extend*int64(depth-1))))
}

// loadProfile lays out the query's scores by target code, row of the lane, and lane
// from last to first. Rows past the query's end score 0, so they raise no maximum.
func (s *Scorer) loadProfile(pair *kernel.Pair, depth int) {
	if s.model != pair.Model {
		s.model = pair.Model
		for i, score := range pair.Table {
			s.table[i/pair.Letters][i%pair.Letters] = byte(max(score, -Limit))
		}
	}
	size := depth * lanes
	s.codes, s.profile = kernel.Grow(s.codes, size), kernel.Grow(s.profile, size*pair.Used)
	for row := range depth {
		kernel.Spread(s.codes[row*lanes:][:lanes], pair.Query, row, depth)
	}
	for target := range pair.Used {
		letters.Translate(s.set, s.profile[target*size:], s.codes, &s.table[target])
	}
}

func (s *Scorer) scoreTwin(pair *kernel.Pair) int64 {
	s.column = kernel.Grow(s.column, len(pair.Query))
	clear(s.column)
	var best int64
	for _, letter := range pair.Target {
		scores := pair.Table[int(letter)*pair.Letters:][:pair.Letters]
		if best = max(best, sweep(s.column, pair.Query, scores, pair.Open+pair.LongExtend, pair.LongExtend)); best >= Limit {
			return Limit
		}
	}
	return best
}

// sweep moves each row's H and deletion score on by a column, and returns the highest H.
func sweep(column [][2]int64, query []byte, scores []int64, first, extend int64) (best int64) {
	var diagonal, insertion int64
	for r, letter := range query[:len(column)] {
		cell := &column[r]
		across := max(diagonal+scores[letter], cell[1])
		diagonal, cell[0], cell[1] = cell[0], max(across, insertion), max(cell[1]-extend, across-first, 0)
		insertion, best = max(insertion-extend, across-first), max(best, across)
	}
	return best
}
