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
	"sync"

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

	whole    *kernel.Pair
	window   bound.Window
	windows  bound.Windows
	progress func(done float64) // may be nil
	helpers  []*Pass[T]
}

// NewPass returns a pass. It tells progress, if set, how far each attempt is, from 0 to 1.
func NewPass[T kernel.Cell](setup *engine.Setup, newKernel func() kernel.Kernel[T], progress func(done float64)) *Pass[T] {
	p := &Pass[T]{Sweeper: NewSweeper(setup, newKernel), Bounds: bound.NewBuilder(setup), progress: progress}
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
	so, locate := standing{Leader: bound.Leader{Score: floor}, best: Outcome{Slack: float64(top - floor)}}, keeper != nil
	windows, err := p.windows.Cover(ctx, p.setup, p.whole, floor)
	if err != nil {
		return so.best, err
	}
	if len(windows) > 1 {
		if helpers := bound.Helpers(p.setup, windows); helpers > 0 {
			return p.attemptTogether(ctx, windows, so, locate, helpers)
		}
		keeper = nil
	}
	for k := 0; k < len(windows) && err == nil && !so.best.End.Saturated; k++ {
		var found Outcome
		found, err = p.inWindow(ctx, windows[k], so.Floor(windows[k]), locate, keeper)
		so.add(&found)
	}
	return so.best, err
}

// attemptTogether gives each goroutine a pass of its own, and the next window whenever it is free.
func (p *Pass[T]) attemptTogether(ctx context.Context, windows []bound.Window, so standing, locate bool, helpers int) (Outcome, error) {
	for len(p.helpers) <= helpers {
		p.helpers = append(p.helpers, NewPass(new(engine.Setup), p.newKernel, nil))
	}
	var lock sync.Mutex
	err := p.setup.DealLong(helpers, len(windows), func(worker, k int, own engine.Setup) error {
		lock.Lock()
		floor, saturated := so.Floor(windows[k]), so.best.End.Saturated
		lock.Unlock()
		if saturated {
			return nil
		}
		helper := p.helpers[worker]
		*helper.setup = own
		helper.Start(p.whole)
		found, err := helper.inWindow(ctx, windows[k], floor, locate, nil)
		if worker == 0 && p.progress != nil {
			p.progress(float64(windows[k].Hi) / float64(len(p.whole.Target)))
		}
		lock.Lock()
		defer lock.Unlock()
		so.add(&found)
		return err
	})
	return so.best, err
}

// inWindow is an attempt on one window.
func (p *Pass[T]) inWindow(ctx context.Context, window bound.Window, floor int64, locate bool, keeper Keeper[T]) (Outcome, error) {
	if window != p.window {
		p.window = window
		p.Bounds.Forget()
	}
	p.Bind(window.Of(p.whole))
	top, _ := bound.Ceiling(p.whole)
	g := SearchGoal(&p.pair, floor, locate)
	rest, hopeless, err := p.Bounds.For(ctx, &p.pair, floor, p.Usual())
	if hopeless || err != nil {
		return Outcome{Slack: float64(top - floor)}, err
	}
	g.bound = rest
	g.starts, _ = rest.(*bound.FreeEnds)
	last, err := p.search(ctx, &g, keeper)
	if err != nil || g.End.Found || g.End.Saturated {
		return Outcome{End: g.End, Window: window, Kept: keeper != nil}, err
	}
	return Outcome{Slack: p.pace(&last, &g, top)}, nil
}

// standing is the outcome of an attempt so far.
type standing struct {
	bound.Leader
	best  Outcome
	paced bool
}

func (s *standing) add(found *Outcome) {
	switch {
	case s.best.End.Saturated:
	case found.End.Saturated, found.End.Found && s.Offer(found.Window, found.End.Score):
		s.best = *found
	case !s.Found && (!s.paced || found.Slack < s.best.Slack):
		s.best.Slack, s.paced = found.Slack, true
	}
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
