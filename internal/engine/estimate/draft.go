package estimate

import (
	"context"
	"math"

	"github.com/galign/galign/internal/engine"
	"github.com/galign/galign/internal/engine/cut"
	"github.com/galign/galign/internal/engine/encode"
	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/wavefront"
)

// Drafter sketches an alignment of a similar pair in linear time: a chain of anchors,
// with the fewest edits between them where that is cheap to find.
type Drafter struct {
	setup    *engine.Setup
	chain    chain
	sketches []*sketch   // one for each goroutine
	beams    []*editBeam // likewise
	drafted  engine.Ordered[[]cut.Stretch]
}

// sketch is the draft along some anchors.
type sketch struct {
	stretches []cut.Stretch
	pair      *kernel.Pair
	wavefront *wavefront.Aligner
	excerpt   encode.Excerpt
	path      kernel.Path
	memory    int64
}

// NewDrafter returns a drafter.
func NewDrafter(setup *engine.Setup) *Drafter { return &Drafter{setup: setup} }

// maxDivergence is the share of edited letters from which too few seeds are whole for a cut (BenchmarkAlign).
const maxDivergence = 0.09

// Reader is given a draft as it grows, as [cut.Cutter] is.
type Reader interface {
	Begin(pair *kernel.Pair)
	// Add takes the next stretches, which are valid only during the call.
	Add(stretches []cut.Stretch)
}

// Draft gives a reader an alignment. It reports false, and gives nothing, if the pair looks too divergent to be cut.
func (d *Drafter) Draft(ctx context.Context, pair *kernel.Pair, reader Reader) (bool, error) {
	d.chain.build(d.setup, pair)
	if !d.promising(pair) {
		return false, nil
	}
	reader.Begin(pair)
	holes := len(d.chain.anchors) - 1
	helpers := d.setup.Borrow(min(len(pair.Query)/(forkFactor*d.setup.ForkRows), holes) - 1)
	for len(d.sketches) <= helpers {
		d.sketches = append(d.sketches, &sketch{wavefront: wavefront.New(d.setup.Set)})
	}
	for _, s := range d.sketches[:helpers+1] {
		s.pair, s.memory = pair, d.setup.Memory/int64(helpers+1)
	}
	// A chunk is read while its letters are still in the cache.
	chunks := max(min(len(pair.Query)/(chunkFactor*d.setup.ForkRows), holes), 1)
	if helpers > 0 {
		return true, d.draftTogether(ctx, helpers, chunks, reader)
	}
	for chunk := range chunks {
		s := d.sketches[0]
		if err := s.follow(ctx, d.chain.section(chunk, chunks)); err != nil {
			return true, err
		}
		reader.Add(s.stretches)
	}
	return true, nil
}

// Where rows are only chained and not computed, it takes forkFactor times as many to pay for a goroutine, and chunkFactor times as many make a chunk.
const forkFactor, chunkFactor = 16, 4

func (d *Drafter) draftTogether(ctx context.Context, helpers, chunks int, reader Reader) error {
	return d.drafted.Deal(d.setup, helpers, chunks, func(worker, chunk int, into *[]cut.Stretch) error {
		s := d.sketches[worker]
		err := s.follow(ctx, d.chain.section(chunk, chunks))
		*into, s.stretches = s.stretches, *into
		return err
	}, func(_ int, stretches *[]cut.Stretch) { reader.Add(*stretches) })
}

// promising reports whether the chain has the anchors, and no more gaps, than a pair under maxDivergence would.
func (d *Drafter) promising(pair *kernel.Pair) bool {
	anchors, n := d.chain.anchors, float64(len(pair.Query))
	queryStride, targetStride := strides(len(pair.Query))
	if float64(len(anchors)*queryStride*targetStride) < n*math.Pow(1-maxDivergence, float64(d.chain.length)) {
		return false
	}
	if pair.FreeTargetStart || pair.FreeQueryStart {
		anchors = anchors[1:]
	}
	if pair.FreeTargetEnd || pair.FreeQueryEnd {
		anchors = anchors[:len(anchors)-1]
	}
	var gaps int64
	for k := 1; k < len(anchors); k++ {
		shift := int(anchors[k].j-anchors[k].i) - int(anchors[k-1].j-anchors[k-1].i)
		gaps += int64(max(shift, -shift))
	}
	core := pair.Common()
	return float64(gaps)*float64(core.Match+2*core.MinExtend)/2 < maxDivergence*n*float64(core.Match-core.Mismatch)
}

