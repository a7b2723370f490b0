package many

import (
	"slices"

	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/bitvec"
	"github.com/galign/galign/internal/kernel/gotoh"
	"github.com/galign/galign/internal/kernel/lanes"
	"github.com/galign/galign/internal/kernel/letters"
	"github.com/galign/galign/internal/kernel/simd"
	"github.com/galign/galign/internal/pages"
)

// Pair is a target and a query, and what a stream found out about them.
type Pair struct {
	Target, Query []byte
	// Settled says that Score is the optimum, or that both are below the floor.
	Settled bool
	Score   int64
	// The path's runs, last first, are Stream.Runs[FirstRun:EndRun].
	FirstRun, EndRun int
}

// Stream aligns short pairs globally that have nothing in common but their batch.
//
// A glance settles those that differ in one place at most, and the rest get a lane each.
// The band is a guess from the last pairs; one that needs more is left unsettled.
type Stream struct {
	// Runs are valid until the next call.
	Runs []kernel.Run

	model   *kernel.Model
	encoder *letters.Encoder
	kernel  lanes.PairKernel // nil if lanes would be slower than single pairs
	width   int
	limits
	guess lanes.Band // holds nearly all of the latest pairs
	rest  int        // how many more vectors are left to single pairs

	left, sorted     []*Pair
	targets, queries [][]byte
	codes            []byte
}

// limits say where lanes beat single pairs (BenchmarkStream).
type limits struct {
	edit    bool
	longest int
	sparse  int // a vector pays if one of so many lanes is in use
	record  int // past so many bytes, walks wait for memory
}

// From BenchmarkStream: pairs with more than lettersPerEdit are faster one by one, and lanes then rest for longRest vectors.
const lettersPerEdit, longRest = 150, 32

// Streams reports whether a stream would take a pair of some length under the rules.
func (r *Rules) Streams(set simd.Set, length int) bool {
	return length > 0 && length <= r.streamLimits(set).longest
}

// streamLimits returns none if the rules do not suit a stream.
func (r *Rules) streamLimits(set simd.Set) limits {
	pair := r.Ends
	switch pair.Model = r.Scoring.Full(); {
	case !pair.Global() || !pair.Uniform() || r.Swaps || !lanes.Walks(&pair) || pair.Match < 0:
	case bitvec.Suits(&pair):
		return limits{edit: true, longest: min(36*set.Size(), 1280), sparse: 8, record: 5 << 19}
	case gotoh.CellSize(&pair) == 1:
		return limits{longest: 512, sparse: 4, record: 6 << 20}
	}
	return limits{}
}

// NewStream returns a stream, or nil if it would gain nothing under the rules.
func NewStream(rules Rules, set simd.Set) *Stream {
	s := &Stream{model: rules.Scoring.Full(), encoder: rules.Scoring.Encoder, width: set.Size(), limits: rules.streamLimits(set)}
	switch s.codes = make([]byte, s.longest); {
	case s.longest == 0:
		return nil
	case s.edit:
		s.kernel = lanes.NewEdits(set, s.encoder)
	case set != simd.Portable:
		s.kernel = lanes.NewPairs(set, s.model, s.encoder)
	}
	return s
}

// Align settles most of the short ones among some pairs, with their paths if wanted. No score below floor is of interest.
func (s *Stream) Align(pairs []Pair, floor int64, path bool) {
	s.Runs, s.left = s.Runs[:0], s.left[:0]
	for i := range pairs {
		p := &pairs[i]
		if p.Settled = false; min(len(p.Target), len(p.Query)) > 0 && max(len(p.Target), len(p.Query)) <= s.longest && !s.glance(p) {
			s.left = append(s.left, p)
		}
	}
	if s.kernel == nil {
		return
	}
	if len(s.left) > s.width {
		s.sortLeft()
	}
	for vector := range slices.Chunk(s.left, s.width) {
		if s.sparse*len(vector) >= s.width {
			s.alignVector(vector, floor, path)
		}
	}
}

