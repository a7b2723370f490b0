package main

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"time"
)

// Scorings and modes, as benchmarks/peer takes them.
const (
	edit     = "edit"
	lcs      = "lcs"
	affine   = "2,4,4,2"
	twoPiece = "2,4,4,2,24,1"
	blosum   = "blosum62:11,1"

	global = "global"
)

// source gives pair number i of a workload.
type source func(random *rand.Rand, i int) (target, query []byte)

// workload is pairs to align and how.
type workload struct {
	name        string
	model, mode string
	scoreOnly   bool
	pairing     string
	similar     bool   // wavefronts are likely to be the fastest peer
	onlyPeer    string // if set, no other takes part
	headline    bool   // the README shows it

	targets, queries [][]byte
	more             source // nil if the workload cannot grow
}

// zipped returns a global workload with one pair so far.
func zipped(name, model string, similar bool, more source) workload {
	w := workload{name: name, model: model, mode: global, pairing: "zip", similar: similar, more: more}
	w.grow(1)
	return w
}

// grow adds pairs until there are n. Each has its own seed, so they do not depend on the steps taken.
func (w *workload) grow(n int) {
	// Drawing takes longer than aligning, so a large workload starts over.
	const enoughPairs, enoughLetters = 8, 10_000_000
	for i := len(w.targets); i < n; i++ {
		if i >= enoughPairs {
			if period := max(enoughPairs, enoughLetters/len(w.targets[0])); i >= period {
				w.targets, w.queries = append(w.targets, w.targets[i-period]), append(w.queries, w.queries[i-period])
				continue
			}
		}
		target, query := w.more(rand.New(rand.NewPCG(uint64(i), 0x9e3779b97f4a7c15*uint64(i+1))), i)
		w.targets, w.queries = append(w.targets, target), append(w.queries, query)
	}
}

func (w *workload) pairs() int {
	switch w.pairing {
	case "all":
		return len(w.targets) * (len(w.targets) - 1) / 2
	case "cross":
		return len(w.targets) * len(w.queries)
	}
	return len(w.targets)
}

func (w *workload) scoring() string {
	scoring := w.model
	if w.mode != global {
		scoring += " " + w.mode
	}
	if w.scoreOnly {
		scoring += ", score only"
	}
	return scoring
}

// inputs writes FASTA files whose records are named by their numbers, and returns their paths.
func (b *bench) inputs(stem string, files ...[][]byte) ([]string, error) {
	var paths []string
	for i, sequences := range files {
		if sequences == nil {
			continue
		}
		var text bytes.Buffer
		for n, sequence := range sequences {
			fmt.Fprintf(&text, ">%d\n%s\n", n, sequence)
		}
		path := b.path(fmt.Sprint(stem, i, ".fa"))
		if err := os.WriteFile(path, text.Bytes(), 0o644); err != nil {
			return nil, err
		}
		paths = append(paths, path)
	}
	return paths, nil
}

// sized grows a workload until galign takes some time after its start, and writes its files.
func (b *bench) sized(w *workload, goal time.Duration) (files []string, err error) {
	// The time of a few pairs is mostly the start of the process, and says little.
	const mostGrowth, margin = 16, 1.3
	for {
		if files, err = b.inputs("input", w.targets, w.queries); err != nil {
			return nil, err
		}
		used, err := b.run(ownLimit, b.galign(*w, 1, files))
		growth := b.growthTo(goal, used)
		if err != nil || w.more == nil || growth <= 1 {
			return files, err
		}
		w.grow(1 + int(float64(len(w.targets))*min(mostGrowth, margin*growth)))
	}
}

func (b *bench) galign(w workload, threads int, files []string) []string {
	command := []string{b.path("galign"), w.model}
	if w.model != edit && w.model != lcs {
		command[1] = "align"
		flags, numbers := []string{"-A", "-B", "-O", "-E", "--gap-open2", "--gap-extend2"}, w.model
		if matrix, gaps, ok := strings.Cut(w.model, ":"); ok {
			command, flags, numbers = append(command, "--matrix", matrix), flags[2:], gaps
		}
		for i, number := range strings.Split(numbers, ",") {
			command = append(command, flags[i], number)
		}
	}
	if w.mode != global {
		command = append(command, "--mode", w.mode)
	}
	if w.scoreOnly {
		command = append(command, "--score-only")
	}
	return slices.Concat(command, []string{"--quiet", "--pairs", w.pairing, "--threads", fmt.Sprint(threads)}, files)
}
