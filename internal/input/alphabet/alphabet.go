// Package alphabet tells DNA from protein for --alphabet auto. A [Judge] reads the
// first records, and its [Verdict] checks the rest. Both depend on the records
// alone, so all shards and thread counts agree.
package alphabet

import (
	"fmt"

	"github.com/galign/galign/pkg/score"
)

// The most that a Judge asks for.
const (
	mostRecords = 1000
	mostLetters = 1 << 20
)

// Judge goes by the first record that is plainly DNA or plainly protein. Failing
// one, it goes by all that it has seen. The zero value is ready to use.
type Judge struct {
	records, letters int
	pooled           tally
	first            score.Alphabet // by the first record alone
	verdict          Verdict        // once it is plain
}

// Settled reports whether further records would make no difference.
func (j *Judge) Settled() bool {
	return j.verdict.plain || j.records >= mostRecords || j.letters >= mostLetters
}

// Add takes the next record, unless the judge is settled. It keeps neither slice.
func (j *Judge) Add(name, letters []byte) {
	if j.Settled() {
		return
	}
	t := count(letters)
	switch {
	case t.plainlyDNA():
		j.verdict = Verdict{score.DNA, true, string(name)}
	case t.plainlyProtein():
		j.verdict = Verdict{score.Protein, true, string(name)}
	case j.records == 0:
		j.first = score.Guess(letters)
	}
	j.records, j.letters = j.records+1, j.letters+len(letters)
	j.pooled.add(t)
}

// Verdict returns the alphabet of the records so far, which is DNA if nothing speaks against that.
func (j *Judge) Verdict() Verdict {
	switch t := &j.pooled; {
	case j.verdict.plain:
		return j.verdict
	case t[aminoAcid]+t[rareInDNA] > 0 && 2*t.bases() < t.known(),
		j.first == score.Protein && 10*t[aminoAcid] > t.known():
		return Verdict{Alphabet: score.Protein}
	}
	return Verdict{Alphabet: score.DNA}
}

// Verdict is the alphabet of a run.
type Verdict struct {
	Alphabet score.Alphabet
	plain    bool
	witness  string // the record that left no doubt
}

// Plain reports whether some record left no doubt.
func (v Verdict) Plain() bool { return v.plain }

// Confirms reports whether eight of a record's letters show that it passes [Verdict.Check], as nearly all do.
func (v *Verdict) Confirms(letters []byte) bool {
	seen := glance(letters)
	return v.Alphabet == score.DNA && seen&notBase == 0 || v.Alphabet == score.Protein && seen&notDNA != 0
}

// Check returns an error if a record plainly belongs to the other alphabet.
func (v Verdict) Check(name, letters []byte) error {
	if v.Confirms(letters) {
		return nil
	}
	switch t := count(letters); {
	case v.Alphabet == score.DNA && t.plainlyProtein():
		return v.conflict(name, "protein")
	case v.Alphabet == score.Protein && t.plainlyDNA():
		return v.conflict(name, "DNA")
	}
	return nil
}

func (v Verdict) conflict(name []byte, looks string) error {
	basis := "the first records"
	if v.plain {
		basis = "record " + v.witness
	}
	return fmt.Errorf("record %s looks like %s, but the alphabet is %v, going by %s; "+
		"check the files, or give --alphabet dna or --alphabet protein", name, looks, v.Alphabet, basis)
}
