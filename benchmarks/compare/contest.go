package main

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"log"
	"os"
	"slices"
	"strings"
	"time"
)

// Scorings, as benchmarks/peer takes them.
const (
	edit     = "edit"
	lcs      = "lcs"
	affine   = "2,4,4,2"
	twoPiece = "2,4,4,2,24,1"
	blosum   = "blosum62:11,1"
)

// workload is pairs to align and how.
type workload struct {
	name             string
	model, mode      string
	scoreOnly        bool
	pairing          string
	targets, queries [][]byte
	peers            []string // likeliest winner first
}

// result is how galign and the fastest peer did.
type result struct {
	galign, peer usage
	peerName     string
}

// speedUp compares galign with the fastest peer or, if none finished, with the time they were given.
func (r result) speedUp() string {
	if r.peerName == "" {
		return "over " + ratio(r.peer.cpu, r.galign.cpu)
	}
	return ratio(r.peer.cpu, r.galign.cpu)
}

// inputs writes the workload's files and returns their paths.
func (b bench) inputs(w workload) ([]string, error) {
	var paths []string
	for i, sequences := range [][][]byte{w.targets, w.queries} {
		if sequences == nil {
			continue
		}
		var text bytes.Buffer
		for n, sequence := range sequences {
			fmt.Fprintf(&text, ">s%d\n%s\n", n, sequence)
		}
		paths = append(paths, b.path(fmt.Sprintf("input%d.fa", i)))
		if err := os.WriteFile(paths[i], text.Bytes(), 0o644); err != nil {
			return nil, err
		}
	}
	return paths, nil
}

func (b bench) galign(w workload, threads int, files []string) []string {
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
	if w.mode != "global" {
		command = append(command, "--mode", w.mode)
	}
	if w.scoreOnly {
		command = append(command, "--score-only")
	}
	return slices.Concat(command, []string{"--quiet", "--pairs", w.pairing, "--threads", fmt.Sprint(threads)}, files)
}

func (b bench) peer(w workload, name string, files []string) []string {
	command := []string{b.path("biogo")}
	if name != "biogo" {
		output := "path"
		if w.scoreOnly {
			output = "score"
		}
		command = []string{b.path("peer"), name, w.model, w.mode, output, w.pairing}
	}
	return slices.Concat([]string{"prlimit", "--as=" + peerMemory}, command, files)
}

// contest runs a workload with one thread each, and fails if any scores differ.
func (b bench) contest(w workload) (result, error) {
	files, err := b.inputs(w)
	if err != nil {
		return result{}, err
	}
	own := b.galign(w, 1, files)
	first, err := b.run(b.ownLimit(), own)
	if err != nil {
		return result{}, err
	}
	scores, err := b.scores(0, 13, "AS:i:")
	if w.scoreOnly {
		scores, err = b.scores(1, 5, "")
	}
	if err != nil {
		return result{}, err
	}
	finalists, err := b.heat(w, files, scores)
	switch {
	case err != nil:
		return result{}, fmt.Errorf("%s: %w", w.name, err)
	case len(finalists) == 0:
		return result{galign: first, peer: usage{cpu: b.limit}}, nil
	case finalists[0].peer.wall > enoughTime:
		finalists[0].galign = first
		return finalists[0], nil
	}
	commands := [][]string{own}
	for _, f := range finalists {
		commands = append(commands, b.peer(w, f.peerName, files))
	}
	used, err := b.alternate(commands...)
	if err != nil {
		return result{}, err
	}
	for i := range finalists {
		finalists[i].galign, finalists[i].peer = used[0], used[1+i]
	}
	return slices.MinFunc(finalists, byPeerTime), nil
}

func byPeerTime(x, y result) int { return cmp.Compare(x.peer.cpu, y.peer.cpu) }

// heat runs each peer once and checks its scores. It returns those that may be the fastest,
// from the fastest on. There may be none, but only if one at least ran out of time.
func (b bench) heat(w workload, files, scores []string) (finalists []result, _ error) {
	limit, failures := b.limit, error(nil)
	for _, name := range w.peers {
		used, err := b.run(limit, b.peer(w, name, files))
		if err != nil {
			// Those with a full matrix run out of memory.
			if failures = errors.Join(failures, err); !errors.Is(err, errTooSlow) {
				log.Printf("%s: %s failed: %v", w.name, name, errors.Unwrap(err))
			}
			continue
		}
		if theirs, err := b.scores(0, 0, ""); err != nil || len(scores) == 0 || !slices.Equal(scores, theirs) {
			return nil, errors.Join(err, fmt.Errorf("galign and %s give different scores", name))
		}
		// Only the fastest is reported, so one that is clearly slower need not finish.
		finalists, limit = append(finalists, result{peer: used, peerName: name}), min(limit, 2*used.wall+50*time.Millisecond)
	}
	if len(finalists) == 0 && !errors.Is(failures, errTooSlow) {
		return nil, failures
	}
	slices.SortFunc(finalists, byPeerTime)
	return slices.DeleteFunc(finalists, func(r result) bool { return r.peer.wall > limit }), nil
}

// contests returns a table with a row for each workload.
func (b bench) contests(workloads []workload) (string, error) {
	t := newTable(3, "Workload", "Scoring", "Fastest peer", "Peer, s", "Peer, MB", "galign, s", "galign, MB", "Speed-up")
	for _, w := range workloads {
		r, err := b.contest(w)
		if err != nil {
			return "", err
		}
		scoring := w.model
		if w.mode != "global" {
			scoring += " " + w.mode
		}
		if w.scoreOnly {
			scoring += ", score only"
		}
		peer := []string{r.peerName, seconds(r.peer.cpu), megabytes(r.peer)}
		if r.peerName == "" {
			peer = []string{"none finished", "", ""}
		}
		t.row(slices.Concat([]string{w.name, scoring}, peer, []string{seconds(r.galign.cpu), megabytes(r.galign), r.speedUp()})...)
	}
	return t.String(), nil
}

// globalPeers lists the peers that can align globally under a model.
func globalPeers(model string, similar bool) []string {
	wavefronts, others := []string{"wfa", "biwfa"}, []string{"ksw2", "parasail-scan"}
	switch model {
	case edit:
		others = []string{"edlib"}
	case lcs:
		others = nil
	case twoPiece:
		others = others[:1]
	}
	if similar {
		return append(wavefronts, others...)
	}
	slices.Reverse(wavefronts)
	return append(others, wavefronts...)
}

// zipped returns a global workload of the i-th target with the i-th query.
func zipped(name, model string, similar bool, targets, queries [][]byte) workload {
	return workload{name: name, model: model, mode: "global", pairing: "zip", targets: targets, queries: queries, peers: globalPeers(model, similar)}
}
