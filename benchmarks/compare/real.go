package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/galign/galign/internal/strand"
	"github.com/galign/galign/pkg/hirschberg"
	"github.com/galign/galign/pkg/score"
	"github.com/galign/galign/pkg/seqio"
)

const (
	bowtie   = "/usr/share/doc/bowtie2/examples/"
	ragout   = "/usr/share/doc/ragout/examples/"
	ecoli    = ragout + "E.Coli/references/MG1655-K12.fasta.gz"
	genes16S = "/usr/share/microbiomeutil-data/RESOURCES/rRNA16S.gold.fasta"
)

// library reads sequences, and keeps the first error.
type library struct{ err error }

func (l *library) read(path string) [][]byte {
	records, err := seqio.ReadFile(path, seqio.Options{})
	if err != nil {
		l.err = cmp.Or(l.err, err)
		return [][]byte{nil}
	}
	var sequences [][]byte
	for _, record := range records {
		sequences = append(sequences, bytes.ToUpper(record.Seq))
	}
	return sequences
}

// place cuts from a genome the stretch that each read matches best, and turns the read to its strand.
// Reads that differ by over a fifth are left out, and so are those with N, for which ksw2 has its own rule.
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
		if bytes.ContainsRune(read, 'N') {
			continue
		}
		floor := -score.Point * score.Value(len(read)/5)
		for _, query := range [][]byte{read, strand.AppendReverseComplement(nil, read)} {
			var best hirschberg.Alignment
			var found bool
			if found, err = aligner.Do(context.Background(), hirschberg.Request{Target: genome, Query: query, MinScore: &floor}, &best); found {
				targets, queries = append(targets, genome[best.TargetStart:best.TargetEnd]), append(queries, query)
			}
			if found || err != nil {
				break
			}
		}
	}
	if err == nil && len(queries) == 0 {
		err = errors.New("no read has a place in its genome")
	}
	l.err = cmp.Or(l.err, err)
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

// inTurn gives some pairs over and over.
func inTurn(targets, queries [][]byte) source {
	return func(_ *rand.Rand, i int) ([]byte, []byte) { return targets[i%len(targets)], queries[i%len(targets)] }
}

// amplicons returns the 250 letters that follow the usual primer of the V4 region, for each 16S gene that has them without ambiguity.
func amplicons(genes [][]byte) [][]byte {
	const length = 250
	var cut [][]byte
	for _, gene := range genes {
		if _, rest, _ := bytes.Cut(gene, []byte("GCCGCGGTAA")); len(rest) >= length && len(bytes.Trim(rest[:length], "ACGT")) == 0 {
			cut = append(cut, rest[:length])
		}
	}
	return cut
}

// shuffled returns the sequences in a seeded order, since files keep relatives together.
func shuffled(sequences [][]byte) [][]byte {
	sequences = slices.Clone(sequences)
	seeded().Shuffle(len(sequences), func(i, j int) { sequences[i], sequences[j] = sequences[j], sequences[i] })
	return sequences
}

func seeded() *rand.Rand { return rand.New(rand.NewPCG(1, 2)) }

func (b *bench) realData() (string, error) {
	var l library
	human, orangutan := l.read("testdata/fasta/MT-human.fa.gz"), l.read("testdata/fasta/MT-orang.fa.gz")
	lambda := l.read("testdata/fasta/lambda_virus.fa.gz")
	readTargets, reads := l.place(lambda[0], l.read(bowtie+"reads/reads_1.fq.gz"), 3000)
	pyloriTargets, pylori := l.place(l.read(ragout + "H.Pylori/references/G27.fasta.gz")[0],
		pieces(l.read(ragout + "H.Pylori/references/SJM180.fasta.gz")[0], 30, 10_000, 20_000), 30)
	aureus := inTurn(l.place(l.read(ragout + "S.Aureus/references/COL.fasta.gz")[0],
		pieces(l.read(ragout + "S.Aureus/references/N315.fasta.gz")[0], 2, 200_000, 500_000), 2))
	proteins, genome := l.read("/usr/share/EMBOSS/test/swiss/seq.dat"), l.read(ecoli)
	regions := amplicons(shuffled(l.read(genes16S)))
	if l.err != nil {
		return "", l.err
	}
	var tags [][]byte
	for random := seeded(); len(tags) < 3000; {
		tags = append(tags, regions[len(tags)][random.IntN(200):][:32])
	}

	const mitochondria, strains, swissProt = "Human and orangutan mitochondria", "10 kb of two H. pylori strains", "100 Swiss-Prot proteins, all pairs"
	headline := func(w workload) workload { w.headline = true; return w }
	var workloads []workload
	for _, model := range []string{edit, affine} {
		workloads = append(workloads,
			headline(zipped("Short reads of phage lambda", model, true, inTurn(readTargets, reads))),
			headline(zipped(mitochondria, model, false, inTurn(human, orangutan))),
			zipped(strains, model, model == affine, inTurn(pyloriTargets, pylori)))
	}
	for _, model := range []string{edit, lcs} {
		workloads = append(workloads,
			workload{name: "32 letters of 16S genes, all pairs", model: model, mode: global, scoreOnly: true, pairing: "all", targets: tags, headline: model == edit},
			workload{name: "250 letters of 16S genes, all pairs", model: model, mode: global, scoreOnly: true, pairing: "all", targets: regions[:800]})
	}
	return b.contests("Real sequences", append(workloads,
		zipped("200 kb of two S. aureus strains", edit, false, aureus),
		zipped(strains, lcs, true, inTurn(pyloriTargets, pylori)),
		zipped(strains, twoPiece, false, inTurn(pyloriTargets, pylori)),
		workload{name: "Short reads in phage lambda", model: affine, mode: "infix", pairing: "cross", targets: lambda, queries: reads[:500]},
		workload{name: "Short reads in phage lambda", model: edit, mode: "infix", pairing: "cross", targets: lambda, queries: reads},
		workload{name: "3 kb of H. pylori in E. coli", model: edit, mode: "infix", pairing: "cross", targets: genome, queries: [][]byte{pylori[0][:3000]}},
		workload{name: mitochondria, model: affine, mode: "local", pairing: "zip", more: inTurn(human, orangutan), targets: human, queries: orangutan},
		workload{name: swissProt, model: blosum, mode: "local", scoreOnly: true, pairing: "all", targets: proteins},
		workload{name: swissProt, model: blosum, mode: "local", pairing: "all", targets: proteins, headline: true},
		workload{name: swissProt, model: blosum, mode: global, pairing: "all", targets: proteins},
		workload{name: mitochondria + ", against biogo alone", model: edit, mode: global, pairing: "zip", targets: human, queries: orangutan, onlyPeer: "biogo"}))
}
