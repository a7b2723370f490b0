package many

import (
	"context"
	"slices"

	"github.com/galign/galign/internal/engine"
	"github.com/galign/galign/internal/engine/bound"
	"github.com/galign/galign/internal/kernel"
)

// Range is the targets from From up to, and not including, To.
type Range struct{ From, To int }

// Query is one search.
type Query struct {
	// Strands holds the letters of the plus and the minus strand, where Tried. Of two, the
	// better is a target's result, and plus on a tie. All must be letters of the scoring.
	Strands [2][]byte
	Tried   [2]bool
	Ranges  []Range // rising and apart
	Floor   int64
	Shares
	// Best, if positive, keeps only so many results, and of equals those of earlier targets.
	Best int
	Path bool // Shares need it
	// Avoid, if not empty, is letters that no alignment may use. It needs one target, whose ends are free, and no Path.
	Avoid bound.Window
	// Unbounded says that no bound holds, as for circular targets or scores that may overflow.
	Unbounded bool
}

// Result is the alignment of the query to the targets of one slot.
type Result struct {
	slot  int32
	Minus bool
	Score int64
	// The rest is set only with the path.
	StartI, StartJ, EndI, EndJ int
	// The path's runs, last first, are Searcher.Runs[FirstRun:EndRun].
	FirstRun, EndRun int
}

// Hit is a target that is kept, and the place of its result.
type Hit struct{ Target, Result int32 }

// Aligner is the aligner of single pairs.
type Aligner interface {
	// AlignIn finds the best end that reaches a floor in a window of a target and, if
	// wanted, its path, which is valid until the next call. Both count from the window's start.
	AlignIn(ctx context.Context, target int, in bound.Window, query []byte, floor int64, path bool) (kernel.End, *kernel.Path, error)
	// Keeps tells whether an alignment has the shares.
	Keeps(shares Shares, target, query []byte, end kernel.End, path *kernel.Path) bool
}

// Searcher holds the memory for one search of a set at a time.
type Searcher struct {
	// Hits, in the order of their targets, Results and Runs are valid until the next search.
	Hits    []Hit
	Results []Result
	Runs    []kernel.Run

	set       *Set
	aligner   Aligner
	query     prepared
	stages    stages
	top       topK
	likeliest topK

	// Each wanted slot has a target in the ranges that stands for it: the first, if results are ranked.
	wanted     numbered
	standIns   []int32  // by slot; if nil, they are the numbers of wanted
	kept       numbered // with the place of each slot's result
	candidates []candidate
	order      []int32
	grams      [2]gramBound
	indexed    bool
	windows    []bound.Window
	spare      kernel.Path
	budget     int64
}

// candidate is a slot that may still be kept.
type candidate struct {
	slot, target int32
	length       int32
	class        uint8 // of its band's width
	// exact says, for each strand, that most is its score.
	exact [2]bool
	// unlike says that no alignment of a strand has the identity, and sieved that this was looked into.
	unlike [2]bool
	sieved bool
	most   [2]int64
	// floor is the least score of interest, whatever the other targets score. It rises to any that an alignment is known to have.
	floor int64
}

// done is the floor of a candidate that has been settled.
const done = -noFloor + 1

const noFloor = engine.NoFloor

// NewSearcher returns a searcher that hands single pairs to aligner, and records at most budget bytes for a walk back.
func NewSearcher(set *Set, aligner Aligner, budget int64) *Searcher {
	s := &Searcher{set: set, aligner: aligner, budget: budget}
	s.wanted.bitmap, s.kept.bitmap = newBitmap(len(set.firsts)), newBitmap(len(set.firsts))
	s.stages.init(s)
	return s
}

// Set returns the set that is searched.
func (s *Searcher) Set() *Set { return s.set }

// sliceSlots is the most candidates at a time, which bounds a searcher's memory.
const sliceSlots = 1 << 14

// Search sets the searcher's hits.
func (s *Searcher) Search(ctx context.Context, q *Query) error {
	s.Hits, s.Results, s.Runs = s.Hits[:0], s.Results[:0], s.Runs[:0]
	clear(s.kept.bitmap)
	s.query.load(s.set, q)
	s.top.reset(q.Best)
	if err := s.countGrams(ctx, s.markWanted(q.Ranges)); err != nil {
		return err
	}
	for next := 0; next < len(s.set.groups) && ctx.Err() == nil; {
		next = s.enrol(ctx, next)
		if err := s.settle(ctx); err != nil {
			return err
		}
	}
	s.collect(q)
	return ctx.Err()
}

