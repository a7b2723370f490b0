package main

import (
	"bytes"
	"context"
	"slices"

	"github.com/galign/galign/internal/strand"
	"github.com/galign/galign/pkg/hirschberg"
	"github.com/galign/galign/pkg/score"
	"github.com/galign/galign/pkg/seqio"
)

const (
	bowtie = "/usr/share/doc/bowtie2/examples/"
	ragout = "/usr/share/doc/ragout/examples/"
	ecoli  = ragout + "E.Coli/references/MG1655-K12.fasta.gz"
)

// library reads sequences, and keeps the first error.
type library struct{ err error }

func (l *library) read(path string) [][]byte {
	records, err := seqio.ReadFile(path, seqio.Options{})
	if err != nil {
		l.err = err
		return [][]byte{nil}
	}
	var sequences [][]byte
	for _, record := range records {
		sequences = append(sequences, bytes.ToUpper(record.Seq))
	}
	return sequences
}

// place cuts from a genome the stretch that each read matches best, and turns the read to its strand.
// Reads with N are left out, because ksw2 has its own rule for that letter.
func (l *library) place(genome []byte, reads [][]byte, most int) (targets, queries [][]byte) {
	scheme, err := score.New(score.Params{Measure: score.Levenshtein})
	var aligner *hirschberg.Aligner
	if err == nil {
		aligner, err = hirschberg.New(scheme, hirschberg.Options{Free: hirschberg.Infix})
	}
	for _, read := range reads {
		if err != nil || len(queries) == most {
			break
		}
		var best, other hirschberg.Alignment
		if bytes.ContainsRune(read, 'N') {
			continue
		}
		turned := strand.AppendReverseComplement(nil, read)
		if best, err = aligner.Align(context.Background(), genome, read); err == nil {
			other, err = aligner.Align(context.Background(), genome, turned)
		}
		if other.Score > best.Score {
			best, read = other, turned
		}
		targets, queries = append(targets, genome[best.TargetStart:best.TargetEnd]), append(queries, read)
	}
	if err != nil {
		l.err = err
	}
	return targets, queries
}

// pieces returns count stretches of a genome, evenly spaced over its first part.
func pieces(genome []byte, count, length, spacing int) [][]byte {
	var cut [][]byte
	for i := 0; i < count && i*spacing+length <= len(genome); i++ {
		cut = append(cut, genome[i*spacing:][:length])
	}
	return cut
}

func (b bench) realData() (string, error) {
	var l library
	human, orangutan := l.read("testdata/fasta/MT-human.fa.gz"), l.read("testdata/fasta/MT-orang.fa.gz")
	lambda := l.read("testdata/fasta/lambda_virus.fa.gz")
	readTargets, reads := l.place(lambda[0], l.read(bowtie+"reads/reads_1.fq.gz"), 3000)
	pyloriTargets, pylori := l.place(l.read(ragout + "H.Pylori/references/G27.fasta.gz")[0],
		pieces(l.read(ragout + "H.Pylori/references/SJM180.fasta.gz")[0], 30, 10_000, 20_000), 30)
	aureusTargets, aureus := l.place(l.read(ragout + "S.Aureus/references/COL.fasta.gz")[0],
		pieces(l.read(ragout + "S.Aureus/references/N315.fasta.gz")[0], 2, 200_000, 500_000), 2)
	proteins := l.read("/usr/share/EMBOSS/test/swiss/seq.dat")
	genome := l.read(ecoli)
	if l.err != nil {
		return "", l.err
	}

	var workloads []workload
	for _, model := range []string{edit, affine} {
		workloads = append(workloads,
			zipped("Short reads of phage lambda, 30 times over", model, true, slices.Repeat(readTargets, 30), slices.Repeat(reads, 30)),
			zipped("Human and orangutan mitochondria, 5 times over", model, false, slices.Repeat(human, 5), slices.Repeat(orangutan, 5)),
			zipped("30 x 10 kb of two H. pylori strains", model, false, pyloriTargets, pylori),
			zipped("2 x 200 kb of two S. aureus strains", model, true, aureusTargets, aureus))
	}
	biogo := zipped("Human and orangutan mitochondria, against biogo alone", edit, false, human, orangutan)
	biogo.peers = []string{"biogo"}
	parasail := []string{"parasail-scan", "parasail-striped"}
	return b.contests(append(workloads,
		zipped("30 x 10 kb of two H. pylori strains", lcs, true, pyloriTargets, pylori),
		zipped("30 x 10 kb of two H. pylori strains", twoPiece, true, pyloriTargets, pylori),
		workload{"300 short reads in phage lambda", affine, "infix", false, "cross", lambda, reads[:300], parasail},
		workload{"3,000 short reads in phage lambda", edit, "infix", false, "cross", lambda, reads, []string{"edlib"}},
		workload{"10 kb of H. pylori in E. coli", edit, "infix", false, "cross", genome, pylori[:1], []string{"edlib"}},
		workload{"Human and orangutan mitochondria", affine, "local", false, "zip", human, orangutan, parasail},
		workload{"100 Swiss-Prot proteins, all pairs", blosum, "local", true, "all", proteins, nil, parasail},
		workload{"100 Swiss-Prot proteins, all pairs", blosum, "local", false, "all", proteins, nil, parasail},
		workload{"100 Swiss-Prot proteins, all pairs", blosum, "global", false, "all", proteins, nil, parasail},
		biogo))
}
