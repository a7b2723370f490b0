package progress

import (
	"context"
	"fmt"
	"io"
	"strings"
	"sync"
	"time"
)

// Style is a way to show progress.
type Style uint8

// The styles.
const (
	Silent Style = iota
	Bar          // one line that is redrawn, for a terminal
	Lines        // plain lines at growing intervals, for a log
)

const (
	firstShown    = time.Second // shorter runs show nothing
	barInterval   = 200 * time.Millisecond
	longestSilent = 5 * time.Minute
	clearLine     = "\r\x1b[K"
)

// Console writes messages and progress to one stream without mixing them up.
type Console struct {
	Out io.Writer
	// Width returns the number of columns that a bar may take.
	Width func() int

	mu      sync.Mutex
	drawn   bool
	midLine bool // results have been written up to the middle of a line
}

// Say writes a line, in place of the bar if there is one.
func (c *Console) Say(message string) { c.write("galign: "+message+"\n", false) }

func (c *Console) write(text string, bar bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if !bar || !c.midLine {
		c.replaceBar(text, bar)
	}
}

func (c *Console) replaceBar(text string, bar bool) {
	if c.drawn {
		text = clearLine + text
	}
	c.drawn = bar
	if text != "" {
		_, _ = io.WriteString(c.Out, text) // there is nowhere to report a failure
	}
}

// Share returns w, which leads to the same terminal, made to keep clear of the bar.
func (c *Console) Share(w io.Writer) io.Writer { return shared{c, w} }

type shared struct {
	console *Console
	w       io.Writer
}

func (s shared) Write(p []byte) (int, error) {
	s.console.mu.Lock()
	defer s.console.mu.Unlock()
	if len(p) > 0 {
		s.console.replaceBar("", false)
		s.console.midLine = p[len(p)-1] != '\n'
	}
	return s.w.Write(p)
}

// Watch shows a meter until ctx ends or stop is called.
func (c *Console) Watch(ctx context.Context, m *Meter, style Style) (stop func()) {
	if style == Silent {
		return func() {}
	}
	ctx, cancel := context.WithCancel(ctx)
	var watcher sync.WaitGroup
	watcher.Go(func() {
		defer c.write("", false)
		start := time.Now()
		for wait := firstShown; ; {
			select {
			case <-ctx.Done():
				return
			case <-time.After(wait):
			}
			r := m.read() // before the survey starts, so that the first line does not depend on a race with it
			if m.startSurvey(ctx); style == Bar {
				c.write(r.bar(time.Since(start), c.Width()), true)
				wait = barInterval
			} else {
				c.Say(r.describe(time.Since(start)))
				wait = min(2*wait, longestSilent)
			}
		}
	})
	return func() {
		cancel()
		watcher.Wait()
	}
}

func (r reading) share() float64 { return min(float64(r.work+r.skipped)/float64(r.total), 1) }

// describe gives the share done and the time left if the total is known.
func (r reading) describe(elapsed time.Duration) string {
	rate := float64(r.pairs) / elapsed.Seconds()
	text := fmt.Sprintf("%s, %.*f pairs/s", Count(r.pairs, "pair"), decimals(rate), rate)
	if r.total > 0 {
		text = fmt.Sprintf("%.1f%%, %s", 100*r.share(), text)
	}
	if r.total == 0 || r.work == 0 {
		return fmt.Sprintf("%s, %v so far", text, elapsed.Round(time.Second))
	}
	const century = 100 * 365 * 24 * float64(time.Hour)
	left := float64(elapsed) * float64(max(r.total-r.skipped-r.work, 0)) / float64(r.work)
	return fmt.Sprintf("%s, %v left", text, time.Duration(min(left, century)).Round(time.Second))
}

func decimals(rate float64) int {
	if rate > 0 && rate < 10 {
		return 2
	}
	return 0
}

// bar stays short of the last column, where some terminals wrap.
func (r reading) bar(elapsed time.Duration, width int) string {
	text := r.describe(elapsed)
	if cells := min(width-len(text)-len("[]  "), 30); cells >= 5 && r.total > 0 {
		full := int(r.share() * float64(cells))
		text = "[" + strings.Repeat("#", full) + strings.Repeat("-", cells-full) + "] " + text
	}
	return text[:max(min(len(text), width-1), 0)]
}

// Count returns "1 pair" or "2 pairs".
func Count(n int64, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}