// markWanted notes the slots of some targets, and returns their letters.
func (s *Searcher) markWanted(ranges []Range) (letters int64) {
	set := s.set
	if len(ranges) == 1 && ranges[0] == (Range{0, set.Len()}) {
		s.wanted.fill(len(set.firsts))
		s.standIns = set.firsts
		return set.letters
	}
	if len(ranges) == 1 && ranges[0].To == set.Len() && s.query.Best == 0 && 2*(set.Len()-ranges[0].From) > len(set.firsts) {
		// As for each record against the later ones.
		s.standIns = set.lastTargets()
		s.wanted.fillFrom(s.standIns, int32(ranges[0].From))
		return set.letters / int64(set.Len()) * int64(set.Len()-ranges[0].From)
	}
	clear(s.wanted.bitmap)
	for _, r := range ranges {
		for _, slot := range set.slots[r.From:r.To] {
			s.wanted.add(slot)
			letters += int64(set.lengths[slot])
		}
	}
	s.wanted.seal()
	for _, r := range slices.Backward(ranges) {
		for t := r.To - 1; t >= r.From; t-- {
			*s.wanted.at(set.slots[t]) = int32(t)
		}
	}
	s.standIns = nil
	return letters
}

func (s *Searcher) standIn(slot int32) int32 {
	if s.standIns != nil {
		return s.standIns[slot]
	}
	return *s.wanted.at(slot)
}

// countGrams consults the index, if there is a floor that it could prove targets or their parts to be under.
func (s *Searcher) countGrams(ctx context.Context, letters int64) error {
	q, x := &s.query, &s.set.index
	if s.indexed = false; !x.possible || q.Unbounded || q.envelope == nil || letters == 0 {
		return nil
	}
	for strand := range s.grams {
		if !s.grams[strand].prepare(&x.index, q.envelope, &q.pair, q.n) {
			return nil
		}
	}
	g := &s.grams[0]
	placing := q.pair.FreeTargetStart && q.pair.FreeTargetEnd && (x.longest*x.tile > leastWindows*(x.tile+g.span) || s.set.Eager)
	if q.Best == 0 && !placing && max(q.Floor, q.identity.For(q.n, q.n)) <= g.top-g.mostLoss(q.n) {
		return nil
	}
	// Scanning a long target costs about as much as the LCS of this many rows.
	const unitRows, scanRows = 256, 512
	rows := int64(q.n)
	if x.longest > 1 {
		rows = max(rows, scanRows)
	}
	index, err := x.get(ctx, s.set, &s.stages.wild, letters*rows*int64(q.strands)/unitRows)
	if index == nil || err != nil {
		return err
	}
	from, to := int(index.firstTiles[q.Ranges[0].From]), int(index.firstTiles[q.Ranges[len(q.Ranges)-1].To])
	for strand, tried := range q.Tried {
		if tried {
			s.grams[strand].count(q.codes[strand], &s.stages.laneCodes, &q.envelope.wild, from, to)
		}
	}
	s.indexed = true
	return nil
}

// floor returns the least score with which a candidate could be kept.
func (s *Searcher) floor(c *candidate) int64 { return max(c.floor, s.top.floor(c.target)) }

// open reports whether a strand could give a result that is kept.
func (c *candidate) open(strand int, floor int64) bool {
	return c.most[strand] >= floor && !c.unlike[strand]
}

func (s *Searcher) alive(c *candidate) bool {
	floor := s.floor(c)
	return c.open(0, floor) || c.open(1, floor)
}

// prune drops the candidates that have fallen below their floors.
func (s *Searcher) prune() {
	left := 0
	for i := range s.candidates {
		if s.alive(&s.candidates[i]) {
			s.candidates[left], left = s.candidates[i], left+1
		}
	}
	s.candidates = s.candidates[:left]
}

// settle takes the candidates through the stages.
func (s *Searcher) settle(ctx context.Context) error {
	ranked := s.indexed
	s.stages.probed = false
	for _, stage := range [...]func(*stages, context.Context) (bool, error){
		(*stages).sieveIdentity, (*stages).sieveScore, (*stages).probe, (*stages).sieveIdentity, (*stages).score, (*stages).sieveIdentity,
	} {
		if ranked {
			if err := s.tryLikeliest(ctx); err != nil {
				return err
			}
		}
		var err error
		if ranked, err = stage(&s.stages, ctx); err != nil {
			return err
		} else if ranked {
			s.prune()
		}
	}
	if s.query.Best > 0 {
		return s.alignByRank(ctx)
	}
	if err := s.stages.walk(ctx); err != nil {
		return err
	}
	for i := range s.candidates {
		if err := s.align(ctx, &s.candidates[i]); err != nil {
			return err
		}
	}
	return nil
}

// collect gives every target of a kept slot its hit.
func (s *Searcher) collect(q *Query) {
	if len(s.Results) == 0 {
		return
	}
	s.kept.seal()
	for i := range s.Results {
		*s.kept.at(s.Results[i].slot) = int32(i)
	}
	for i := range q.Ranges {
		from, kept := q.Ranges[i].From, s.kept.bitmap
		for t, slot := range s.set.slots[from:q.Ranges[i].To] {
			if kept.has(slot) {
				s.Hits = append(s.Hits, Hit{int32(from + t), *s.kept.at(slot)})
			}
		}
	}
	s.keepBest(q.Best)
}