// sortLeft brings together the pairs whose queries are about as long, so that lanes end together. The longest come last.
func (s *Stream) sortLeft() {
	const classes = 128
	var starts [classes + 1]int32
	class := func(p *Pair) int { return min(len(p.Query)/8, classes-1) }
	for _, p := range s.left {
		starts[class(p)+1]++
	}
	for c := range classes {
		starts[c+1] += starts[c]
	}
	s.sorted = kernel.Grow(s.sorted, len(s.left))
	for _, p := range s.left {
		s.sorted[starts[class(p)]] = p
		starts[class(p)]++
	}
	s.left, s.sorted = s.sorted, s.left
}

func (s *Stream) alignVector(vector []*Pair, floor int64, path bool) {
	if s.rest > 0 {
		s.rest--
		return
	}
	band, columns := s.guess, 0
	s.targets, s.queries = kernel.Grow(s.targets, len(vector)), kernel.Grow(s.queries, len(vector))
	for lane, p := range vector {
		s.targets[lane], s.queries[lane] = p.Target, p.Query
		last := len(p.Target) - len(p.Query)
		band, columns = lanes.Band{Lo: min(band.Lo, last), Hi: max(band.Hi, last)}, max(columns, len(p.Target), len(p.Query))
	}
	band, record := s.kernel.Fit(lanes.Band{Lo: max(band.Lo, -columns), Hi: min(band.Hi, columns)}, columns)
	if record > s.record && (path || s.edit) {
		const rest = 16
		s.guess, s.rest = lanes.Band{Lo: s.guess.Lo / 2, Hi: s.guess.Hi / 2}, rest
		return
	}
	if !s.kernel.Sweep(s.targets, s.queries, band, path) {
		return
	}
	// A path that strays beyond the diagonals from 0 to the last opens two gaps, and for each diagonal
	// loses a step and takes two gap letters.
	m := s.model
	perDiagonal := m.Match + 2*m.LongExtend
	var below, above need
	var lost, rows int64
	for lane, p := range vector {
		lo, hi := min(len(p.Target)-len(p.Query), 0), max(len(p.Target)-len(p.Query), 0)
		straying := m.Match*int64(len(p.Query)+lo) - m.LongExtend*int64(hi-lo) - 2*m.Open
		sure := straying - perDiagonal*int64(min(lo-band.Lo, band.Hi-hi)+1) + 1
		p.FirstRun = len(s.Runs)
		p.Score, s.Runs = s.kernel.Result(lane, max(sure, floor), s.Runs)
		p.Settled, p.EndRun = max(p.Score, floor) >= sure, len(s.Runs)
		side := int(uint32(min(max(straying-max(p.Score, floor), 0), perDiagonal*int64(columns))) / uint32(perDiagonal))
		lost, rows = lost+m.Match*int64(len(p.Query))-max(p.Score, floor), rows+int64(len(p.Query))
		below.add(side - lo)
		above.add(side + hi)
	}
	s.guess = lanes.Band{Lo: -below.after(-s.guess.Lo), Hi: above.after(s.guess.Hi)}
	// Lanes take their time for each letter, and wavefronts for each edit.
	if lost*lettersPerEdit < rows*(m.Match-m.Mismatch) {
		s.rest = longRest
	}
}

// need is the two highest numbers of diagonals that the pairs of a vector need on one side.
type need struct{ most, second int }

func (n *need) add(diagonals int) {
	n.most, n.second = max(n.most, diagonals), max(n.second, min(n.most, diagonals))
}

// after returns the next guess. It rises for all but one odd pair, and sinks slowly. Scores from a
// band that is too narrow ask for far too much, so it about doubles at most.
func (n *need) after(guess int) int { return max(min(n.second+1, 2*guess+8), guess-(guess+7)/8) }

// AppendSteps appends the runs of a path, which are last first, to a CIGAR.
func AppendSteps[Cigar ~[]Step, Step ~struct {
	Op  Op
	Len int32
}, Op ~byte](cigar Cigar, runs []kernel.Run) Cigar {
	cigar = pages.Grow(cigar, len(runs))[:len(cigar)+len(runs)]
	for i, run := range runs {
		cigar[len(cigar)-1-i] = Step{Op(run.Op), run.Len}
	}
	return cigar
}
