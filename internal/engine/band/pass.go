// Package band is the exact pass. Given a pair and a floor, it finds the best end of an
// alignment or proves that none reaches the floor, and computes only the band of cells that
// the bounds leave.
//
// Every cell of an alignment that reaches the floor is live, so it is computed, with its true
// value. Other cells may come out too low but never too high. An attempt that reaches its
// floor has therefore found the optimum and all its ties.
package band

import (
	"context"

	"github.com/galign/galign/internal/engine"
	"github.com/galign/galign/internal/engine/bound"
	"github.com/galign/galign/internal/kernel"
)

// Outcome is the result of one attempt to reach a floor.
type Outcome struct {
	End    kernel.End // in the coordinates of its window
	Window bound.Window
	// Kept says that the sweeper is still in that window, and that its first row and the keeper's rows lead to End.
	Kept bool
	// Slack, if nothing was found, is how far below the ceiling the optimum is if the path goes on as it began.
	Slack float64
}

// Pass makes attempts on one pair at a time.
type Pass[T kernel.Cell] struct {
	*Sweeper[T]
	Bounds *bound.Builder

	whole   *kernel.Pair
	window  bound.Window
	windows bound.Windows
}

// NewPass returns a pass. It tells progress, if set, how far each attempt is, from 0 to 1.
func NewPass[T kernel.Cell](setup *engine.Setup, newKernel func() kernel.Kernel[T], progress func(done float64)) *Pass[T] {
	p := &Pass[T]{Sweeper: NewSweeper(setup, newKernel), Bounds: bound.NewBuilder(setup)}
	if progress != nil {
		p.passed = func(share float64) {
			progress((float64(p.window.Lo) + share*float64(p.window.Hi-p.window.Lo)) / float64(len(p.whole.Target)))
		}
	}
	return p
}

// Start makes a pair the subject of the coming attempts.
func (p *Pass[T]) Start(pair *kernel.Pair) {
	p.whole, p.window = pair, bound.Window{Hi: len(pair.Target)}
	p.Bind(*pair)
	p.Bounds.Forget()
}

// Attempt finds the best score, if that is at least floor. With a keeper it also finds the end's cell.
func (p *Pass[T]) Attempt(ctx context.Context, floor int64, keeper Keeper[T]) (Outcome, error) {
	top, _ := bound.Ceiling(p.whole)
	best, paced, locate := Outcome{Slack: float64(top - floor)}, false, keeper != nil
	windows, err := p.windows.Cover(ctx, p.setup, p.whole, floor)
	if err != nil {
		return best, err
	}
	if len(windows) > 1 {
		keeper = nil
	}
	for _, window := range windows {
		if window != p.window {
			p.window = window
			p.Bounds.Forget()
		}
		p.Bind(p.window.Of(p.whole))
		g, hopeless := SearchGoal(&p.pair, floor, locate), false
		if g.bound, hopeless, err = p.Bounds.For(ctx, &p.pair, floor, p.Usual()); hopeless || err != nil {
			return best, err
		}
		g.starts, _ = g.bound.(*bound.FreeEnds)
		last, err := p.search(ctx, &g, keeper)
		switch {
		case err != nil || g.End.Saturated:
			return Outcome{End: g.End}, err
		case g.End.Found:
			// An equal score in a later window ends further right.
			best, floor = Outcome{End: g.End, Window: p.window, Kept: keeper != nil}, g.End.Score+1
		case !best.End.Found:
			if pace := p.pace(&last, &g, top); !paced || pace < best.Slack {
				best.Slack, paced = pace, true
			}
		}
	}
	return best, nil
}

// search sweeps the window and returns the last row that it got to.
func (p *Pass[T]) search(ctx context.Context, g *Goal, keeper Keeper[T]) (kernel.Row[T], error) {
	first := p.FirstRow(g)
	if keeper != nil {
		keeper.Begin(0, g.I, first.Width()+g.I-min(g.I, g.J)+p.Tallest(), p.planes)
	}
	OfferRow(&p.pair, &first, g)
	last, err := p.Sweep(ctx, first, g.I, g, keeper)
	if err == nil && last.I == g.I {
		OfferRow(&p.pair, &last, g)
	}
	return last, err
}

// pace returns how far below top a path ends if it goes on as it did down to a row.
func (p *Pass[T]) pace(row *kernel.Row[T], g *Goal, top int64) float64 {
	score, j := row.Peak(&p.pair)
	score += g.rest(row.I, j)
	j = min(max(g.J-g.I+row.I, row.Lo), row.Hi)
	score = max(score, row.At(&p.pair, j)+g.rest(row.I, j))
	foreseen := top
	if _, tight := g.bound.(*bound.SuffixLCS); tight {
		foreseen = g.rest(0, 0)
	}
	return float64(top-foreseen) + float64(foreseen-score)*float64(g.I)/float64(max(row.I, 1))
}
