package hirschberg

import (
	"cmp"
	"context"
	"slices"

	"github.com/galign/galign/internal/engine"
	"github.com/galign/galign/internal/engine/cut"
	"github.com/galign/galign/internal/engine/estimate"
	"github.com/galign/galign/internal/kernel"
)

// cutting is the memory for aligning similar pairs part by part.
type cutting struct {
	drafter *estimate.Drafter
	cutter  *cut.Cutter
	levels  []*joint // by depth: a part may be cut again, since its band is narrower
	helpers []*methods
	joined  engine.Ordered[joint]
}

// joint is an alignment of a pair's last parts, which grows towards the start.
type joint struct {
	whole *kernel.Pair
	parts []cut.Part
	part  kernel.Pair // the one at hand
	end   kernel.End  // whose Score is that of the columns so far
	path  kernel.Path
}

// cuts reports whether a pair should be tried part by part.
func (m *methods) cuts(pair *kernel.Pair, want goal) bool {
	rows := len(pair.Query)
	return rows >= m.setup.MinCut && !want.uncut && cut.Suits(pair) && (want.depth > 0 || m.history.WorthCutting(rows))
}

// inParts aligns a pair between the steps that all its optimal alignments take, and reports whether it has such.
func (m *methods) inParts(ctx context.Context, pair *kernel.Pair, want goal) (_ kernel.End, ok bool, err error) {
	m.readyCuts()
	at := m.level(want.depth)
	if ok, err = m.drafter.Draft(ctx, pair, m.cutter); ok && err == nil {
		at.parts, ok, err = m.cutter.Cut(ctx, at.parts[:0])
	}
	if want.depth == 0 {
		m.history.LearnCut(ok)
	}
	if !ok || err != nil {
		return kernel.End{}, false, err
	}
	if at.begin(pair, at.parts); want.path {
		// The walk has about as many runs as the draft, and growing to that would touch twice their memory.
		at.path.Runs = kernel.Reserve(at.path.Runs, 2*m.cutter.Faults())
	}
	for rest := at.parts; len(rest) > 0 && at.end.Found && err == nil; {
		count := max(m.shortParts(rest), 1)
		err, rest = m.joinShared(ctx, at, rest[len(rest)-count:], want), rest[:len(rest)-count]
	}
	m.path.Reset(at.path.I, at.path.J, 0)
	m.path.Runs, at.path.Runs = at.path.Runs, m.path.Runs
	at.end.Found = at.end.Found && at.end.Score >= want.floor
	return at.end, true, err
}

func (m *methods) readyCuts() {
	if m.cutter == nil {
		m.drafter, m.cutter = estimate.NewDrafter(&m.setup), cut.New(&m.setup)
	}
}

func (m *methods) level(depth int) *joint {
	for len(m.levels) <= depth {
		m.levels = append(m.levels, new(joint))
	}
	return m.levels[depth]
}

// begin starts at the end of the last of some parts.
func (at *joint) begin(whole *kernel.Pair, parts []cut.Part) {
	last := parts[len(parts)-1]
	at.whole, at.end = whole, kernel.End{I: int(last.Bottom), J: int(last.Right), Found: true}
	at.path.Reset(at.end.I, at.end.J, 0)
}

// skipTo goes back over the equal letters between two parts.
func (at *joint) skipTo(row int) {
	at.end.Score += at.whole.Best * int64(at.path.I-row)
	at.path.Diagonal(true, at.path.I-row)
}

// add takes on an alignment that ends where the joint begins, or is its first. The corner is its pair's in the whole.
func (at *joint) add(end kernel.End, path *kernel.Path, top, left int) {
	if at.path.I == len(at.whole.Query) {
		at.end.I, at.end.J = top+end.I, left+end.J
	}
	at.end.Score, at.end.Found = at.end.Score+end.Score, at.end.Found && end.Found
	at.path.Runs = kernel.Reserve(at.path.Runs, len(path.Runs))
	at.path.Append(path)
	at.path.I, at.path.J = top+path.I, left+path.J
}

// shortParts counts the last parts that are too short to use several threads each.
func (m *methods) shortParts(parts []cut.Part) (count int) {
	for _, part := range slices.Backward(parts) {
		if int(part.Bottom-part.Top) >= shareFactor*m.setup.ForkRows {
			break
		}
		count++
	}
	return count
}

// shareFactor is how many times more rows it takes to pay for a goroutine in parts than in strips.
const shareFactor = 8

// joinShared is join, on idle cores too.
func (m *methods) joinShared(ctx context.Context, at *joint, parts []cut.Part, want goal) error {
	rows := int(parts[len(parts)-1].Bottom - parts[0].Top)
	if helpers := m.setup.Borrow(min(rows/(shareFactor*m.setup.ForkRows), len(parts)) - 1); helpers > 0 {
		return m.joinTogether(ctx, at, parts, want, helpers)
	}
	return m.join(ctx, at, parts, want)
}

func (m *methods) joinTogether(ctx context.Context, at *joint, parts []cut.Part, want goal, helpers int) error {
	for len(m.helpers) <= helpers {
		m.helpers = append(m.helpers, new(methods))
	}
	for _, helper := range m.helpers[:helpers+1] {
		helper.setup = m.setup.Part(helpers + 1)
	}
	chunks := engine.Chunks(helpers, len(parts))
	own := func(chunk int) []cut.Part {
		return parts[engine.Edge(len(parts), chunks-chunk-1, chunks):engine.Edge(len(parts), chunks-chunk, chunks)]
	}
	return m.joined.Deal(&m.setup, helpers, chunks, func(worker, chunk int, done *joint) error {
		done.begin(at.whole, own(chunk))
		return m.helpers[worker].join(ctx, done, own(chunk), goal{floor: engine.NoFloor, path: want.path})
	}, func(chunk int, done *joint) {
		at.skipTo(int(own(chunk)[len(own(chunk))-1].Bottom))
		at.add(done.end, &done.path, 0, 0)
	})
}

// join aligns some parts from last to first, unless the pair's floor gets out of reach.
func (m *methods) join(ctx context.Context, at *joint, parts []cut.Part, want goal) error {
	const partsPerLook = 256
	n, outer := len(at.whole.Query), m.portion
	defer func() { m.portion = outer }()
	for k, part := range slices.Backward(parts) {
		top, bottom := int(part.Top), int(part.Bottom)
		at.skipTo(bottom)
		at.part, m.portion = part.Of(at.whole), outer.of(n-bottom, n-top, n)
		needed := want.floor - at.end.Score - at.whole.Best*int64(top)
		var end kernel.End
		from := origin{depth: want.depth + 1, reached: part.Floor >= needed, uncut: 4*(bottom-top) > 3*n}
		err := m.withoutSwaps(ctx, &at.part, goal{floor: max(part.Floor, needed), path: want.path, origin: from}, &end)
		if !want.path {
			m.path.Reset(0, 0, 0)
		}
		if k%partsPerLook == 1 {
			m.progress(1)
			err = cmp.Or(err, ctx.Err())
		}
		if at.add(end, &m.path, top, int(part.Left)); err != nil || !end.Found {
			return err
		}
	}
	return nil
}

// portion is the part of a pair's progress that the work at hand stands for: all but some before and after it.
type portion struct{ before, after float64 }

func (p portion) at(done float64) float64 { return p.before + done*(1-p.before-p.after) }

func (p portion) of(from, to, all int) portion {
	return portion{p.at(float64(from) / float64(all)), 1 - p.at(float64(to)/float64(all))}
}

func (m *methods) progress(done float64) {
	if m.report != nil {
		m.report(m.portion.at(done))
	}
}
