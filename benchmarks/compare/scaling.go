package main

import (
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"slices"
)

// threads compares one thread with all cores, and with the portable kernels.
func (b bench) threads() (string, error) {
	cores := runtime.NumCPU()
	t := newTable(2, "Workload", "Scoring", "1 thread, s", "MB", fmt.Sprint(cores, " threads, s"), "Speed-up", "Portable kernels, times as long")
	for _, c := range []struct {
		model         string
		pairs, length int
		divergence    float64
	}{
		{affine, 100_000, 250, 0.01}, {affine, 1_000_000, 250, 0.01},
		{affine, 2000, 1500, 0.2}, {affine, 20_000, 1500, 0.2}, {edit, 2000, 10_000, 0.2},
		{affine, 1, 30_000, 0.1}, {affine, 1, 300_000, 0.1}, {affine, 1, 1_000_000, 0.02},
		{edit, 1, 100_000, 0.2}, {edit, 1, 1_000_000, 0.06}, {edit, 1, 1_000_000, 0.2},
	} {
		targets, queries := simulated(c.pairs, c.length, c.divergence)
		w := zipped(fmt.Sprintf("%d x %d letters at %s", c.pairs, c.length, percent(c.divergence)), c.model, false, targets, queries)
		files, err := b.inputs(w)
		if err != nil {
			return "", err
		}
		used, err := b.alternate(b.galign(w, 1, files), b.galign(w, cores, files))
		if err != nil {
			return "", err
		}
		// The portable kernels take so much longer that they would leave the others few rounds.
		slow, err := b.alternate(b.galign(w, 1, files), append([]string{"env", "GALIGN_SIMD=off"}, b.galign(w, 1, files)...))
		if err != nil {
			return "", err
		}
		one, all := used[0].wall, used[1].wall
		t.row(w.name, w.model, seconds(one), megabytes(used[0]), seconds(all), fmt.Sprintf("%.2fx", one.Seconds()/all.Seconds()), ratio(slow[1].wall, slow[0].wall))
	}
	return t.String(), nil
}

// parsing compares seqkit stats with the least that galign can do with every record:
// look for a pattern that is not there.
func (b bench) parsing() (string, error) {
	t := newTable(1, "File", "MB", "seqkit stats, s", "galign, s", "Speed-up")
	for _, source := range []struct {
		name, path string
		copies     int
	}{{"Short reads, FASTQ", bowtie + "reads/reads_1.fq.gz", 50}, {"Genomes, wrapped FASTA", ecoli, 25}} {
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
			t.row(source.name+[]string{"", ", gzip"}[i], fmt.Sprint(len(text)*source.copies>>20), seconds(theirs.cpu), seconds(ours.cpu), ratio(theirs.cpu, ours.cpu))
		}
	}
	return t.String(), nil
}
