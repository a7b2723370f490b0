package main

import (
	"cmp"
	"errors"
	"fmt"
	"log"
	"math"
	"slices"
	"time"
)

// result is how galign and the fastest peer did.
type result struct {
	galign, peer usage
	peerName     string // empty if none finished, and then peer has the time they were given
}

// enoughForPeer is the time of the fastest peer past which a workload grows no further.
const enoughForPeer = time.Second

// contest runs a workload with one thread each, and fails if any scores differ.
// All peers run a small heat, and only the fastest the whole workload.
func (b *bench) contest(w *workload) (result, error) {
	files, err := b.sized(w, b.least/8)
	if err != nil {
		return result{}, err
	}
	own, finalists, err := b.heat(*w, files, b.entrants(*w))
	if err != nil {
		return result{}, err
	}
	for w.more != nil && len(finalists) > 0 {
		growth := min(b.growthTo(b.least, own), enoughForPeer.Seconds()/finalists[0].peer.cpu.Seconds())
		if growth < 1.5 {
			break
		}
		w.grow(int(math.Ceil(growth * float64(len(w.targets)))))
		if files, err = b.inputs("input", w.targets, w.queries); err != nil {
			return result{}, err
		}
		var names []string
		for _, f := range finalists {
			names = append(names, f.peerName)
		}
		if own, finalists, err = b.heat(*w, files, names); err != nil {
			return result{}, err
		}
	}
	commands := [][]string{b.galign(*w, 1, files)}
	switch {
	case len(finalists) == 0:
		finalists = []result{{peer: usage{cpu: b.limit}}}
	case finalists[0].peer.wall < enoughTime/3: // a slower one keeps the time of its heat
		for _, f := range finalists {
			commands = append(commands, b.peer(*w, f.peerName, files))
		}
	}
	used, err := b.alternate(commands...)
	if err != nil {
		return result{}, err
	}
	for i, again := range used[1:] {
		finalists[i].peer = again
	}
	best := slices.MinFunc(finalists, byPeerTime)
	best.galign = used[0]
	return best, nil
}

func byPeerTime(x, y result) int { return cmp.Compare(x.peer.cpu, y.peer.cpu) }

// heat runs galign and each peer once, and checks the scores. It returns the peers that may be the fastest,
// from the fastest on. There may be none, but only if one at least ran out of time.
func (b *bench) heat(w workload, files, peers []string) (own usage, finalists []result, err error) {
	if own, err = b.run(ownLimit, b.galign(w, 1, files)); err != nil {
		return own, nil, err
	}
	column := pafScore
	if w.scoreOnly {
		column = tsvScore
	}
	scores, err := b.scores(column)
	if err != nil || len(scores) != w.pairs() {
		return own, nil, errors.Join(err, fmt.Errorf("galign gave %d scores for %d pairs", len(scores), w.pairs()))
	}
	limit, failures := b.limit, errors.New("no peer could do it")
	for _, name := range peers {
		used, err := b.run(limit, b.peer(w, name, files))
		if errors.Is(err, errUnable) {
			continue
		}
		if err != nil {
			// Those with a full matrix run out of memory.
			if failures = errors.Join(failures, err); !errors.Is(err, errTooSlow) {
				log.Printf("%s: %s failed: %v", w.name, name, errors.Unwrap(err))
			}
			continue
		}
		if theirs, err := b.scores(peerScore); err != nil || !slices.Equal(scores, theirs) {
			return own, nil, errors.Join(err, fmt.Errorf("galign and %s give different scores", name))
		}
		// Only the fastest is reported, so one that is clearly slower need not finish.
		finalists, limit = append(finalists, result{peer: used, peerName: name}), min(limit, clearlySlower(used.wall)+100*time.Millisecond)
	}
	if len(finalists) == 0 && !errors.Is(failures, errTooSlow) {
		return own, nil, failures
	}
	slices.SortFunc(finalists, byPeerTime)
	if last := slices.IndexFunc(finalists, func(r result) bool { return r.peer.cpu > clearlySlower(finalists[0].peer.cpu) }); last >= 0 {
		finalists = finalists[:last]
	}
	return own, finalists, nil
}

// clearlySlower returns a time that neither noise nor a slower start explains.
func clearlySlower(best time.Duration) time.Duration { return best*4/3 + 20*time.Millisecond }

// enter runs a contest, and notes its standing under a kind of input.
func (b *bench) enter(kind string, w *workload) (result, standing, error) {
	r, err := b.contest(w)
	if err != nil {
		return r, standing{}, fmt.Errorf("%s, %s: %w", w.name, w.scoring(), err)
	}
	if w.onlyPeer != "" { // it need not be the strongest, and would flatter the summaries
		return r, standing{}.with(r), nil
	}
	measure := "gaps"
	if w.model == edit || w.model == lcs {
		measure = "edit and LCS"
	}
	return r, b.note(standing{Group: kind + ": " + measure, Workload: w.name, Scoring: w.scoring(), Headline: w.headline}, r), nil
}

// contests returns a table with a row for each workload.
func (b *bench) contests(kind string, workloads []workload) (string, error) {
	t := newTable(3, "Workload", "Scoring", "Fastest peer", "Pairs", "Peer, s", "Peer, MB", "galign, s", "galign, MB", "Speed-up")
	for _, w := range workloads {
		r, s, err := b.enter(kind, &w)
		if err != nil {
			return "", err
		}
		peerTime, peerMemory := seconds(r.peer.cpu), megabytes(r.peer)
		if r.peerName == "" {
			peerTime, peerMemory = "", ""
		}
		t.row(w.name, w.scoring(), s.peer(), count(w.pairs()), peerTime, peerMemory, seconds(r.galign.cpu), megabytes(r.galign), s.speedUp())
	}
	return t.String(), nil
}
