package bound

import (
	"context"

	"github.com/galign/galign/internal/engine"
	"github.com/galign/galign/internal/kernel"
)

// Window is a range of the target's letters.
type Window struct{ Lo, Hi int }

// Of returns the part of a pair that lies in the window.
func (w Window) Of(whole *kernel.Pair) kernel.Pair {
	pair := *whole
	pair.Target = whole.Target[w.Lo:w.Hi]
	w.LimitEnds(&pair, len(whole.Target))
	return pair
}

// LimitEnds leaves the query's ends free only where the window has the real ends of a target of some length.
func (w Window) LimitEnds(pair *kernel.Pair, length int) {
	pair.FreeQueryStart = pair.FreeQueryStart && (w.Lo == 0 || pair.Local)
	pair.FreeQueryEnd = pair.FreeQueryEnd && (w.Hi == length || pair.Local)
}

// Leader is the best of some windows so far, which may finish in any order.
type Leader struct {
	Window Window
	// Score is that window's if one was Found, and until then the floor.
	Score int64
	Found bool
}

// Floor returns the score that a window needs to lead. An equal score in a later window ends further right.
func (l *Leader) Floor(w Window) int64 {
	if l.Found && w.Lo >= l.Window.Lo {
		return l.Score + 1
	}
	return l.Score
}

// Offer reports whether a window takes the lead with its score.
func (l *Leader) Offer(w Window, score int64) bool {
	leads := score >= l.Floor(w)
	if leads {
		*l = Leader{w, score, true}
	}
	return leads
}

// Windows holds the memory for cutting a target into windows.
type Windows struct {
	pieces  pieces
	windows []Window
}

// WindowSize returns the most letters in a window for alignments of some span.
func WindowSize(setup *engine.Setup, span int) int {
	const spansPerWindow = 8 // keeps the overlap to a small share of the work
	return max(setup.Window, spansPerWindow*span)
}

// Helpers borrows the goroutines that some windows are worth.
func Helpers(setup *engine.Setup, windows []Window) int {
	letters := 0
	for _, w := range windows {
		letters += w.Hi - w.Lo
	}
	return setup.Borrow(min(letters/setup.ForkLetters, len(windows)) - 1)
}

// Cover returns parts of the target, from left to right, such that every alignment
// that scores at least floor lies wholly in one. Memory then follows the query's
// length and not a whole chromosome's. The result is valid until the next call.
func (c *Windows) Cover(ctx context.Context, setup *engine.Setup, pair *kernel.Pair, floor int64) ([]Window, error) {
	m, span := len(pair.Target), LongestSpan(pair, floor)
	size := WindowSize(setup, span)
	if c.pieces.find(ctx, setup, pair, floor, span) && c.surround(pair, span, size) {
		return c.windows, nil
	}
	c.windows = append(c.windows[:0], Window{0, min(size, m)})
	for lo := size - span; lo+span < m; lo += size - span {
		c.windows = append(c.windows, Window{lo, min(lo+size, m)})
	}
	return c.windows, ctx.Err()
}

// surround sets a window around every unbroken piece, unless one would be longer than size.
func (c *Windows) surround(pair *kernel.Pair, span, size int) bool {
	c.windows = c.windows[:0]
	for _, diagonal := range c.pieces.diagonals {
		w, last := Window{max(diagonal+len(pair.Query)-span, 0), min(diagonal+span, len(pair.Target))}, len(c.windows)-1
		if last < 0 || w.Lo > c.windows[last].Hi {
			c.windows = append(c.windows, w)
		} else if c.windows[last].Hi = w.Hi; w.Hi-c.windows[last].Lo > size {
			return false
		}
	}
	return true
}

// LongestSpan returns more than the most target letters in an alignment that scores
// at least floor, or else the target's length. The floor limits the deletions.
func LongestSpan(pair *kernel.Pair, floor int64) int {
	n, m := int64(len(pair.Query)), int64(len(pair.Target))
	if !pair.FreeTargetStart || !pair.FreeTargetEnd || pair.MinExtend == 0 {
		return int(m)
	}
	return int(min(n+max(pair.Best*n-floor, 0)/pair.MinExtend+1, m))
}
