package main

import (
	"fmt"
	"slices"
	"strings"
)

func (b *bench) jobCommand(j job, threads int, files []string) []string {
	return slices.Concat([]string{b.path("galign")}, strings.Fields(j.scoring+" "+j.filter), []string{"--quiet", "--threads", fmt.Sprint(threads)}, files)
}

// batch races galign against the usual tool for each job, and counts that tool's misses.
func (b *bench) batch() (string, error) {
	all, err := jobs()
	if err != nil {
		return "", err
	}
	t := newTable(2, "Job", "Tool", "Tool, s", "Tool, MB", "galign, s", "galign, MB", "Speed-up", "Queries the tool missed")
	var commands strings.Builder
	for _, j := range all {
		for i, n := range j.counts {
			name, tool := fmt.Sprintf(j.name, count(n)), strings.Fields(j.rival)[0]
			r, missed, err := b.race(j, j.queries(j.targets, n))
			if err != nil {
				return "", fmt.Errorf("%s: %w", name, err)
			}
			r.peerName = tool
			s := b.note(standing{Group: "Batch jobs", Workload: name, Headline: i == len(j.counts)-1}, r)
			t.row(name, tool, seconds(r.peer.cpu), megabytes(r.peer), seconds(r.galign.cpu), megabytes(r.galign), s.speedUp(),
				fmt.Sprintf("%s (%.3g%%)", count(missed), 100*float64(missed)/float64(n)))
		}
		fmt.Fprintf(&commands, "\n    galign %s %s -t 1 TARGETS QUERIES\n    %s\n", j.scoring, j.filter, j.rival)
	}
	return t.String() + commands.String(), nil
}

func (b *bench) race(j job, queries [][]byte) (r result, missed int, err error) {
	files, err := b.inputs("input", j.targets, queries)
	if err != nil {
		return r, 0, err
	}
	own := b.jobCommand(j, 1, files)
	used, err := b.alternate(own, j.rivalCommand(files))
	if err != nil {
		return r, 0, err
	}
	theirs, err := b.rescore(j, queries)
	if err != nil {
		return r, 0, err
	}
	if _, err = b.run(ownLimit, own); err != nil {
		return r, 0, err
	}
	owners, err := b.scores(column{})
	if err != nil {
		return r, 0, err
	}
	scores, err := b.scores(pafScore)
	if err != nil {
		return r, 0, err
	}
	missed, err = misses(bestOfEach(owners, scores), theirs, j.floor)
	return result{galign: used[0], peer: used[1]}, missed, err
}

// rescore reads the rival's hits from the last output, and returns the best exact score of each query's.
func (b *bench) rescore(j job, queries [][]byte) (map[int]int, error) {
	text, err := b.output()
	if err != nil {
		return nil, err
	}
	var owners []int
	var hitTargets, hitQueries [][]byte
	for line := range strings.Lines(text) {
		h, found, err := j.readHit(line)
		if err != nil {
			return nil, err
		}
		if !found {
			continue
		}
		target := j.targets[h.target]
		if h.end > 0 {
			target = target[h.start:h.end]
		}
		owners, hitTargets, hitQueries = append(owners, h.query), append(hitTargets, target), append(hitQueries, queries[h.query])
	}
	if len(owners) == 0 {
		return nil, fmt.Errorf("no hit at all from %s", j.rival)
	}
	files, err := b.inputs("hits", hitTargets, hitQueries)
	if err != nil {
		return nil, err
	}
	j.filter = "--pairs zip --score-only"
	if _, err := b.run(ownLimit, b.jobCommand(j, 1, files)); err != nil {
		return nil, err
	}
	scores, err := b.scores(tsvScore)
	if err != nil {
		return nil, err
	}
	return bestOfEach(owners, scores), nil
}

// bestOfEach returns the highest score of each query.
func bestOfEach(queries, scores []int) map[int]int {
	best := map[int]int{}
	for i, score := range scores {
		if old, seen := best[queries[i]]; !seen || score > old {
			best[queries[i]] = score
		}
	}
	return best
}

// misses counts the queries for which a rival has no hit as good as galign's best. A better one
// is an error, since galign's should be the optimum, unless it is below galign's floor.
func misses(optimum, theirs map[int]int, floor *int) (int, error) {
	missed := len(optimum)
	for query, score := range theirs {
		best, found := optimum[query]
		switch {
		case found && score == best:
			missed--
		case found && score > best, !found && (floor == nil || score >= *floor):
			return 0, fmt.Errorf("galign missed a hit of query %d that scores %d", query, score)
		}
	}
	return missed, nil
}

// growth measures each job on two threads, and with ten times the targets.
func (b *bench) growth() (string, error) {
	all, err := jobs()
	if err != nil {
		return "", err
	}
	t := newTable(1, "Job", "1 thread, s", "2 threads, s", "Speed-up", "Ten times the targets: time", "Memory")
	for _, j := range all {
		n, files, err := b.enoughQueries(j)
		if err != nil {
			return "", err
		}
		threaded, err := b.atLeast(3, b.jobCommand(j, 1, files), b.jobCommand(j, 2, files))
		if err != nil {
			return "", err
		}
		// Drawn from the few, so that both runs have the same queries and all have a hit.
		if files, err = b.inputs("input", j.few, j.tenfold, j.queries(j.few, (n+3)/4)); err != nil {
			return "", err
		}
		grown, err := b.alternate(b.jobCommand(j, 1, []string{files[0], files[2]}), b.jobCommand(j, 1, files[1:]))
		if err != nil {
			return "", err
		}
		t.row(fmt.Sprintf(j.name, count(n)), seconds(threaded[0].wall), seconds(threaded[1].wall), gain(threaded[0], threaded[1]),
			ratio(grown[1].cpu, grown[0].cpu), times(grown[1].peakMB/grown[0].peakMB))
	}
	return t.String(), nil
}

// enoughQueries writes a job's files with so many queries that loading the targets is a small part of it.
func (b *bench) enoughQueries(j job) (n int, files []string, err error) {
	long := 10 * b.least
	for n = slices.Max(j.counts); ; {
		if files, err = b.inputs("input", j.targets, j.queries(j.targets, n)); err != nil {
			return 0, nil, err
		}
		used, err := b.run(ownLimit, b.jobCommand(j, 1, files))
		if err != nil || b.growthTo(long, used) <= 1 {
			return n, files, err
		}
		n *= 1 + int(min(b.growthTo(long, used), 20))
	}
}
