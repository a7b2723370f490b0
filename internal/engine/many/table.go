package many

import (
	"context"

	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/bitvec"
	"github.com/galign/galign/internal/kernel/lanes"
	"github.com/galign/galign/internal/kernel/simd"
)

// Table is short targets of which every score is wanted, under edit distance or LCS.
//
// Such a pair's bit vectors take less time than the books that a search keeps on it. So the targets stay
// in their own order, copies too, and their scores go from the lanes to the caller as they are.
type Table struct {
	rules   Rules
	set     simd.Set
	lcs     bool
	matches lanes.Relation
	groups  []lanes.Group
}

// longestTabled returns the length past which a search gains more by bands, copies and single pairs than its books cost (BenchmarkTable).
func longestTabled(set simd.Set) int {
	if set == simd.Portable {
		return 32
	}
	return min(4*set.Size(), 160)
}

// NewTable returns a table, or nil if the rules or the targets do not suit one, or it would not fit the config's memory.
func NewTable(ctx context.Context, config Config, targets Sequences) *Table {
	pair := config.Ends
	if pair.Model = config.Scoring.Full(); config.Swaps || !bitvec.Suits(&pair) {
		return nil
	}
	t, width := &Table{rules: config.Rules, set: config.Set, lcs: pair.Match > 0}, config.Set.Size()
	if !t.takes(targets, config.Memory) {
		return nil
	}
	for query := range pair.Letters {
		for target := range min(pair.Letters, lanes.MaxCodes) {
			t.matches[query] |= uint32(bit(pair.Matches(byte(target), byte(query)))) << target
		}
	}
	t.groups = make([]lanes.Group, (targets.Len()+width-1)/width)
	packer, letters := lanes.Packer{Set: t.set, Encoder: config.Scoring.Encoder}, make([][]byte, 0, width)
	for g := range t.groups {
		letters = letters[:0]
		for i := g * width; i < min((g+1)*width, targets.Len()); i++ {
			letters = append(letters, targets.Letters(i))
		}
		if packer.Pack(&t.groups[g], letters) >= lanes.MaxCodes || ctx.Err() != nil {
			return nil
		}
	}
	return t
}

// takes reports whether the targets are short enough, and even enough to fill their lanes.
func (t *Table) takes(targets Sequences, memory int64) bool {
	var letters int64
	var longest int
	for i := range targets.Len() {
		n := len(targets.Letters(i))
		if n == 0 || n > longestTabled(t.set) {
			return false
		}
		letters, longest = letters+int64(n), max(longest, n)
	}
	size := int64(targets.Len()/t.set.Size()+1) * int64(lanes.Size(t.set, longest)+groupOverhead)
	return int64(longest)*int64(targets.Len()) <= 2*letters && (memory == 0 || size <= memory)
}

// Scorer takes the scores of one query at a time from a table. Each goroutine needs its own.
type Scorer struct {
	table  *Table
	kernel *lanes.Bits
	query  []byte // as codes
	group  int    // the one in latest, or -1
	latest lanes.Scores
	scores []int32
}

// NewScorer returns a scorer without a query.
func (t *Table) NewScorer() *Scorer { return &Scorer{table: t, kernel: lanes.NewBits(t.set)} }

// Load makes a query the one that is scored. It reports false if lanes cannot take it.
func (s *Scorer) Load(query []byte) bool {
	t, scoring := s.table, s.table.rules.Scoring
	if len(query) == 0 || len(query) > lanes.MaxLength {
		return false
	}
	if s.query, s.group = kernel.Grow(s.query, len(query)), -1; scoring.Refuses(scoring.Encode(s.query, query)) {
		return false
	}
	if t.lcs {
		s.kernel.LoadLinear(s.query, &t.matches, t.rules.ends(), lanes.Linear{Gain: 1})
	} else {
		s.kernel.LoadEdit(s.query, &t.matches, t.rules.ends())
	}
	return true
}

// Scores returns those of some targets, which are valid until the next call.
func (s *Scorer) Scores(targets Range) []int32 {
	width, whole := s.table.set.Size(), lanes.Band{Lo: -len(s.query), Hi: lanes.MaxLength}
	s.scores = s.scores[:0]
	for g := targets.From / width; g*width < targets.To; g++ {
		if g != s.group {
			s.group = g
			s.kernel.Score(&s.table.groups[g], whole, &s.latest)
		}
		s.scores = append(s.scores, s.latest[max(targets.From-g*width, 0):min(targets.To-g*width, width)]...)
	}
	return s.scores
}
