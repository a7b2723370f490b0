// Package striped finds the best local score of a short query under a matrix, which
// is the inner loop of a protein search. It cannot walk back or pass 126.
//
// Each byte lane owns a stretch of the query, and all are in the same column,
// so one load gives their scores (Farrar 2007). An insertion that crosses from one
// lane to the next is not chased down the column at once. It is carried into the next
// column, and raises each H as that is read for its diagonal step. Deletions then never
// open from an insertion, which changes no score: the two could swap places.
package striped

import (
	"math"

	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/letters"
	"github.com/galign/galign/internal/kernel/simd"
)

//go:generate go run -C ../gen ./striped ../striped/striped

const (
	// maxLetters fit a table that vectors look up.
	maxLetters = 32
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
	table   [maxLetters][maxLetters]byte // by target code, then query code
	codes   []byte
	profile []byte
	cells   []byte
	column  *column
}

// New returns a scorer that uses the given instructions.
func New(set simd.Set) *Scorer { return &Scorer{set: set} }

// Suits reports whether Score can take a pair.
func Suits(pair *kernel.Pair) bool {
	return pair.Local && pair.Table != nil && pair.Letters <= maxLetters && pair.Deletion == nil && len(pair.Gaps) == 1 &&
		pair.Best < Limit/4 && len(pair.Query) <= maxQuery && len(pair.Query)*len(pair.Target) <= maxCells
}

// Score returns the best local score of a pair that suits and has no empty sequence, or Limit if it
// does not fit. Without vectors that happens sooner, by swar.Headroom.
func (s *Scorer) Score(pair *kernel.Pair) int64 {
	if s.set == simd.Portable {
		return s.scoreWords(pair)
	}
	lanes := s.set.Size()
	depth := s.loadProfile(pair, lanes, 0)
	s.cells = kernel.Grow(s.cells, 2*depth*lanes)
	clear(s.cells)
	fit := func(penalty int64) int { return int(min(penalty, Limit)) }
	extend := pair.LongExtend
	return int64(scoreVectors(s.set, &s.cells[0], &s.profile[0], pair.Target, depth*lanes,
		fit(pair.Open+extend), fit(extend), fit(extend*int64(depth-1))))
}

// loadProfile lays out the query's scores plus a bias, by target code, row of the lane, and lane from
// last to first. Rows past the query's end get 0, which raises no maximum. It returns the rows of a lane.
func (s *Scorer) loadProfile(pair *kernel.Pair, lanes int, bias int64) (depth int) {
	if s.model != pair.Model {
		s.model = pair.Model
		for i, score := range pair.Table {
			s.table[i/pair.Letters][i%pair.Letters] = byte(max(score, -Limit) + bias)
		}
	}
	depth = (len(pair.Query) + lanes - 1) / lanes
	size := depth * lanes
	s.codes, s.profile = kernel.Grow(s.codes, size), kernel.Grow(s.profile, size*pair.Used)
	for row := range depth {
		kernel.Spread(s.codes[row*lanes:][:lanes], pair.Query, row, depth)
	}
	for target := range pair.Used {
		letters.Translate(s.set, s.profile[target*size:], s.codes, &s.table[target])
	}
	return depth
}
