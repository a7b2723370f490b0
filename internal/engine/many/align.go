package many

import (
	"bytes"
	"context"

	"github.com/galign/galign/internal/engine/bound"
	"github.com/galign/galign/internal/kernel"
)

// align settles a candidate with the aligner of single pairs, unless its score is known and enough.
func (s *Searcher) align(ctx context.Context, c *candidate) error {
	if !s.alive(c) {
		return nil
	}
	q, floor := &s.query, s.floor(c)
	if strand, known := c.better(); known && !q.Path {
		s.keep(c, strand, kernel.End{Score: c.most[strand], Found: true}, nil)
		return nil
	}
	// The first strand's score lets the other be given up early, so the likelier goes first.
	first, _ := c.better()
	if c.most[0] == c.most[1] && !c.exact[0] && LooksReversed(s.set.Letters(int(c.target)), q.Strands[0], q.Strands[1]) {
		first = 1
	}
	var best kernel.End
	better := first
	for _, strand := range [...]int{first, 1 - first} {
		if c.most[strand] < floor || c.unlike[strand] && strand != first && !best.Found {
			continue
		}
		end, err := s.alignStrand(ctx, c, strand, floor)
		if err != nil {
			return err
		}
		if end.Found {
			best, better, floor = end, strand, end.Score+int64(1-strand) // plus wins a tie
		}
	}
	if c.floor = done; best.Found {
		s.keep(c, better, best, &s.spare)
	}
	return nil
}

// better returns the strand with the higher bound, and whether that is known to be the result's.
func (c *candidate) better() (strand int, known bool) {
	if c.most[1] > c.most[0] {
		strand = 1
	}
	return strand, c.exact[strand]
}

// leastWindows is how many windows a target must have for a look at the likeliest to pay, if the rest is then searched all the same.
const leastWindows = 8

// alignStrand leaves s.spare as it is unless a strand reaches the floor.
func (s *Searcher) alignStrand(ctx context.Context, c *candidate, strand int, floor int64) (best kernel.End, err error) {
	q, target := &s.query, s.set.Letters(int(c.target))
	if c.exact[strand] {
		floor = c.most[strand]
	}
	query := q.Strands[strand]
	if q.pair.FreeQueryEnd && !q.pair.FreeTargetEnd && !q.Unbounded && q.n > 2*len(target) {
		// As for a barcode at the start of a read: the rest of the read is out of reach.
		band, _ := q.reach.band(floor, 0, q.n, len(target), len(target))
		query = query[:min(max(len(target)-band.Lo+2, 0), q.n)]
	}
	alone := func(w bound.Window) error {
		end, path, err := s.aligner.AlignIn(ctx, int(c.target), w, query, floor, q.Path)
		if end.Found {
			if best, floor = end, end.Score+1; q.Path { // an equal score further right ends further right
				s.spare.Reset(path.I, path.J+w.Lo, 0)
				s.spare.Runs, best.J = append(s.spare.Runs, path.Runs...), end.J+w.Lo
			}
		}
		return err
	}
	in := func(w bound.Window) (err error) {
		if q.Avoid == (bound.Window{}) {
			return alone(w)
		}
		for _, part := range [...]bound.Window{{Lo: w.Lo, Hi: min(w.Hi, q.Avoid.Lo)}, {Lo: max(w.Lo, q.Avoid.Hi), Hi: w.Hi}} {
			if part.Lo < part.Hi && err == nil {
				err = alone(part)
			}
		}
		return err
	}
	g := &s.grams[strand]
	if !s.indexed || !q.pair.FreeTargetStart || !q.pair.FreeTargetEnd || len(target) <= leastWindows*(g.tile+g.span) && !s.set.Eager {
		err = in(bound.Window{Hi: len(target)})
		return best, err
	}

	// The likeliest window raises the floor, and often leaves no other.
	_, tile := g.inTarget(int(c.target))
	likeliest := g.letters(int(c.target), tile, len(target))
	likeliest.Hi = min(likeliest.Hi+(g.width-1)*g.tile, len(target)) // the next windows have its grams too
	if err := in(likeliest); err != nil {
		return best, err
	}
	if best.Found {
		floor = best.Score
	}
	s.windows = g.appendWindows(s.windows[:0], int(c.target), len(target), floor)
	if len(s.windows) == 0 || likeliest.Lo <= s.windows[0].Lo && s.windows[len(s.windows)-1].Hi <= likeliest.Hi {
		return best, nil
	}
	for i := 0; i < len(s.windows) && err == nil; i++ {
		err = in(s.windows[i])
	}
	return best, err
}

// keep makes an alignment its slot's result, if it has the shares.
func (s *Searcher) keep(c *candidate, strand int, end kernel.End, path *kernel.Path) {
	q := &s.query
	if c.floor = done; q.Shares != (Shares{}) && !s.aligner.Keeps(q.Shares, s.set.Letters(int(c.target)), q.Strands[strand], end, path) {
		return
	}
	// In place, and field by field: a copy of what was just written stalls the processor.
	s.Results = kernel.Reserve(s.Results, 1)[:len(s.Results)+1]
	r := &s.Results[len(s.Results)-1]
	if r.slot, r.Minus, r.Score = c.slot, strand == 1, end.Score; q.Path {
		r.StartI, r.StartJ, r.EndI, r.EndJ, r.FirstRun = path.I, path.J, end.I, end.J, len(s.Runs)
		s.Runs = append(s.Runs, path.Runs...)
		r.EndRun = len(s.Runs)
	}
	s.kept.add(c.slot)
	s.top.add(place{end.Score, c.target})
}

// LooksReversed reports whether a word of the minus strand turns up in the target
// before one of the plus strand does. Each look scans the target, which costs about
// as much as a few letters of the query, so there are few for a short query.
func LooksReversed(target, plus, minus []byte) bool {
	const word, lettersPerLook, mostLooks = 16, 64, 32
	looks := min(len(plus)/lettersPerLook, mostLooks)
	for i := range looks {
		at := len(plus) / (looks + 1) * (i + 1)
		if bytes.Contains(target, plus[at:at+word]) {
			return false
		}
		if bytes.Contains(target, minus[at:at+word]) {
			return true
		}
	}
	return false
}
