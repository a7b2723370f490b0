package main

import (
	"fmt"
	"runtime"
	"strings"
	"time"
)

// gain compares the wall times of one thread and of several.
func gain(one, several usage) string {
	return fmt.Sprintf("%.2fx", one.wall.Seconds()/several.wall.Seconds())
}

// threadRounds are many, since a run on all cores is held up by whatever else wants one of them.
const threadRounds = 21

// threads compares one thread with all cores, and with the most that the machine gives: a process on each.
func (b *bench) threads() (string, error) {
	cores := runtime.NumCPU()
	t := newTable(2, "Workload", "Scoring", "Pairs", "1 thread, s", "MB", fmt.Sprint(cores, " threads, s"), "Speed-up", fmt.Sprint(cores, " processes"))
	for _, c := range []struct {
		model, mode   string
		pairs, length int
		divergence    float64
	}{
		{affine, global, 500_000, 250, 0.01}, {affine, global, 10_000, 1500, 0.2},
		{affine, global, 1, 300_000, 0.1}, {affine, global, 1, 600_000, 0.1}, {affine, global, 1, 5_000_000, 0.05},
		{affine, "local", 1, 150_000, 0.2}, {lcs, global, 1, 1_000_000, 0.2},
		{edit, global, 1, 1_000_000, 0.2}, {edit, global, 1, 2_000_000, 0.2}, {edit, global, 1, 5_000_000, 0.05},
	} {
		w := simulated(c.model, c.length, c.divergence)
		w.mode = c.mode
		w.grow(c.pairs)
		files, err := b.inputs("input", w.targets, w.queries)
		if err != nil {
			return "", err
		}
		used, err := b.atLeast(threadRounds, b.galign(w, 1, files), b.galign(w, cores, files), sideBySide(cores, b.galign(w, 1, files)))
		if err != nil {
			return "", err
		}
		t.row(w.name, w.scoring(), count(c.pairs), seconds(used[0].wall), megabytes(used[0]), seconds(used[1].wall), gain(used[0], used[1]),
			gain(usage{wall: time.Duration(cores) * used[0].wall}, used[2]))
	}
	return t.String(), nil
}

// methods tabulates BenchmarkThreads, which leaves out starting, reading and writing.
func (b *bench) methods() (string, error) {
	cores := runtime.NumCPU()
	t := newTable(2, "One pair", "Method", "1 thread, s", fmt.Sprintf("Speed-up on %d", cores), fmt.Sprint(cores, " aligners"))
	out, err := goBenchmark("./pkg/hirschberg", fmt.Sprint(threadRounds, "x"), "Threads")
	if err != nil {
		return "", err
	}
	for _, c := range [][3]string{
		{"strips", "330 kb, 10%, affine", "strips"}, {"distant", "110 kb, 75%, affine", "strips"},
		{"local", "100 kb, 20%, local", "strips"}, {"overlap", "180 kb, 20%, overlap", "strips"},
		{"windows", "2 kb in 2.5 Mb, 25%, infix", "windows"}, {"cuts", "5 Mb, 5%, affine", "cuts"}, {"lcs", "650 kb, 20%, LCS", "strips"},
		{"antidiagonals", "850 kb, 20%, edit", "antidiagonals"}, {"seeded", "1.5 Mb, 10%, edit", "antidiagonals and seeds"},
		{"swaps", "150 kb, 20%, Damerau", "transpositions"},
	} {
		values, err := metrics(out, "Threads/"+c[0], "s", "speed-up", "side-by-side")
		if err != nil {
			return "", err
		}
		t.row(c[1], c[2], fmt.Sprintf("%.3f", values[0]), fmt.Sprintf("%.2fx", values[1]), fmt.Sprintf("%.2fx", values[2]))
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
	out, err := goBenchmark("./internal/job/batch", "4s", strings.Join(patterns, "|"))
	if err != nil {
		return "", err
	}
	for _, c := range cases {
		values, err := metrics(out, "Stages/"+c[0], "%deal", "%unpack", "%cutter", "%writer", "ceiling")
		if err != nil {
			return "", err
		}
		row := []string{c[1]}
		for _, share := range values[:4] {
			row = append(row, fmt.Sprintf("%.0f%%", share))
		}
		t.row(append(row, times(values[4]))...)
	}
	return t.String(), nil
}
