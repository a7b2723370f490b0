// Package pairs turns input files into the pairs to align, cut into blocks of
// similar work. Blocks depend only on the records, so they are also the units
// that shards divide and checkpoints count.
package pairs

import (
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"sync"

	"github.com/galign/galign/internal/job/progress"
	"github.com/galign/galign/internal/output/format"
	"github.com/galign/galign/pkg/seqio"
)

// Form is a way to pair records.
type Form string

// The forms.
const (
	Cross    Form = "cross"    // every query against every target
	All      Form = "all"      // each record against the later ones
	Zip      Form = "zip"      // the i-th query against the i-th target
	Adjacent Form = "adjacent" // each second record against the one before it
	List     Form = "list"     // the pairs that a file names
	Literal  Form = "literal"  // two strings
)

// Spec says where pairs come from. The path "-" is standard input.
type Spec struct {
	Form    Form
	Targets string   // under Literal, the letters themselves
	Queries []string // likewise; none under All and Adjacent
	List    string
	// ByQuery brings the pairs of a list that share a query together.
	ByQuery bool
	Reading seqio.Options
}

// Files returns the paths that are read.
func (s Spec) Files() []string {
	if s.Form == Literal {
		return nil
	}
	files := append([]string{s.Targets}, s.Queries...)
	if s.Form == List {
		files = append(files, s.List)
	}
	return files
}

// Layout returns the form as the output formats see it.
func (f Form) Layout() format.Pairs {
	switch f {
	case All:
		return format.All
	case Zip, Adjacent:
		return format.Streamed
	case List:
		return format.Listed
	}
	return format.Cross
}

// Inputs are the opened files of a run, with the records that it must hold.
type Inputs struct {
	spec Spec
	// FirstTarget holds the letters by which to guess the alphabet.
	FirstTarget []byte
	// TargetFile is the name that messages give the targets' file.
	TargetFile string

	held             []format.Sequence
	reach            []int64 // reach[i] is the sum of the spans of held[:i]
	rows             []heldRow
	targets, queries *stream
	digest           *digest // nil unless wanted
}

// heldRow is a query in memory against held[from:to].
type heldRow struct {
	query    *format.Sequence
	file     string
	from, to int
}

// Open reads what must be held and the first target. With digested, every
// [Position] carries a checksum of the records read so far.
func Open(spec Spec, digested bool) (*Inputs, error) {
	in := &Inputs{spec: spec}
	if digested {
		in.digest = &digest{}
	}
	in.openStreams()
	if err := in.load(); err != nil {
		in.Close()
		return nil, err
	}
	in.reach = make([]int64, len(in.held)+1)
	for i := range in.held {
		in.reach[i+1] = in.reach[i] + span(&in.held[i])
	}
	return in, nil
}

func (in *Inputs) openStreams() {
	in.spec.Reading.Checksums = in.digest != nil
	in.targets = &stream{paths: []string{in.spec.Targets}, options: in.spec.Reading, digest: in.digest, required: true}
	in.queries = &stream{paths: in.spec.Queries, options: in.spec.Reading, digest: in.digest}
}

func (in *Inputs) load() (err error) {
	if in.spec.Form == Literal {
		in.loadLiteral()
		return nil
	}
	// Reading two chromosomes can take longer than aligning them. A pipe must not hold up the targets' error.
	if in.spec.Reading.Threads > 1 && (in.spec.Form == Cross || in.spec.Form == Zip) && rereadable(in.spec.Queries) {
		var early sync.WaitGroup
		early.Go(in.queries.peekEarly)
		defer early.Wait()
	}
	if in.FirstTarget, err = in.targets.peek(); err != nil {
		return err
	}
	in.TargetFile = in.targets.name
	if in.spec.Form.Layout() == format.Streamed {
		return nil
	}
	if in.held, _, err = in.targets.readAll(); err != nil {
		return err
	}
	switch in.spec.Form {
	case List:
		return in.loadList()
	case All:
		in.loadAll()
	}
	return nil
}

func (in *Inputs) loadLiteral() {
	in.FirstTarget = []byte(in.spec.Targets)
	in.held = []format.Sequence{{Name: []byte("target"), Letters: in.FirstTarget}}
	query := &format.Sequence{Name: []byte("query"), Letters: []byte(in.spec.Queries[0])}
	in.rows = []heldRow{{query: query, to: 1}}
	in.digest.addNumber(int(crc32.ChecksumIEEE(in.FirstTarget)))
	in.digest.addNumber(int(crc32.ChecksumIEEE(query.Letters)))
}

func (in *Inputs) loadAll() {
	for i := range len(in.held) - 1 {
		in.rows = append(in.rows, heldRow{&in.held[i], in.TargetFile, i + 1, len(in.held)})
	}
	if len(in.rows) == 0 {
		in.targets.notice(in.TargetFile + ": one record makes no pairs; name a file of queries after it")
	}
}

// Targets returns the targets of a run in which every query meets the same ones.
func (in *Inputs) Targets() []format.Sequence {
	if in.spec.Form == List {
		return nil
	}
	return in.held
}

// Close closes the files.
func (in *Inputs) Close() {
	in.targets.close()
	in.queries.close()
}

// again returns a second, silent pass over the same inputs, which shares the held
// records. It reports false if that would take reading a pipe twice.
func (in *Inputs) again() (*Inputs, bool) {
	again := &Inputs{spec: in.spec, held: in.held, reach: in.reach, rows: in.rows}
	again.spec.Reading.Notice = nil
	again.openStreams()
	switch in.spec.Form {
	case Cross:
		return again, rereadable(in.spec.Queries)
	case Zip, Adjacent:
		return again, rereadable(in.spec.Files())
	}
	return again, true
}

// readPair reads the next pair of Zip or Adjacent into memory.
func (in *Inputs) readPair(memory *seqio.Batch, target *format.Sequence, row *Row) error {
	queries := in.queries
	if in.spec.Form == Adjacent {
		queries = in.targets
	}
	targetErr := in.targets.read(memory, target)
	if targetErr != nil && !errors.Is(targetErr, io.EOF) {
		return targetErr
	}
	queryErr := queries.read(memory, &row.Query)
	switch {
	case queryErr != nil && !errors.Is(queryErr, io.EOF):
		return queryErr
	case targetErr == nil && queryErr == nil:
		if in.spec.Form == Adjacent {
			target.Index /= 2
			row.Query.Index /= 2
		}
		row.File = queries.name
		return nil
	case targetErr == nil && in.spec.Form == Adjacent:
		return fmt.Errorf("%s: record %d (%s) has no partner: adjacent pairs need an even number of records",
			queries.name, queries.count, format.AppendName(nil, target.Name))
	case targetErr == nil:
		return unequal(queries, in.targets)
	case queryErr == nil:
		return unequal(in.targets, queries)
	}
	return io.EOF
}

func unequal(short, long *stream) error {
	return fmt.Errorf("zip needs as many queries as targets, but after %s %s has ended and %s has not",
		progress.Count(int64(short.count), "pair"), short.name, long.name)
}
