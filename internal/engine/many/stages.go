package many

import (
	"context"
	"math/bits"

	"github.com/galign/galign/internal/engine/bound"
	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/bitvec"
	"github.com/galign/galign/internal/kernel/gotoh"
	"github.com/galign/galign/internal/kernel/lanes"
	"github.com/galign/galign/internal/kernel/simd"
)

// stages lower the candidates' bounds with a target in each lane. Each reports whether it has told anything about their ranks.
type stages struct {
	*Searcher
	groups     grouper
	laneCodes  [256]byte // by the model's code
	wild       [256]bool
	slack      int64 // see firstLook
	saturating int   // how many more searches start with wide local cells
	unprobed   int   // how many more searches go without a probe
	probed     bool  // the candidates' floors are scores that a probe has found

	chosen     []*candidate
	sorted     []*candidate
	scores     [2]lanes.Scores // by strand
	bits       [2]*lanes.Bits  // by strand
	rough      *lanes.Gaps[int8]
	roughModel *kernel.Model
	gaps       map[gapsKey]gapKernel
	path       kernel.Path
}

// gapKernel is a lanes.Gaps of either size.
type gapKernel interface {
	lanes.Kernel
	Load(query []byte)
	RecordSize(band lanes.Band, columns int) int
	Walk(g *lanes.Group, band lanes.Band, wanted uint64, path *kernel.Path, visit func(lane int, end kernel.End))
}

type gapsKey struct {
	model        *kernel.Model
	size, strand int
}

func (t *stages) init(s *Searcher) {
	set := s.set
	t.Searcher, t.groups, t.gaps = s, grouper{set: set, packer: lanes.Packer{Set: set.Set, Encoder: set.encoder}}, map[gapsKey]gapKernel{}
	t.bits = [2]*lanes.Bits{lanes.NewBits(set.Set), lanes.NewBits(set.Set)}
	for code, original := range set.codes {
		t.laneCodes[original] = byte(code)
	}
	if set.index.possible {
		if e := newEnvelope(set, set.Scoring.Full()); e != nil {
			t.wild = e.wild
		}
	}
}

// takesQuery reports whether lanes can take the query.
func (t *stages) takesQuery() bool {
	return t.set.encoder != nil && !t.query.Unbounded && t.query.Avoid == bound.Window{} && t.query.n > 0 && t.query.n <= lanes.MaxLength
}

// choose lists the candidates that lanes can take and of which a test holds, and reports whether they are worth a look.
func (t *stages) choose(test func(c *candidate) bool) bool {
	t.chosen = t.chosen[:0]
	if !t.takesQuery() {
		return false
	}
	for i := range t.candidates {
		if c := &t.candidates[i]; c.length > 0 && c.length <= lanes.MaxLength && test(c) {
			t.chosen = append(t.chosen, c)
		}
	}
	return len(t.chosen) >= 2 || t.set.Eager
}

// unsettled reports whether a strand may still be the result, and its score is not known.
func (t *stages) unsettled(c *candidate, strand int) bool {
	return !c.exact[strand] && c.most[strand] >= t.floor(c)
}

func (t *stages) anyUnsettled(c *candidate) bool { return t.unsettled(c, 0) || t.unsettled(c, 1) }

// need returns how many of a crowd have a strand unsettled, and the lowest of their floors.
func (t *stages) need(crowd *crowd, strand int) (count int, floor int64) {
	floor = done
	for _, c := range crowd.members {
		if own := t.floor(c); !c.exact[strand] && c.most[strand] >= own {
			count, floor = count+1, min(floor, own)
		}
	}
	return count, floor
}

// The times of the two ways, in vector instructions (BenchmarkSearch).
const (
	laneSetup  = 2000 // for each crowd
	packLetter = 3
	pairSetup  = 4000
	pairBand   = 200 // the columns that strips add to a band
	// A cell of a single pair takes this long. Its band is narrower than lanes can know, so this is less than the kernels' own.
	bitCell, gapCell, matrixCell = 0.12, 0.5, 1.0
	// From this many rows on, the bounds of single pairs leave only a share of the band of their floor.
	boundedRows, boundedShare = 512, 5
	portableFactor            = 4
)

// pairCost returns about what one pair of a crowd costs the aligner of single pairs.
func (t *stages) pairCost(crowd *crowd, band lanes.Band) float64 {
	q, cell := &t.query, gapCell
	switch {
	case t.set.Swaps:
	case bitvec.Suits(&q.pair):
		cell = bitCell
	case q.envelope == nil:
		cell = matrixCell
	}
	if t.set.Set == simd.Portable {
		cell *= portableFactor
	}
	if q.envelope != nil && !bitvec.Suits(&q.pair) && q.n > boundedRows {
		band.Hi, band.Lo = band.Hi/boundedShare, band.Lo/boundedShare
	}
	band.Hi += pairBand
	return pairSetup + cell*float64(band.Cells(q.n, (crowd.shortest+crowd.longest)/2))
}

