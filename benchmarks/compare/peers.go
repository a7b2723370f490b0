package main

import (
	"errors"
	"fmt"
	"os/exec"
	"slices"
	"strings"
)

// statusUnable is the exit status of a peer that cannot do a workload.
const statusUnable = 3

// debianPeers are the tools of benchmarks/peer.
var debianPeers = []string{"wfa", "biwfa", "edlib", "ksw2", "parasail-scan", "parasail-striped"}

// givenPeer is a program that speaks the protocol of benchmarks/peer.
type givenPeer struct{ name, path string }

// givenPeers is the value of the flag -peer.
type givenPeers []givenPeer

func (g *givenPeers) String() string { return fmt.Sprint(*g) }

func (g *givenPeers) Set(value string) error {
	name, path, _ := strings.Cut(value, "=")
	if name == "" || path == "" {
		return errors.New("want NAME=PATH")
	}
	if g.find(name) != "" {
		return fmt.Errorf("%s is given twice", name)
	}
	*g = append(*g, givenPeer{name, path})
	return nil
}

// find returns a peer's path, or nothing if it was not given.
func (g *givenPeers) find(name string) string {
	if i := slices.IndexFunc(*g, func(p givenPeer) bool { return p.name == name }); i >= 0 {
		return (*g)[i].path
	}
	return ""
}

func (g *givenPeers) versions() ([]string, error) {
	var versions []string
	for _, peer := range *g {
		out, err := exec.Command(peer.path, peer.name, "version").Output()
		line, _, _ := strings.Cut(strings.TrimSpace(string(out)), "\n")
		if err == nil && line == "" {
			err = errors.New("no output")
		}
		if err != nil {
			return nil, fmt.Errorf("%s %s version: %w", peer.path, peer.name, err)
		}
		versions = append(versions, line)
	}
	return versions, nil
}

// entrants lists a workload's peers with the likeliest winner first, since its time cuts the others short.
func (b *bench) entrants(w workload) []string {
	if w.onlyPeer != "" {
		return []string{w.onlyPeer}
	}
	var others []string
	for _, peer := range b.given {
		if !slices.Contains(debianPeers, peer.name) {
			others = append(others, peer.name)
		}
	}
	others = append(others, "edlib", "ksw2", "parasail-scan")
	if w.mode != global || w.model == blosum { // elsewhere it is the slower one, and wrong if gaps open for nothing
		others = append(others, "parasail-striped")
	}
	if w.similar {
		return append([]string{"wfa", "biwfa"}, others...)
	}
	return append(others, "biwfa", "wfa")
}

func (b *bench) peer(w workload, name string, files []string) []string {
	path, output := b.given.find(name), "path"
	switch {
	case path == "" && name == "biogo":
		return append([]string{b.path("biogo")}, files...)
	case path == "":
		path = b.path("peer")
	}
	if w.scoreOnly {
		output = "score"
	}
	return append([]string{path, name, w.model, w.mode, output, w.pairing}, files...)
}
