package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
)

// parsing compares seqkit stats with the least that galign can do with every record:
// look for a pattern that is not there.
func (b *bench) parsing() (string, error) {
	t := newTable(1, "File", "MB", "seqkit stats, s", "galign, s", "Speed-up")
	for _, source := range []struct {
		name, path string
		copies     int
	}{{"Short reads, FASTQ", bowtie + "reads/reads_1.fq.gz", 30}, {"Genomes, wrapped FASTA", ecoli, 15}} {
		packed, err := os.ReadFile(source.path)
		if err != nil {
			return "", err
		}
		plain, err := exec.Command("gzip", "-dc", source.path).Output()
		if err != nil {
			return "", err
		}
		for i, text := range [][]byte{plain, packed} {
			file := b.path("records")
			if err := os.WriteFile(file, slices.Repeat(text, source.copies), 0o644); err != nil {
				return "", err
			}
			used, err := b.alternate([]string{"seqkit", "stats", "-j", "1", file},
				[]string{b.path("galign"), "search", "--quiet", "--threads", "1", "--strand", "plus", "ACGTTGCAACGTTGCAACGTTGCA", file})
			if err != nil {
				return "", err
			}
			theirs, ours := used[0], used[1]
			name := source.name + []string{"", ", gzip"}[i]
			s := b.note(standing{Group: "Parsing", Workload: "Parsing: " + name}, result{ours, theirs, "seqkit"})
			t.row(name, fmt.Sprint(len(text)*source.copies>>20), seconds(theirs.cpu), seconds(ours.cpu), s.speedUp())
		}
	}
	return t.String(), nil
}

// search takes the table of benchmarks/search.sh, whose verdicts show a missed goal.
func (b *bench) search() (string, error) {
	script := exec.Command("benchmarks/search.sh", b.path("galign"))
	script.Env, script.Stderr = append(os.Environ(), "RUNS=3"), os.Stderr
	out, err := script.Output()
	_, table, _ := strings.Cut(string(out), "\n\n")
	switch {
	case strings.Contains(table, "WRONG"):
		return "", errors.New("galign and seqkit find different hits")
	case strings.Contains(table, "SLOW"):
		return table, nil
	}
	return table, err
}
