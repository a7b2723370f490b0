package many

import (
	"slices"

	"github.com/galign/galign/internal/engine"
	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/lanes"
)

// prepared is a query with all that follows from it alone.
type prepared struct {
	Query
	*view
	n, strands int
	codes      [2][]byte
	pair       kernel.Pair // without sequences
	reach      reach
	// identity has no floor, and bounded is false, if missing data may be left out of the identity.
	identity IdentityFloor
	bounded  bool

	views []*view
}

// view is a model as the stages use it. There are two at most: for the plain bases, and for all letters.
type view struct {
	model     *kernel.Model
	envelope  *envelope // may be nil
	matches   lanes.Relation
	localSize int
}

func (p *prepared) load(s *Set, q *Query) {
	p.Query, p.strands = *q, 0
	var highest byte
	for strand, letters := range q.Strands {
		if p.codes[strand] = p.codes[strand][:0]; q.Tried[strand] {
			p.n, p.strands, p.codes[strand] = len(letters), p.strands+1, kernel.Grow(p.codes[strand], len(letters))
			highest = max(highest, s.Scoring.Encode(p.codes[strand], letters))
		}
	}
	p.pair = s.pair(int(highest) + 1)
	p.reach = reach{best: p.pair.Best, extend: p.pair.MinExtend, ends: s.ends()}
	if at := slices.IndexFunc(p.views, func(v *view) bool { return v.model == p.pair.Model }); at >= 0 {
		p.view = p.views[at]
	} else {
		p.view = &view{model: p.pair.Model}
		if p.pair.Local {
			p.localSize = lanes.LocalSize(p.model)
		}
		if s.encoder != nil {
			p.envelope, p.matches = newEnvelope(s, p.model), s.relation(p.model, p.model.Matches)
		}
		p.views = append(p.views, p.view)
	}

	if p.identity, p.bounded = (IdentityFloor{}), false; q.Identity > 0 && !q.Unbounded {
		var occurs [256]bool
		for _, codes := range p.codes {
			for _, code := range codes {
				occurs[code] = true
			}
		}
		if p.bounded = s.Missing == nil || !occurs[*s.Missing] && !slices.Contains(s.codes, *s.Missing); p.bounded {
			p.identity = s.IdentityFloor(q.Shares, &occurs, p.pair.Used)
		}
	}
}

// selects reports whether scores decide which alignments are wanted.
func (p *prepared) selects() bool {
	return p.Best > 0 || p.strands > 1 || p.Floor > noFloor || p.Identity > 0
}

// blank returns a candidate of which only the length is known.
func (p *prepared) blank(length int32) candidate {
	c := candidate{length: length, floor: max(p.Floor, p.identity.For(p.n, int(length))), most: [2]int64{engine.NoFloor - 1, engine.NoFloor - 1}}
	for strand, tried := range p.Tried {
		if tried && p.Unbounded {
			c.most[strand] = -noFloor
		} else if tried {
			c.most[strand] = p.reach.ceiling(p.n, int(length))
		}
	}
	return c
}
