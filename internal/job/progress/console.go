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
	firstShown      = time.Second // shorter runs show nothing
	readingInterval = 200 * time.Millisecond
	longestSilent   = 5 * time.Minute
	smallestShare   = 0.0005 // would show as 0.0%
	clearLine       = "\r\x1b[K"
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
		var f forecast
		start, due, pause := time.Now(), firstShown, firstShown
		for wait := firstShown; ; {
			select {
			case <-ctx.Done():
				return
			case <-time.After(wait):
			}
			// Read before the survey starts, so that the first line does not depend on a race with it.
			s := status{reading: m.read(), elapsed: time.Since(start)}
			m.startSurvey(ctx)
			f.add(s.elapsed, s.reading)
			s.left, s.credible = f.left(s.elapsed, s.reading)
			if wait = readingInterval; style == Bar {
				c.write(s.bar(c.Width()), true)
			} else if s.elapsed >= due {
				c.Say(s.describe())
				pause = min(2*pause, longestSilent)
				due = s.elapsed + pause
			}
		}
	})
	return func() {
		cancel()
		watcher.Wait()
	}
}

func (r reading) share() float64 { return min(float64(r.work+r.skipped)/float64(r.total), 1) }

// status is what is shown at one time.
type status struct {
	reading
	elapsed, left time.Duration
	credible      bool // left can be gone by
}

// describe leaves out what is not known yet. Its time always moves, which shows that the run is alive.
func (s status) describe() string {
	var parts []string
	if s.total > 0 && s.share() >= smallestShare {
		parts = append(parts, fmt.Sprintf("%.1f%%", 100*s.share()))
	}
	if rate := float64(s.pairs) / s.elapsed.Seconds(); s.pairs > 0 {
		parts = append(parts, fmt.Sprintf("%s, %.*f pairs/s", Count(s.pairs, "pair"), decimals(rate), rate))
	}
	if len(parts) == 0 {
		parts = append(parts, "working")
	}
	if s.credible {
		return fmt.Sprintf("%s, %v left", strings.Join(parts, ", "), s.left.Round(time.Second))
	}
	return fmt.Sprintf("%s, %v so far", strings.Join(parts, ", "), s.elapsed.Round(time.Second))
}

func decimals(rate float64) int {
	if rate > 0 && rate < 10 {
		return 2
	}
	return 0
}

// bar stays short of the last column, where some terminals wrap.
func (s status) bar(width int) string {
	text := s.describe()
	if cells := min(width-len(text)-len("[]  "), 30); cells >= 5 && s.total > 0 {
		full := int(s.share() * float64(cells))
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
