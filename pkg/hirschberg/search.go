package hirschberg

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/galign/galign/internal/engine"
	"github.com/galign/galign/internal/engine/bound"
	"github.com/galign/galign/internal/engine/many"
	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/strand"
	"github.com/galign/galign/pkg/score"
)

// Strand says which strands of a query are aligned. Only DNA has a minus strand: under
// other alphabets, all but Plus are errors. Unlike in package search, the zero value is Plus.
type Strand uint8

// The choices of strand.
const (
	Plus  Strand = iota
	Minus        // the reverse complement
	Both         // the better one for each target, and plus on a tie
)

// Range is the targets from From up to, and not including, To.
type Range struct{ From, To int }

// Query is a sequence for [Aligner.Search], and which of its results are wanted. Each filter saves time.
// With only Letters set, every target gives a hit on the plus strand. Filters see only the better strand.
type Query struct {
	Letters []byte
	Strand  Strand
	// Ranges, if not nil, limits the search to some targets. They must rise and not overlap.
	// An empty slice that is not nil selects none.
	Ranges []Range
	// ScoreOnly skips the traceback, as in a [Request]. It cannot go with MinIdentity or MinCoverage.
	ScoreOnly bool

	// MinScore, if set, is the lowest score to keep.
	MinScore *score.Value
	// MinIdentity is the lowest identity to keep, from 0 to 1, by the alignment's [Tally].
	MinIdentity float64
	// MinCoverage is the least share, from 0 to 1, that a hit spans of the shorter sequence, or of the query if they are as long.
	MinCoverage float64
	// Best, if positive, is how many hits to keep of those that pass the other filters: the highest
	// scores, and of equals the earlier targets. It does not change their order.
	Best int
}

// Hit is the optimal alignment of a query to one target.
type Hit struct {
	// Target is its place among the prepared targets, from 0.
	Target int
	// Minus says that the Alignment is that of the query's reverse complement, and counts along it.
	// The Alignment's methods must then be given that reverse complement as the query.
	Minus bool
	Alignment
}

// searching is an aligner's memory for searches. It implements many.Aligner.
type searching struct {
	*Aligner
	searcher *many.Searcher
	query    many.Query
	reversed []byte
	hits     []Hit
	steps    Cigar // of all hits
	tried    Alignment
	target   int // the last that was aligned on its own
}

// Search returns, in the order of the targets, exactly the hits that aligning the query to each and filtering would
// give, in far less time. The slice and its Cigars, which hits may share, belong to the aligner: its next Search
// or SearchRival overwrites them, so copy both to keep a hit.
//
// It fails if the query breaks a rule of [Query] or the targets are for another scheme or mode, and otherwise with
// the context's error, a [*LetterError] or [ErrTooLong] for the query, or a [*TargetError] that holds [ErrTooLong].
func (a *Aligner) Search(ctx context.Context, targets *Targets, query Query) ([]Hit, error) {
	s, err := a.startSearch(targets, &query)
	if err != nil {
		return nil, err
	}
	return s.search(ctx)
}

func (a *Aligner) startSearch(targets *Targets, query *Query) (*searching, error) {
	if err := a.checkSearch(targets, query); err != nil {
		return nil, err
	}
	if a.searching == nil || a.searching.searcher.Set() != targets.set {
		a.searching = &searching{Aligner: a}
		a.searching.searcher = many.NewSearcher(targets.set, a.searching, a.setup.Memory)
	}
	return a.searching, a.searching.translate(targets, query)
}

func (s *searching) search(ctx context.Context) ([]Hit, error) {
	if err := s.searcher.Search(ctx, &s.query); errors.Is(err, ErrTooLong) {
		return nil, &TargetError{s.target, err}
	} else if err != nil {
		return nil, err
	}
	return s.collect(), nil
}

func (a *Aligner) checkSearch(targets *Targets, q *Query) error {
	switch {
	case targets == nil || targets.set == nil || targets.scheme != a.scheme || targets.mode != a.mode:
		return errors.New("the targets were not prepared with this scheme and mode")
	case q.Strand > Both || q.Best < 0:
		return errors.New("unknown strand, or a negative number of best hits")
	case q.Strand != Plus && a.scheme.Params().Alphabet != score.DNA:
		return fmt.Errorf("%v has no minus strand", a.scheme.Params().Alphabet)
	case !(q.MinIdentity >= 0 && q.MinIdentity <= 1 && q.MinCoverage >= 0 && q.MinCoverage <= 1): //nolint:staticcheck // NaN must fail
		return errors.New("identity and coverage are shares from 0 to 1")
	case q.ScoreOnly && q.MinIdentity+q.MinCoverage > 0:
		return errors.New("identity and coverage need the alignment, which ScoreOnly skips")
	}
	from := 0
	for _, r := range q.Ranges {
		if r.From < from || r.To < r.From || r.To > targets.Len() {
			return fmt.Errorf("the range %d to %d is out of order, or not among the %d targets", r.From, r.To, targets.Len())
		}
		from = r.To
	}
	return nil
}