// follow drafts a section of the chain.
func (s *sketch) follow(ctx context.Context, anchors []anchor) error {
	s.stretches = s.stretches[:0]
	pair, at, end := s.pair, anchors[0], anchors[len(anchors)-1]
	for _, next := range anchors[1:] {
		if next.i < at.i || next.j < at.j {
			continue
		}
		if err := s.bridge(ctx, at, next); err != nil {
			return err
		}
		equal := int32(kernel.CommonPrefix(pair.Query[next.i:end.i], pair.Target[next.j:end.j]))
		s.add(next, equal)
		at = anchor{next.i + equal, next.j + equal}
	}
	return nil
}

func (s *sketch) add(from anchor, length int32) {
	if last := len(s.stretches) - 1; last >= 0 {
		if before := &s.stretches[last]; from == (anchor{before.I + before.Length, before.J + before.Length}) {
			before.Length += length
			return
		}
	}
	if length > 0 {
		s.stretches = append(kernel.Reserve(s.stretches, 1), cut.Stretch{I: from.i, J: from.j, Length: length})
	}
}

// edits is the model under which holes are bridged, whatever the pair's own.
var edits = kernel.Model{Letters: 256, Mismatch: -1, Binary: true, Gaps: []kernel.Gap{{Extend: 1}}, MinExtend: 1, MaxExtend: 1, LongExtend: 1}

// bridge drafts the hole between two cells.
func (s *sketch) bridge(ctx context.Context, from, to anchor) error {
	pair := s.pair
	if spare := to.j - from.j - (to.i - from.i); from == (anchor{}) {
		from.j, from.i = skipped(pair.FreeTargetStart, spare), skipped(pair.FreeQueryStart, -spare)
	} else if to == (anchor{int32(len(pair.Query)), int32(len(pair.Target))}) {
		to.j, to.i = to.j-skipped(pair.FreeTargetEnd, spare), to.i-skipped(pair.FreeQueryEnd, -spare)
	}
	equal := int32(kernel.CommonSuffix(pair.Query[from.i:to.i], pair.Target[from.j:to.j]))
	to = anchor{to.i - equal, to.j - equal}
	hole := kernel.Pair{Model: &edits, Used: pair.Used, Query: pair.Query[from.i:to.i], Target: pair.Target[from.j:to.j]}
	found, err := s.fewestEdits(ctx, &hole, from)
	if !found {
		head, tail := oneGap(hole.Target, hole.Query)
		s.add(from, head)
		s.add(anchor{to.i - tail, to.j - tail}, tail)
	}
	s.add(to, equal)
	return err
}

func skipped(free bool, spare int32) int32 {
	if free {
		return max(spare, 0)
	}
	return 0
}

// fewestEdits drafts a hole by wavefronts, unless that takes long or one gap will do.
func (s *sketch) fewestEdits(ctx context.Context, hole *kernel.Pair, at anchor) (bool, error) {
	const shortest, rowCells = 3, 24
	n, m := len(hole.Query), len(hole.Target)
	if min(n, m) < shortest {
		return false, nil
	}
	limits := wavefront.Limits{Floor: engine.NoFloor, RowCells: rowCells, BandCells: math.MaxInt32, Record: true, Memory: s.memory}
	score, outcome, err := s.wavefront.Search(ctx, s.excerpt.Of(hole), limits)
	if s.path.Reset(n, m, score); outcome != kernel.Found || !s.wavefront.Walk(&s.path) {
		return false, err
	}
	for k := len(s.path.Runs) - 1; k >= 0; k-- {
		switch run := s.path.Runs[k]; run.Op {
		case 'D':
			at.j += run.Len
		case 'I':
			at.i += run.Len
		default:
			s.add(at, run.Len)
			at = anchor{at.i + run.Len, at.j + run.Len}
		}
	}
	return true, nil
}

// oneGap returns the diagonal steps before and after the single gap that leaves the most letters equal.
func oneGap(target, query []byte) (head, tail int32) {
	steps := min(len(target), len(query))
	lateTarget, lateQuery := target[len(target)-steps:], query[len(query)-steps:]
	for k, gain, best := 0, 0, 0; k < steps && len(target) != len(query); k++ {
		if target[k] == query[k] {
			gain++
		}
		if lateTarget[k] == lateQuery[k] {
			gain--
		}
		if gain > best {
			best, head = gain, int32(k+1)
		}
	}
	return head, int32(steps) - head
}
