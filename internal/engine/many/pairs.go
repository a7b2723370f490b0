package many

import (
	"slices"

	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/bitvec"
	"github.com/galign/galign/internal/kernel/gotoh"
	"github.com/galign/galign/internal/kernel/lanes"
	"github.com/galign/galign/internal/kernel/simd"
)

// Pair is a target and a query, and what lanes found out about them.
type Pair struct {
	Target, Query []byte
	Settled       bool
	Score         int64
	// The path's runs, last first, are Stream.Runs[FirstRun:EndRun].
	FirstRun, EndRun int
}

// Stream aligns short pairs that have nothing in common but their batch, a vector of them at a time.
//
// That wins for global alignment with gaps, unless the pairs are so similar that wavefronts
// settle them at once. The band is a guess from the last pairs; one that needs more is left unsettled.
type Stream struct {
	// Runs are valid until the next call.
	Runs []kernel.Run

	reach  reach
	price  int64 // of a mismatch
	width  int
	kernel *lanes.Pairs
	// slack is how far below their ceilings most of the latest pairs were.
	slack int64

	order            []*Pair
	targets, queries [][]byte
	slacks           []int64
	path             kernel.Path
}

// From BenchmarkStream.
const (
	// longestStreamed keeps the record of a walk in the cache, and the bounds of single pairs from catching up.
	longestStreamed = 512
	// Wavefronts are quicker for pairs that lose no more than this many mismatches do.
	fewMismatches = 4
)

// NewStream returns a stream, or nil if lanes would gain nothing under the rules.
func NewStream(rules Rules, set simd.Set) *Stream {
	pair := rules.Ends
	pair.Model = rules.Scoring.Full()
	if !pair.Global() || !pair.Uniform() || rules.Swaps || bitvec.Suits(&pair) || !lanes.Walks(&pair) || gotoh.CellSize(&pair) > 1 {
		return nil
	}
	return &Stream{
		reach: reach{best: pair.Best, extend: pair.MinExtend}, price: pair.Match - pair.Mismatch, width: set.Size(),
		kernel: lanes.NewPairs(set, pair.Model, rules.Scoring.Encoder),
	}
}

// Takes reports whether a pair's lengths suit the lanes.
func (*Stream) Takes(target, query []byte) bool {
	return min(len(target), len(query)) > 0 && max(len(target), len(query)) <= longestStreamed
}

// Pays reports whether the pairs that were learnt from last would have been quicker in lanes.
func (s *Stream) Pays() bool {
	const enough = 16
	if len(s.slacks) >= enough {
		slices.Sort(s.slacks)
		s.slack = s.slacks[len(s.slacks)*31/32] + s.price
		if s.slacks[len(s.slacks)*2/3] <= fewMismatches*s.price {
			s.slack = 0
		}
		s.slacks = s.slacks[:0]
	}
	return s.slack > 0
}

// Learn notes the score of a pair that it takes, whoever found it.
func (s *Stream) Learn(target, query []byte, score int64) {
	const most = 1 << 7
	if len(s.slacks) < most {
		s.slacks = append(s.slacks, s.reach.ceiling(len(query), len(target))-score)
	}
}

// Align settles most of some pairs that it takes, with their paths if wanted.
func (s *Stream) Align(pairs []Pair, path bool) {
	s.Runs, s.order = s.Runs[:0], s.order[:0]
	for i := range pairs {
		s.order = append(s.order, &pairs[i])
	}
	slices.SortFunc(s.order, func(a, b *Pair) int { return len(a.Query) - len(b.Query) })
	for vector := range slices.Chunk(s.order, s.width) {
		if 3*len(vector) >= s.width {
			s.alignVector(vector, path)
		}
	}
}

func (s *Stream) alignVector(vector []*Pair, path bool) {
	// A path pays best + 2*extend for each diagonal that it strays beyond those from 0 to the last.
	side := int(s.slack / (s.reach.best + 2*s.reach.extend))
	var band lanes.Band
	s.targets, s.queries = s.targets[:0], s.queries[:0]
	for _, p := range vector {
		s.targets, s.queries = append(s.targets, p.Target), append(s.queries, p.Query)
		last := len(p.Target) - len(p.Query)
		band = lanes.Band{Lo: min(band.Lo, min(last, 0)-side), Hi: max(band.Hi, max(last, 0)+side)}
	}
	var scores lanes.Scores
	if !s.kernel.Align(s.targets, s.queries, band, path, &scores) {
		return
	}
	for lane, p := range vector {
		p.Score = int64(scores[lane])
		if p.Settled = p.Score >= s.reach.ceiling(len(p.Query), len(p.Target))-s.slack; p.Settled && path {
			s.kernel.Walk(lane, &s.path)
			p.FirstRun, s.Runs = len(s.Runs), append(s.Runs, s.path.Runs...)
			p.EndRun = len(s.Runs)
		}
	}
}
