package format

import (
	"errors"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/galign/galign/internal/input/store"
	"github.com/galign/galign/pkg/hirschberg"
	"github.com/galign/galign/pkg/score"
)

// Sequence is a record as it was read. Its bytes are only borrowed.
type Sequence struct {
	Name, Letters []byte
	Qualities     []byte // Phred+33, one for each letter, or empty
	// Description is the rest of the header or, under [Options.CopyTags], SAM tags, each after
	// a tab. It is empty unless [Options.ShowsDescriptions].
	Description []byte
	// Index is the record's place, from 0, among the targets or among the queries.
	Index int
}

// Result is one alignment of a query.
type Result struct {
	Target *Sequence
	// Minus says that the reverse complement of the query was aligned. Alignment is
	// as the aligner gave it, so its query coordinates are then on that strand.
	Minus     bool
	Quality   uint8 // of the mapping, if that is [Quality.Auto]
	Alignment hirschberg.Alignment
}

// querySpan returns the aligned part of the query on its plus strand.
func (r *Result) querySpan(query *Sequence) (start, end int) {
	a := &r.Alignment
	if r.Minus {
		return len(query.Letters) - a.QueryEnd, len(query.Letters) - a.QueryStart
	}
	return a.QueryStart, a.QueryEnd
}

func (r *Result) strand() byte {
	if r.Minus {
		return '-'
	}
	return '+'
}

// Pairs says how a run's pairs come about.
type Pairs uint8

// The ways to pair records.
const (
	Cross    Pairs = iota // every query against Run.Targets
	All                   // each of Run.Targets against the later ones
	Streamed              // zip and adjacent: each query brings its own target
	Listed                // a pair list: a query may come back later
)

// Run is what the formats need to know about a run as a whole.
type Run struct {
	Options
	Params    score.Params
	Scheme    *score.Scheme // made from Params by New, if nil
	Free      hirschberg.Ends
	Local     bool
	Circular  bool
	Pairs     Pairs
	ScoreOnly bool
	Filtered  bool // some pairs may give no result
	Color     bool // pretty may use terminal colours
	// Targets are the held targets of Cross and All, in order.
	Targets *store.Store
	// TargetLetters counts those of the whole file of targets, unless they stream.
	TargetLetters int64
	// ReadGroups are those of the queries' files, under CopyTags.
	ReadGroups []ReadGroup
	// Notice, if set, is told what the user should know, such as a changed name.
	Notice func(message string)
}

// Statistics returns those of the run's scores, or the reason why it has none.
func (r *Run) Statistics() (score.Statistics, error) {
	const onlyLocal = "there are statistics only for galign align --mode local"
	switch statistics, err := r.Scheme.Statistics(); {
	case r.Local:
		return statistics, err
	case err != nil:
		return statistics, fmt.Errorf("%s, and %w", onlyLocal, err)
	}
	return score.Statistics{}, errors.New(onlyLocal)
}

// SearchedLetters returns the target letters that count in the E-value of a query against a target.
func (r *Run) SearchedLetters(target []byte) int64 {
	if r.Pairs == Streamed {
		return int64(len(target))
	}
	return r.TargetLetters
}

// penaltyName names minus the score, if the run has a word for it.
func (r *Run) penaltyName() string {
	switch {
	case r.Params.Costs:
		return "cost"
	case r.Params.Measure != score.Similarity && r.Params.Measure != score.LCS:
		return "distance"
	}
	return ""
}

// Command returns the command and flags that give the run's scoring and mode. It
// holds nothing that differs between machines, so a matrix file has no folder.
func (r *Run) Command() string {
	p := r.Params
	words := []string{"galign"}
	switch p.Measure {
	case score.Similarity:
		words = append(words, "align", similarityFlags(p))
	case score.Levenshtein:
		words = append(words, "edit")
	case score.OSA:
		words = append(words, "edit --transpositions adjacent")
	case score.Damerau:
		words = append(words, "edit --transpositions full")
	case score.LCS:
		words = append(words, "lcs")
	}
	if p.IUPAC {
		words = append(words, "--iupac")
	}
	if p.Missing {
		words = append(words, "--missing")
	}
	words = append(words, "--alphabet", p.Alphabet.String())
	if p.Measure != score.LCS { // its gaps are free, so it has no modes
		words = append(words, r.modeFlag())
	}
	if r.Circular {
		words = append(words, "--circular")
	}
	return strings.Join(words, " ")
}

func similarityFlags(p score.Params) string {
	number := func(f float64) string { return strconv.FormatFloat(f, 'f', -1, 64) }
	flags := fmt.Sprintf("-A %s -B %s", number(p.Match), number(p.Mismatch))
	if p.Matrix != nil {
		flags = "--matrix " + string(appendText(nil, []byte(filepath.Base(p.Matrix.Name()))))
	}
	if p.Costs {
		flags += " --costs"
	}
	flags += " -O " + number(p.GapOpen)
	if p.Matrix == nil || !p.Matrix.HasGaps() {
		flags += " -E " + number(p.GapExtend)
	}
	if p.GapOpen2 != 0 || p.GapExtend2 != 0 {
		flags += fmt.Sprintf(" --gap-open2 %s --gap-extend2 %s", number(p.GapOpen2), number(p.GapExtend2))
	}
	return flags
}

// EndNames lists the words of --free-ends in the order of their bits in [hirschberg.Ends].
func EndNames() []string { return []string{"target-start", "target-end", "query-start", "query-end"} }

func (r *Run) modeFlag() string {
	switch {
	case r.Local:
		return "--mode local"
	case r.Free == hirschberg.Global:
		return "--mode global"
	case r.Free == hirschberg.Prefix:
		return "--mode prefix"
	case r.Free == hirschberg.Infix:
		return "--mode infix"
	case r.Free == hirschberg.Overlap:
		return "--mode overlap"
	}
	var ends []string
	for bit, name := range EndNames() {
		if r.Free&(hirschberg.TargetStart<<bit) != 0 {
			ends = append(ends, name)
		}
	}
	return "--free-ends " + strings.Join(ends, ",")
}
