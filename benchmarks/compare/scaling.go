package main

import (
	"errors"
	"fmt"
	"os/exec"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"time"
)

// gain compares the wall times of one thread and of several.
func gain(one, several usage) string {
	return fmt.Sprintf("%.2fx", one.wall.Seconds()/several.wall.Seconds())
}

// threads compares one thread with all cores, and with the most that the machine gives: a process on each.
func (b *bench) threads() (string, error) {
	cores := runtime.NumCPU()
	t := newTable(2, "Workload", "Scoring", "Pairs", "1 thread, s", "MB", fmt.Sprint(cores, " threads, s"), "Speed-up", fmt.Sprint(cores, " processes"))
	for _, c := range []struct {
		model         string
		pairs, length int
		divergence    float64
	}{
		{affine, 500_000, 250, 0.01}, {affine, 10_000, 1500, 0.2},
		{affine, 1, 300_000, 0.1}, {affine, 1, 600_000, 0.1}, {affine, 1, 5_000_000, 0.05},
		{edit, 1, 1_000_000, 0.2}, {edit, 1, 2_000_000, 0.2}, {edit, 1, 5_000_000, 0.05},
	} {
		w := simulated(c.model, c.length, c.divergence)
		w.grow(c.pairs)
		files, err := b.inputs("input", w.targets, w.queries)
		if err != nil {
			return "", err
		}
		used, err := b.atLeast(maxRounds, b.galign(w, 1, files), b.galign(w, cores, files), sideBySide(cores, b.galign(w, 1, files)))
		if err != nil {
			return "", err
		}
		t.row(w.name, w.model, count(c.pairs), seconds(used[0].wall), megabytes(used[0]), seconds(used[1].wall), gain(used[0], used[1]),
			gain(usage{wall: time.Duration(cores) * used[0].wall}, used[2]))
	}
	return t.String(), nil
}

// sideBySide returns a command that runs some copies of another at once, and fails if one does.
func sideBySide(copies int, command []string) []string {
	const script = `copies=$1; shift; for _ in $(seq "$copies"); do "$@" & started+=($!); done; for one in "${started[@]}"; do wait "$one" || exit; done`
	return append([]string{"bash", "-c", script, "bash", fmt.Sprint(copies)}, command...)
}

// traceback compares the pure Hirschberg split with checkpoint rows, and with no traceback.
func (b *bench) traceback() (string, error) {
	t := newTable(2, "Workload", "Scoring", "Pairs", "Score only, s", "Checkpoint rows, s", "MB", "Split, s", "MB", "Split, times as long")
	for _, w := range []workload{
		simulated(edit, 10_000, 0.1), simulated(edit, 100_000, unrelated), simulated(edit, 1_000_000, 0.05),
		simulated(affine, 10_000, 0.1), simulated(affine, 30_000, unrelated), simulated(affine, 200_000, 0.05),
	} {
		files, err := b.sized(&w, b.least)
		if err != nil {
			return "", err
		}
		with := func(flags ...string) []string { return append(b.galign(w, 1, files), flags...) }
		used, err := b.alternate(with("--score-only"), with(), with("--memory", "1"))
		if err != nil {
			return "", err
		}
		rows, split := used[1], used[2]
		t.row(w.name, w.model, count(w.pairs()), seconds(used[0].cpu), seconds(rows.cpu), megabytes(rows),
			seconds(split.cpu), megabytes(split), ratio(split.cpu, rows.cpu))
	}
	return t.String(), nil
}

// ceiling tabulates BenchmarkStages, for the workloads whose serial stages weigh most.
func (b *bench) ceiling() (string, error) {
	t := newTable(1, "250-letter reads", "Deal", "Unpack", "Cut", "Write", "Ceiling")
	cases := [][2]string{
		{"edit/short-reads", "Edit distance"}, {"edit/bgzf", "The same from BGZF"},
		{"edit/gzip", "The same from gzip"}, {"affine/short-reads", "Affine gaps"},
	}
	var patterns []string
	for _, c := range cases {
		patterns = append(patterns, "Stages/"+c[0])
	}
	out, err := exec.Command("go", "test", "./internal/job/batch", "-run", "^$", "-benchtime", "4s", "-bench", strings.Join(patterns, "|")).CombinedOutput()
	if err != nil {
		return "", fmt.Errorf("BenchmarkStages: %w: %s", err, out)
	}
	for _, c := range cases {
		row := []string{c[1]}
		for _, unit := range []string{"%deal", "%unpack", "%cutter", "%writer", "ceiling"} {
			found := regexp.MustCompile(`Stages/` + c[0] + `\b.*\s(\S+) ` + unit).FindSubmatch(out)
			if found == nil {
				return "", errors.New("BenchmarkStages gave no " + unit + " for " + c[0])
			}
			value, err := strconv.ParseFloat(string(found[1]), 64)
			if err != nil {
				return "", err
			}
			cell := fmt.Sprintf("%.0f%%", value)
			if unit == "ceiling" {
				cell = times(value)
			}
			row = append(row, cell)
		}
		t.row(row...)
	}
	return t.String(), nil
}
