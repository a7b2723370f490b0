package sink

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/galign/galign/pkg/score"
)

// Piece is a stretch of the stream: the output of one block or, in a run that
// keeps each query's best results, one result with what it is ranked by.
type Piece struct {
	Block int64       `json:"block"`
	Query int         `json:"query"`
	Score score.Value `json:"score"`
	Data  []byte      `json:"data"`
}

// KeepBest returns the n items with the highest scores, in their order; of equal
// ones the earlier stay. The others are left behind them in the same array.
func KeepBest[T any](items []T, n int, scoreOf func(*T) score.Value) []T {
	if len(items) <= n {
		return items
	}
	scores := make([]score.Value, 0, 64)
	for i := range items {
		scores = append(scores, scoreOf(&items[i]))
	}
	slices.Sort(scores)
	top := scores[len(scores)-n:]
	ties, _ := slices.BinarySearch(top, top[0]+1)
	kept := 0
	for i := range items {
		s := scoreOf(&items[i])
		if s == top[0] {
			ties--
		}
		if s > top[0] || s == top[0] && ties >= 0 {
			items[kept], items[i] = items[i], items[kept]
			kept++
		}
	}
	return items[:kept]
}

// contest holds back the results of the latest query until its best are known.
// A query's results may come from several workers, runs or shards.
type contest struct {
	places int
	ranked bool
	held   []Piece
}

// enter takes the next result, and first passes on the winners of an earlier query.
func (c *contest) enter(p Piece, pass func(Piece) error) error {
	if len(c.held) > 0 && c.held[0].Query != p.Query {
		if err := c.decide(pass); err != nil {
			return err
		}
	}
	n := len(c.held)
	c.held = slices.Grow(c.held, 1)[:n+1]
	p.Data = append(c.held[n].Data[:0], p.Data...)
	c.held[n] = p
	if n/2 >= c.places {
		c.trim()
	}
	return nil
}

func (c *contest) trim() {
	if c.ranked {
		// Ranked shards give a query's blocks out of order, but each block's ties in order.
		slices.SortStableFunc(c.held, func(a, b Piece) int { return cmp.Or(cmp.Compare(b.Score, a.Score), cmp.Compare(a.Block, b.Block)) })
	}
	c.held = KeepBest(c.held, c.places, func(p *Piece) score.Value { return p.Score })
}

func (c *contest) decide(pass func(Piece) error) error {
	c.trim()
	for _, p := range c.held {
		if err := pass(p); err != nil {
			return err
		}
	}
	c.held = c.held[:0]
	return nil
}

// leaders returns a copy of the results that may still win.
func (c *contest) leaders() []Piece {
	c.trim()
	return clonePieces(c.held)
}

// clonePieces keeps a mark apart from a contest, which reuses its pieces' memory.
func clonePieces(pieces []Piece) []Piece {
	pieces = slices.Clone(pieces)
	for i := range pieces {
		pieces[i].Data = bytes.Clone(pieces[i].Data)
	}
	return pieces
}
