package progress

import (
	"context"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func TestBarFollowsOneLongPair(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var out strings.Builder
		var m Meter
		c := &Console{Out: &out, Width: func() int { return 50 }}
		m.Survey(func(context.Context) (int64, bool) { return 1000, true })
		lane := m.NewLane()
		lane.Step(1000)
		lane.Report(0.25)
		stop := c.Watch(t.Context(), &m, Bar)
		time.Sleep(1300 * time.Millisecond)
		c.Say("a notice")
		time.Sleep(200 * time.Millisecond)
		stop()
		const bar = "[#######-----------------------] 25.0%, 1s so far"
		want := "working, 1s so far" + clearLine + bar + clearLine + "galign: a notice\n" + bar + clearLine
		if out.String() != want {
			t.Errorf("got\n%q, want\n%q", out.String(), want)
		}
	})
}

func TestLinesGrowRareAndLeaveOutResumedWork(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var out strings.Builder
		var m Meter
		m.Survey(func(context.Context) (int64, bool) { return 1000, true })
		m.Skip(500)
		stop := (&Console{Out: &out}).Watch(t.Context(), &m, Lines)
		lanes := []*Lane{m.NewLane(), m.NewLane()}
		time.Sleep(readingInterval / 2)
		for i := range 20 {
			lanes[i%2].Step(10)
			lanes[i%2].Finish(2)
			time.Sleep(readingInterval)
		}
		time.Sleep(time.Hour)
		stop()
		lines := strings.Split(strings.TrimSpace(out.String()), "\n")
		if want := "galign: 65.0%, 30 pairs, 10 pairs/s, 7s left"; len(lines) != 19 || lines[1] != want {
			t.Errorf("got %q, want 19 lines with the second %q", lines, want)
		}
	})
}

func TestShortRunShowsNothingAndSurveysNothing(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var out strings.Builder
		var m Meter
		m.Survey(func(context.Context) (int64, bool) {
			t.Error("the input was read twice")
			return 0, false
		})
		stop := (&Console{Out: &out}).Watch(t.Context(), &m, Bar)
		time.Sleep(firstShown / 2)
		stop()
		if out.Len() > 0 {
			t.Errorf("got %q", out.String())
		}
	})
}

func TestBarFitsAnyWidth(t *testing.T) {
	for width := range 120 {
		if bar := (status{reading{pairs: 1e9, work: 1, total: 1 << 62}, time.Hour, 1e6 * time.Hour, true}).bar(width); len(bar) >= max(width, 1) {
			t.Errorf("width %d: %q", width, bar)
		}
	}
}

func TestBarKeepsClearOfResults(t *testing.T) {
	var screen strings.Builder
	c := &Console{Out: &screen}
	for _, result := range []string{"half a ", "line\n"} {
		c.write("bar", true)
		if _, err := c.Share(&screen).Write([]byte(result)); err != nil {
			t.Fatal(err)
		}
	}
	c.write("bar", true)
	if want := "bar" + clearLine + "half a line\nbar"; screen.String() != want {
		t.Errorf("got %q, want %q", screen.String(), want)
	}
}
