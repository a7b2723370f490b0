// Compare times galign and its peers as whole processes, checks that their scores
// agree, and writes the figures into the documentation. benchmarks/run starts it.
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"slices"
	"strings"
	"time"
)

// bench is the setting of one run.
type bench struct {
	work  string        // holds the programs and the inputs
	limit time.Duration // after which a peer is stopped
	least time.Duration // that galign must take on a workload that can grow
	given givenPeers

	startUp   time.Duration // galign's
	standings []standing    // of the section being measured
}

// section is a part of the page, and what measures it.
type section struct {
	name    string
	measure func(*bench) (string, error)
}

var sections = []section{
	{"setup", (*bench).setup},
	{"batch", (*bench).batch},
	{"growth", (*bench).growth},
	{"real", (*bench).realData},
	{"sweep", (*bench).sweep},
	{"shapes", (*bench).shapes},
	{"traceback", (*bench).traceback},
	{"threads", (*bench).threads},
	{"methods", (*bench).methods},
	{"parsing", (*bench).parsing},
	{"search", (*bench).search},
	{"ceiling", (*bench).ceiling},
}

func main() {
	var b bench
	var names []string
	for _, s := range sections {
		names = append(names, s.name)
	}
	flag.StringVar(&b.work, "work", "", "folder with the galign, peer and biogo programs")
	flag.DurationVar(&b.limit, "limit", 5*time.Second, "time after which an exact peer is stopped")
	flag.DurationVar(&b.least, "least", 250*time.Millisecond, "pairs are added to a workload until galign takes this long after its start")
	flag.Var(&b.given, "peer", "`NAME=PATH` of one more peer, or of another build of a usual one; may be repeated")
	only := flag.String("only", strings.Join(names, ","), "the tables to measure; if empty, only the summaries are written again")
	flag.Parse()
	log.SetFlags(0)

	wanted := strings.FieldsFunc(*only, func(r rune) bool { return r == ',' })
	for _, name := range wanted {
		if !slices.Contains(names, name) {
			log.Fatalf("-only %s: choose from %s", name, strings.Join(names, ", "))
		}
	}
	// A peer that does not speak the protocol should stop the run now, and not lose every contest.
	if _, err := b.given.versions(); err != nil {
		log.Fatal(err)
	}
	if err := b.prepare(); err != nil {
		log.Fatal(err)
	}
	var failures error
	for _, s := range sections {
		if slices.Contains(wanted, s.name) {
			start := time.Now()
			if err := b.update(s); err != nil {
				failures = errors.Join(failures, fmt.Errorf("%s was not rewritten: %w", s.name, err))
			}
			log.Printf("%s: %.0f s", s.name, time.Since(start).Seconds())
		}
	}
	if err := errors.Join(failures, summarise()); err != nil {
		log.Fatal(err)
	}
}

// update measures a section, and replaces its table and its standings.
func (b *bench) update(s section) error {
	b.standings = nil
	text, err := s.measure(b)
	if err != nil {
		return err
	}
	return errors.Join(rewrite(page, s.name, text), storeStandings(standingsFile, s.name, b.standings))
}
