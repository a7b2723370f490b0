package main

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"github.com/galign/galign/internal/strand"
)

const proteinExamples = "/usr/share/doc/mmseqs2/example-data/"

// job is a search of many queries in held targets, and the tool that it is usually given to.
type job struct {
	name    string // with a place for the number of queries
	scoring string // galign's arguments that define a pair's score
	filter  string // and those that choose the results
	floor   *int   // the lowest score that the filter keeps, if it has one
	counts  []int  // of queries, in the races

	targets      [][]byte
	few, tenfold [][]byte // targets, to see how the cost grows; few lead both other lists
	query        func(random *rand.Rand, targets [][]byte, i int) []byte

	rival   string                               // its command, with TARGETS and QUERIES for the files
	readHit func(line string) (hit, bool, error) // reads a line of its output, which may hold none
}

// hit is a target that a tool reports for a query.
type hit struct {
	query, target int
	start, end    int // in the target; an end of 0 means all of it
}

func jobs() ([]job, error) {
	var l library
	genes, genome := shuffled(l.read(genes16S)), l.read(ecoli)
	proteins, proteinQueries := l.read(proteinExamples+"DB.fasta.gz"), shuffled(l.read(proteinExamples+"QUERY.fasta.gz"))
	if l.err != nil {
		return nil, l.err
	}
	// The reads come from genes that the database lacks, as those of a real sample do.
	regions, genes := amplicons(genes[:200]), genes[200:]
	var barcodes [][]byte
	for random := seeded(); len(barcodes) < 960; {
		barcodes = append(barcodes, dna(random, 12))
	}
	return []job{{
		name:    "Best of " + count(len(genes)) + " 16S genes for %s reads",
		scoring: "align --mode infix --strand both", filter: "--best 1", counts: []int{100, 1500},
		targets: genes, few: genes[:len(genes)/10], tenfold: genes[:len(genes)/10*10],
		query: func(r *rand.Rand, _ [][]byte, _ int) []byte { return noisy(r, regions[r.IntN(len(regions))], 0.01) },
		rival: "vsearch --usearch_global QUERIES --db TARGETS --id 0.7 --strand both --qmask none --dbmask none " +
			"--threads 1 --quiet --userfields query+target --userout -",
		readHit: namedHit,
	}, {
		name:    "Best of 96 barcodes for %s reads",
		scoring: "edit --free-ends query-end", filter: "--max-distance 2 --best 1", floor: new(-2), counts: []int{100_000},
		targets: barcodes[:96], few: barcodes[:96], tenfold: barcodes,
		query: func(r *rand.Rand, barcodes [][]byte, _ int) []byte {
			return append(noisy(r, barcodes[r.IntN(len(barcodes))], 0.05), dna(r, 150)...)
		},
		rival:   "cutadapt -j 1 --quiet -e 2 -g ^file:TARGETS --action none --rename {id}:{adapter_name} QUERIES",
		readHit: adapterHit,
	}, {
		name:    "%s reads placed in E. coli",
		scoring: "align --mode infix --strand both", filter: "--min-score 200", floor: new(200), counts: []int{1000},
		targets: genome, few: [][]byte{genome[0][:len(genome[0])/10]}, tenfold: genome,
		query: func(r *rand.Rand, genome [][]byte, i int) []byte {
			read := noisy(r, genome[0][r.IntN(len(genome[0])-150):][:150], 0.01)
			if i%2 == 1 {
				strand.ReverseComplement(read)
			}
			return read
		},
		rival:   "minimap2 -t 1 -cx sr TARGETS QUERIES",
		readHit: mappedHit,
	}, {
		name:    "Best 10 of " + count(len(proteins)) + " proteins for %s queries",
		scoring: "align --mode local", filter: "--best 10", counts: []int{8},
		targets: proteins, few: proteins[:len(proteins)/10], tenfold: proteins,
		query:   func(_ *rand.Rand, _ [][]byte, i int) []byte { return proteinQueries[i%len(proteinQueries)] },
		rival:   "ssearch36 -q -T 1 -p -s BP62 -m 8 -b =10 -d 0 QUERIES TARGETS",
		readHit: namedHit,
	}}, nil
}

func (j *job) queries(targets [][]byte, n int) [][]byte {
	queries := make([][]byte, n)
	random := rand.New(rand.NewPCG(3, 4)) // not the seed of the targets
	for i := range queries {
		queries[i] = j.query(random, targets, i)
	}
	return queries
}

// rivalCommand returns the rival's command for a file of targets and one of queries.
func (j *job) rivalCommand(files []string) []string {
	command := strings.Fields(j.rival)
	for i, word := range command {
		command[i] = strings.NewReplacer("TARGETS", files[0], "QUERIES", files[1]).Replace(word)
	}
	return command
}

// numbers reads some of a line's fields.
func numbers(fields []string, places ...int) ([]int, error) {
	if len(fields) <= slices.Max(places) {
		return nil, fmt.Errorf("too few fields in %.80q", fields)
	}
	values := make([]int, len(places))
	for i, place := range places {
		var err error
		if values[i], err = strconv.Atoi(fields[place]); err != nil {
			return nil, err
		}
	}
	return values, nil
}

// namedHit reads a line that starts with the query and the target.
func namedHit(line string) (hit, bool, error) {
	n, err := numbers(strings.Fields(line), 0, 1)
	if err != nil {
		return hit{}, false, err
	}
	return hit{query: n[0], target: n[1]}, true, nil
}

// adapterHit reads a line of FASTA whose records are named query:target.
func adapterHit(line string) (hit, bool, error) {
	header, isHeader := strings.CutPrefix(line, ">")
	if !isHeader || strings.Contains(header, "no_adapter") {
		return hit{}, false, nil
	}
	return namedHit(strings.Replace(header, ":", " ", 1))
}

// mappedHit reads a line of PAF. It adds a read's length to both sides, so that clipping is no miss.
func mappedHit(line string) (hit, bool, error) {
	n, err := numbers(strings.Fields(line), 0, 1, 5, 6, 7, 8)
	if err != nil {
		return hit{}, false, err
	}
	readLength, targetLength := n[1], n[3]
	return hit{query: n[0], target: n[2], start: max(n[4]-readLength, 0), end: min(n[5]+readLength, targetLength)}, true, nil
}
