// Package pairs turns input files into the pairs to align, cut into blocks of
// similar work. Blocks depend only on the records, so they are also the units
// that shards divide and checkpoints count.
package pairs

import (
	"errors"
	"fmt"
	"io"
	"sync"

	"github.com/galign/galign/internal/input/alphabet"
	"github.com/galign/galign/internal/input/store"
	"github.com/galign/galign/internal/input/unnamed"
	"github.com/galign/galign/internal/job/progress"
	"github.com/galign/galign/internal/output/format"
	"github.com/galign/galign/pkg/score"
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
	// Judge asks for [Inputs.Verdict].
	Judge bool
	// These keep what follows a record's name. Under Reading.Tags that is kept as SAM tags.
	TargetDescriptions, QueryDescriptions bool
	Reading                               seqio.Options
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
	// Verdict is the alphabet of the first records, if the spec asks for it.
	Verdict alphabet.Verdict
	// TargetFile is the name that messages give the targets' file.
	TargetFile string
	// TargetLetters counts those of that file, unless it streams.
	TargetLetters int64

	held             *store.Store // the targets, unless they stream
	reach            reach
	listing          listing // of List and Literal
	targets, queries *stream
	digest           *digest // nil unless wanted
}

// Open reads what must be held and the first targets. With digested, every
// [Position] carries a checksum of the records read so far.
func Open(spec Spec, digested bool) (*Inputs, error) {
	in := &Inputs{spec: spec, held: &store.Store{}}
	if digested {
		in.digest = &digest{}
	}
	in.openStreams()
	if err := in.load(); err != nil {
		in.Close()
		return nil, err
	}
	in.reach = newReach(in.held)
	return in, nil
}

func (in *Inputs) openStreams() {
	in.spec.Reading.Checksums = in.digest != nil
	in.targets = &stream{paths: []string{in.spec.Targets}, options: in.spec.Reading, digest: in.digest, required: true}
	in.queries = &stream{paths: in.spec.Queries, options: in.spec.Reading, digest: in.digest}
	in.queries.described = in.spec.QueryDescriptions
	in.targets.described = in.spec.TargetDescriptions || in.spec.QueryDescriptions && len(in.spec.Queries) == 0
	in.targets.names, in.queries.names = &unnamed.Files{}, &unnamed.Files{}
	if in.spec.Form != List { // a list may name unnamed_1 on both sides
		in.queries.names = in.targets.names
	}
}

func (in *Inputs) load() error {
	if in.spec.Form == Literal {
		in.loadLiteral()
		return nil
	}
	var judge alphabet.Judge
	if err := in.loadTargets(&judge); err != nil {
		return err
	}
	// Targets that could be either, such as a short peptide, leave a say to the first query.
	if in.spec.Judge && !judge.Settled() && judge.Verdict().Alphabet == score.DNA {
		if in.queries.peekEarly(); len(in.queries.peeked) > 0 {
			judge.Add(in.queries.peeked[0].Name, in.queries.peeked[0].Seq)
		}
	}
	in.Verdict = judge.Verdict()
	for i := range in.held.Len() {
		in.TargetLetters += int64(len(in.held.Letters(i)))
	}
	switch {
	case in.spec.Form == List:
		return in.loadList()
	case in.spec.Form == All && in.held.Len() == 1:
		in.targets.notice(in.TargetFile + ": one record makes no pairs; name a file of queries after it")
	}
	return nil
}

// loadTargets shows the first targets to judge, and holds all unless they stream.
func (in *Inputs) loadTargets(judge *alphabet.Judge) error {
	// Reading two chromosomes can take longer than aligning them. A pipe must not hold up the targets' error.
	if in.spec.Reading.Threads > 1 && (in.spec.Form == Cross || in.spec.Form == Zip) && rereadable(in.spec.Queries) {
		var early sync.WaitGroup
		early.Go(in.queries.peekEarly)
		defer early.Wait()
	}
	record, err := in.targets.peek()
	if err != nil {
		return err
	}
	in.TargetFile = in.targets.name
	// A later failure sticks, and comes up again in its turn.
	for ; in.spec.Judge && err == nil; record, err = in.targets.peek() {
		if judge.Add(record.Name, record.Seq); judge.Settled() {
			break
		}
	}
	if in.spec.Form.Layout() == format.Streamed {
		return nil
	}
	alsoQueries := len(in.spec.Queries) == 0
	return in.targets.hold(in.held, alsoQueries)
}

func (in *Inputs) loadLiteral() {
	target, query := []byte(in.spec.Targets), []byte(in.spec.Queries[0])
	in.listing = listing{queries: &store.Store{}, files: []file{{}}, rows: []listedRow{{to: 1}}}
	in.held.Borrow([]byte("target"), target, nil)
	in.listing.queries.Borrow([]byte("query"), query, nil)
	in.TargetLetters = int64(len(target))
	in.digest.addText(target)
	in.digest.addText(query)
}

// heldRows returns the number of rows whose query is held.
func (in *Inputs) heldRows() int {
	if in.spec.Form == All {
		return in.held.Len() - 1
	}
	return len(in.listing.rows)
}

func (in *Inputs) heldRow(i int) Row {
	if in.spec.Form == All {
		return Row{heldQuery(in.held, i), in.TargetFile, in.held, i + 1, in.held.Len()}
	}
	row := in.listing.rows[i]
	return Row{heldQuery(in.listing.queries, row.query), in.listing.fileOf(row.query), in.held, row.from, row.to}
}

// Targets returns the held targets: none if they stream, and under List the target
// of each pair in turn.
func (in *Inputs) Targets() *store.Store { return in.held }

// An Inspector looks at a record of the named file, and may refuse it. The record
// is valid only during the call.
type Inspector func(file string, record *format.Sequence) error

// A Skimmer returns how many leading records both inspectors would pass without a word. It may say fewer.
type Skimmer func(records []seqio.Record) int

// Inspect shows every record that is part of a pair, in any shard, to an inspector:
// those that are held now, and the others as the [Cutter] reads them, unless skim has passed them.
func (in *Inputs) Inspect(targets, queries Inspector, skim Skimmer) error {
	var record format.Sequence
	seen := map[int]bool{} // a pair list may name a record many times
	show := func(inspect Inspector, file string) error {
		if in.spec.Form == List {
			if seen[record.Index] {
				return nil
			}
			seen[record.Index] = true
		}
		return inspect(file, &record)
	}
	for i := range in.held.Len() {
		Load(&record, in.held, i)
		if err := show(targets, in.TargetFile); err != nil {
			return err
		}
	}
	clear(seen)
	for i := range in.heldRows() {
		row := in.heldRow(i)
		record = row.Query
		if err := show(queries, row.File); err != nil {
			return err
		}
	}
	in.targets.inspect, in.queries.inspect, in.targets.skim, in.queries.skim = targets, queries, skim, skim
	if in.spec.Form == Adjacent {
		in.targets.inspect = func(file string, record *format.Sequence) error {
			return [2]Inspector{targets, queries}[record.Index%2](file, record)
		}
	}
	return nil
}

// Close closes the files.
func (in *Inputs) Close() {
	in.targets.close()
	in.queries.close()
}

// again returns a second, silent pass over the same inputs, which shares the held
// records. It reports false if that would take reading a pipe twice.
func (in *Inputs) again() (*Inputs, bool) {
	again := &Inputs{spec: in.spec, held: in.held, reach: in.reach, listing: in.listing}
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

// RowWork estimates the work of a row of held targets.
func (in *Inputs) RowWork(row *Row) int64 {
	return span(row.Query.Letters) * in.reach.of(row)
}