// laneCost returns about what a crowd costs a kernel.
func (t *stages) laneCost(k lanes.Kernel, crowd *crowd, band lanes.Band) float64 {
	cost := laneSetup + k.Cost()*float64(band.Cells(t.query.n, crowd.longest))
	if crowd.whole < 0 && crowd.group == nil {
		cost += packLetter * float64(crowd.longest*len(crowd.members))
	}
	return cost
}

// pays reports whether a kernel is worth running for some of a crowd, if it spares a share of their alignments.
func (t *stages) pays(k lanes.Kernel, crowd *crowd, band lanes.Band, count int, share float64) bool {
	return t.set.Eager || t.laneCost(k, crowd, band) < share*float64(count)*t.pairCost(crowd, band)
}

// exactKernels loads the kernels that give the query's scores in cells of at least some size. It reports false if there are none.
func (t *stages) exactKernels(size int) (kernels [2]lanes.Kernel, ok bool) {
	q, set := &t.query, t.set
	if set.Swaps || q.pair.Deletion != nil {
		return kernels, false
	}
	for strand, tried := range q.Tried {
		switch {
		case !tried:
		case !bitvec.Suits(&q.pair):
			k := t.gapKernel(size, strand)
			if k == nil {
				return kernels, false
			}
			kernels[strand] = k
		case q.pair.Match == 0:
			t.bits[strand].LoadEdit(q.codes[strand], &q.matches, q.reach.ends)
			kernels[strand] = t.bits[strand]
		default:
			t.bits[strand].LoadLinear(q.codes[strand], &q.matches, q.reach.ends, lanes.Linear{Gain: 1})
			kernels[strand] = t.bits[strand]
		}
	}
	return kernels, true
}

// gapKernel returns a loaded kernel whose cells have at least some size, or nil if the model needs more than two bytes.
func (t *stages) gapKernel(size, strand int) gapKernel {
	q, set := &t.query, t.set
	if q.pair.Local {
		size = max(size, q.localSize)
	} else {
		size = max(size, gotoh.CellSize(&q.pair))
	}
	key := gapsKey{q.model, size, strand}
	k := t.gaps[key]
	switch {
	case k != nil:
	case size == 1:
		k = lanes.NewGaps[int8](set.Set, q.model, set.codes, q.reach.ends, q.pair.Local)
	case size == 2:
		k = lanes.NewGaps[int16](set.Set, q.model, set.codes, q.reach.ends, q.pair.Local)
	default:
		return nil
	}
	t.gaps[key] = k
	k.Load(q.codes[strand])
	return k
}

// run scores a strand of a crowd in the band of a floor, and returns how many scores saturated.
func (t *stages) run(k lanes.Kernel, crowd *crowd, strand int, band lanes.Band, floor int64) (saturated int) {
	k.Score(t.groups.pack(crowd), band, &t.scores[strand])
	for i, c := range crowd.members {
		if score := t.scores[strand][crowd.lanes[i]%simd.MaxSize]; score == lanes.Saturated {
			saturated++
		} else {
			c.learn(strand, score, floor)
		}
	}
	return saturated
}

// learn takes a score from the band of a floor. It is exact if it reaches that, and otherwise the optimum does not.
func (c *candidate) learn(strand int, score int32, floor int64) {
	if score != lanes.None {
		c.floor = max(c.floor, int64(score))
	}
	if score != lanes.None && int64(score) >= floor {
		c.most[strand], c.exact[strand] = int64(score), true
	} else {
		c.most[strand] = min(c.most[strand], floor-1)
	}
}

// A probe's band has this many diagonals on each side of those that the lengths need.
const probeSide = 12

// worthProbing reports whether a band costs far more than a probe, and than sorting and packing a crowd again after it.
func (t *stages) worthProbing(k lanes.Kernel, crowd *crowd, band lanes.Band) bool {
	const leastSaving, perCandidate = 4, 500
	if t.set.Eager {
		return crowd.longest%3 > 0
	}
	again := float64(t.set.Set.Size() * (packLetter*crowd.longest + perCandidate))
	return band.Hi-band.Lo > leastSaving*2*probeSide && t.laneCost(k, crowd, band) > leastSaving*again
}