// translate sets s.query, and checks the letters of each strand that is wanted.
func (s *searching) translate(targets *Targets, q *Query) error {
	ranges := s.query.Ranges[:0]
	if q.Ranges == nil {
		ranges = append(ranges, many.Range{To: targets.Len()})
	}
	for _, r := range q.Ranges {
		ranges = append(ranges, many.Range(r))
	}
	if q.Strand != Plus {
		s.reversed = strand.AppendReverseComplement(s.reversed[:0], q.Letters)
	}
	s.query = many.Query{
		Strands: [2][]byte{q.Letters, s.reversed}, Tried: [2]bool{q.Strand != Minus, q.Strand != Plus}, Ranges: ranges,
		Floor: engine.NoFloor, Shares: many.Shares{Identity: q.MinIdentity, Coverage: q.MinCoverage}, Best: q.Best, Path: !q.ScoreOnly,
		Unbounded: targets.mode.circular || !s.scoring.Fits(len(q.Letters)+targets.longest),
	}
	if q.MinScore != nil {
		s.query.Floor = s.scoring.Ceil(*q.MinScore)
	}
	for i, letters := range s.query.Strands {
		if !s.query.Tried[i] {
			continue
		}
		if err := s.load(nil, letters); err != nil && (len(letters) > MaxLength || !errors.Is(err, ErrTooLong)) {
			if letter, ok := errors.AsType[*LetterError](err); ok && i == 1 {
				letter.Position = len(letters) - 1 - letter.Position
			}
			return err
		}
	}
	return nil
}

// AlignIn implements many.Aligner.
func (s *searching) AlignIn(ctx context.Context, target int, in bound.Window, query []byte, floor int64, path bool) (kernel.End, *kernel.Path, error) {
	letters := s.searcher.Set().Letters(target)
	s.target = target
	if _, err := s.begin(ctx, Request{Target: letters[in.Lo:in.Hi], Query: query}); err != nil {
		return kernel.End{}, nil, err
	}
	pair := &s.pair
	defer func(start, end bool) { pair.FreeQueryStart, pair.FreeQueryEnd = start, end }(pair.FreeQueryStart, pair.FreeQueryEnd)
	in.LimitEnds(pair, len(letters))
	return s.alignLoaded(ctx, goal{floor: floor, path: path})
}

// Keeps implements many.Aligner.
func (s *searching) Keeps(shares many.Shares, target, query []byte, end kernel.End, path *kernel.Path) bool {
	s.tried = Alignment{TargetStart: path.J, TargetEnd: end.J, QueryStart: path.I, QueryEnd: end.I, Cigar: many.AppendSteps(s.tried.Cigar[:0], path.Runs)}
	return s.tried.Passes(s.scheme, target, query, shares.Identity, shares.Coverage)
}

// Passes reports whether an alignment has at least an identity and a coverage, as MinIdentity and
// MinCoverage of a [Query] mean them. Zero asks for nothing.
func (a Alignment) Passes(scheme *score.Scheme, target, query []byte, minIdentity, minCoverage float64) bool {
	ofTarget, covered := a.Coverage(len(target), len(query))
	if len(target) < len(query) {
		covered = ofTarget
	}
	switch {
	case covered < minCoverage || minIdentity == 0:
		return covered >= minCoverage
	case scheme.Params().Missing:
		return a.Tally(scheme, target, query).Identity() >= minIdentity
	}
	return a.Cigar.Counts().Identity() >= minIdentity
}

func (s *searching) collect() []Hit {
	found := s.searcher
	// A path's steps take the place of its runs, counted from the other end.
	s.hits, s.steps = kernel.Grow(s.hits, len(found.Hits)), many.AppendSteps(s.steps[:0], found.Runs)
	for i, hit := range found.Hits {
		r, h := &found.Results[hit.Result], &s.hits[i]
		*h = Hit{}
		if h.Target, h.Minus, h.Score = int(hit.Target), r.Minus, score.Value(r.Score)*s.scoring.Unit; s.query.Path {
			h.TargetStart, h.TargetEnd, h.QueryStart, h.QueryEnd = r.StartJ, r.EndJ, r.StartI, r.EndI
			h.Cigar = slices.Clip(s.steps[len(s.steps)-r.EndRun : len(s.steps)-r.FirstRun])
		}
	}
	return s.hits
}
