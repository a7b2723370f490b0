// Simulate writes the sequences of docs/recipes.md into the current folder, which
// must be its own: go run simulate.go
package main

import (
	"bytes"
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"slices"

	"github.com/galign/galign/internal/strand"
	"github.com/galign/galign/internal/testkit/simulate"
	"github.com/galign/galign/pkg/seqio"
)

const aminoAcids = "ACDEFGHIKLMNPQRSTVWY"

type files struct {
	random *rand.Rand
	text   map[string][]byte
}

func (f *files) dna(n int) []byte { return simulate.Random(f.random, "ACGT", n) }

func (f *files) add(file, name string, pieces ...[]byte) {
	f.text[file] = fmt.Appendf(f.text[file], ">%s\n", name)
	for line := range slices.Chunk(slices.Concat(pieces...), 100) {
		f.text[file] = fmt.Appendf(f.text[file], "%s\n", line)
	}
}

// changed returns a copy with a transition at each of the positions, counted from 1.
func changed(letters []byte, positions ...int) []byte {
	letters = bytes.Clone(letters)
	for _, at := range positions {
		letters[at-1] = "GTAC"[bytes.IndexByte([]byte("ACGT"), letters[at-1])]
	}
	return letters
}

func minus(letters []byte) []byte { return strand.AppendReverseComplement(nil, letters) }

func (f *files) virus() {
	virus := f.dna(2000)
	founder := changed(virus, 241, 1403)
	f.add("virus.fa", "virus", virus)
	f.add("isolates.fa", "iso1", founder[20:1980])
	f.add("isolates.fa", "iso2", changed(founder, 77)[:900], founder[909:])
	f.add("isolates.fa", "iso3", founder[:200], bytes.Repeat([]byte("N"), 150), founder[350:1700], []byte("GAGCCA"), founder[1700:])
	f.add("isolates.fa", "iso4", changed(virus, 1850)[300:])
}

func (f *files) amplicons() {
	ancestor := f.dna(250)
	relative := func() []byte { return simulate.Mutate(f.random, "ACGT", ancestor, 0.08) }
	taxa := [][]byte{relative(), relative(), relative()}
	for i, taxon := range taxa {
		f.add("taxa.fa", fmt.Sprintf("taxon%c", 'A'+i), taxon)
	}
	f.add("amplicons.fa", "asv1", taxa[1])
	f.add("amplicons.fa", "asv2", minus(changed(taxa[2], 60, 130, 170)))
	f.add("amplicons.fa", "asv3", relative())
	f.add("amplicons.fa", "asv4", changed(taxa[0], 99)[15:215])
}

func (f *files) proteins() {
	globins, err := seqio.ReadFile("../fasta/globins.fa", seqio.Options{})
	if err != nil {
		log.Fatal(err)
	}
	f.add("proteins.fa", "orf1", simulate.Mutate(f.random, aminoAcids, globins[2].Seq, 0.2))
	f.add("proteins.fa", "orf2", simulate.Random(f.random, aminoAcids, 150))
}

func (f *files) plasmids() {
	plasmid := f.dna(1500)
	second := changed(plasmid, 3, 812)
	f.add("plasmid.fa", "plasmid", plasmid)
	f.add("clones.fa", "clone1", plasmid[600:], plasmid[:600])
	f.add("clones.fa", "clone2", minus(slices.Concat(second[1100:], second[:1100])))
	f.add("clones.fa", "clone3", plasmid[250:1000], plasmid[1040:], plasmid[:250])
}

func (f *files) barcodes() {
	codes := [][]byte{f.dna(12), f.dna(12), f.dna(12)}
	for i, code := range codes {
		f.add("barcodes.fa", fmt.Sprint("bc", i+1), code)
	}
	for i, start := range [][]byte{codes[1], changed(codes[0], 5), f.dna(12), slices.Concat(codes[2][:6], codes[2][7:])} {
		f.add("reads.fa", fmt.Sprint("read", i+1), start, f.dna(60))
	}
}

func main() {
	f := &files{rand.New(rand.NewPCG(2026, 1)), map[string][]byte{}}
	f.virus()
	f.amplicons()
	f.proteins()
	f.plasmids()
	f.barcodes()
	for name, text := range f.text {
		if err := os.WriteFile(name, text, 0o644); err != nil {
			log.Fatal(err)
		}
	}
}