// probe scores a narrow band first where that is far cheaper than the floor's. It settles
// the similar pairs, and gives the others a floor that narrows their band.
func (t *stages) probe(ctx context.Context) (bool, error) {
	q := &t.query
	if t.probed = false; q.envelope == nil || !t.scoresFirst() || !t.choose(t.anyUnsettled) {
		return false, nil
	}
	if t.unprobed > 0 && !t.set.Eager {
		t.unprobed--
		return false, nil
	}
	kernels, ok := t.exactKernels(1 + bit(q.pair.Local))
	if !ok {
		return false, nil
	}
	for crowd := range t.groups.each(ctx, t.chosen) {
		high := min(q.reach.ceiling(q.n, crowd.shortest), q.reach.ceiling(q.n, crowd.longest)) - probeSide*(q.pair.Best+2*q.pair.MinExtend)
		narrow, _ := q.reach.band(high, 0, q.n, crowd.shortest, crowd.longest)
		for strand, k := range kernels {
			count, floor := t.need(crowd, strand)
			if count == 0 || floor >= high {
				continue
			}
			wide, _ := q.reach.band(floor, 0, q.n, crowd.shortest, crowd.longest)
			narrower := t.set.Eager || 3*narrow.Cells(q.n, crowd.longest) < wide.Cells(q.n, crowd.longest)
			if narrower && t.worthProbing(k, crowd, wide) && t.pays(k, crowd, narrow, count, 0.5) {
				t.run(k, crowd, strand, narrow, high)
				t.probed = true
			}
		}
	}
	return t.probed, ctx.Err()
}

// scoresFirst reports whether exact scores spare the aligner of single pairs enough.
func (t *stages) scoresFirst() bool { return !t.query.Path || t.query.selects() || t.walkable() }

// score finds the exact scores that reach their floors.
func (t *stages) score(ctx context.Context) (bool, error) {
	if t.query.Path && !t.query.selects() { // all are walked back, which gives their scores
		return false, nil
	}
	// Narrow cells get a new chance now and then.
	first := 1 + bit(t.saturating > 0)
	t.saturating = max(t.saturating-1, 0)
	for size := first; size <= 1+bit(t.query.pair.Local) && t.choose(t.anyUnsettled); size++ {
		kernels, ok := t.exactKernels(size)
		if !ok {
			break
		}
		if t.probed {
			t.sortByBand()
		}
		if t.scoreChosen(ctx, kernels) == 0 {
			break
		}
	}
	t.judgeProbe()
	return true, ctx.Err()
}

// judgeProbe gives probes a rest if most candidates are left to the aligner of single pairs all the same. A filter may still gain by their floors.
func (t *stages) judgeProbe() {
	const rest = 8
	if q := &t.query; t.probed && q.Best == 0 && q.Identity == 0 && t.choose(t.anyUnsettled) && 2*len(t.chosen) > len(t.candidates) {
		t.unprobed = rest
	}
	t.probed = false
}

// scoreChosen returns how many scores saturated. Once most do, it leaves the rest to wider cells.
func (t *stages) scoreChosen(ctx context.Context, kernels [2]lanes.Kernel) (saturated int) {
	q, scored := &t.query, 0
	for crowd := range t.groups.each(ctx, t.chosen) {
		for strand, k := range kernels {
			count, floor := t.need(crowd, strand)
			if count == 0 {
				continue
			}
			if band, ok := q.reach.band(floor, 0, q.n, crowd.shortest, crowd.longest); ok && t.pays(k, crowd, band, count, 1) {
				saturated, scored = saturated+t.run(k, crowd, strand, band, floor), scored+count
			}
		}
		if 2*saturated > scored && scored > 2 {
			const wideSearches = 16
			t.saturating = wideSearches
			break
		}
	}
	return saturated
}

// sortByBand brings together the chosen whose bands are about as wide, and keeps their order of length among those.
func (t *stages) sortByBand() {
	q := &t.query
	var starts [64]int
	for _, c := range t.chosen {
		slack := uint64(min(max(q.reach.best*int64(min(q.n, int(c.length)))-t.floor(c), 0), 1<<30))
		c.class = uint8(bits.Len64(slack * slack)) // steps of the square root of two
		starts[c.class+1]++
	}
	for class := 1; class < len(starts); class++ {
		starts[class] += starts[class-1]
	}
	t.sorted = kernel.Grow(t.sorted, len(t.chosen))
	for _, c := range t.chosen {
		t.sorted[starts[c.class]] = c
		starts[c.class]++
	}
	t.chosen, t.sorted = t.sorted, t.chosen
}

func bit(holds bool) int {
	if holds {
		return 1
	}
	return 0
}
