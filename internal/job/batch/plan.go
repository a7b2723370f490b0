// Package batch runs an alignment job from its input files to its output.
package batch

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"strings"

	"github.com/galign/galign/internal/engine/many"
	"github.com/galign/galign/internal/input/pairs"
	"github.com/galign/galign/internal/output/format"
	"github.com/galign/galign/pkg/hirschberg"
	"github.com/galign/galign/pkg/score"
)

// Strand says which strands of a query are aligned.
type Strand string

// The choices of strand.
const (
	Plus  Strand = "plus"
	Minus Strand = "minus"
	Both  Strand = "both" // the better one, and plus on a tie
)

func (s Strand) choice() hirschberg.Strand {
	switch s {
	case Minus:
		return hirschberg.Minus
	case Both:
		return hirschberg.Both
	}
	return hirschberg.Plus
}

// Filter says which results are kept. The zero value keeps all.
type Filter struct {
	MinScore    *score.Value
	MinIdentity float64
	MinCoverage float64
	MaxEValue   *float64
	Best        int // of each query's results that pass the rest
}

// Task is all that decides a run's results, apart from the records and the scoring.
type Task struct {
	Form      pairs.Form
	Strand    Strand
	Filter    Filter
	Rank      bool // each query's results come by falling score
	ScoreOnly bool
	Format    format.Format
	Show      format.Options
}

// Plan is a task and a scoring that can go together.
type Plan struct {
	Task
	scheme *score.Scheme
	mode   hirschberg.Options
	rules  many.Rules
	// distantBelow takes the place of Filter.MinCoverage in a matrix, which keeps every pair.
	distantBelow float64
	statistics   score.Statistics // under Filter.MaxEValue
}

// NeedsWholeQueries reports whether a query's results depend on each other, so that a pair list must bring them together.
func (t *Task) NeedsWholeQueries() bool {
	return t.Filter.Best > 0 || t.Rank || t.Format == format.Blast6 || t.Show.NeedsPrimary(t.Format)
}

// NewPlan returns a plan, or the reason why there can be none.
func NewPlan(task Task, params score.Params, mode hirschberg.Options) (*Plan, error) {
	scheme, err := score.New(params)
	if err != nil {
		return nil, err
	}
	if _, err := hirschberg.New(scheme, mode); err != nil {
		return nil, err
	}
	p := &Plan{Task: task, scheme: scheme, mode: mode, rules: newRules(scheme, mode)}
	if err := task.check(params); err != nil {
		return nil, err
	}
	switch {
	case task.Format.BestOnly():
		p.Filter.Best = 1
	case task.Format == format.Blast6:
		p.Rank = true
	case task.Format == format.Phylip:
		p.distantBelow, p.Filter.MinCoverage = task.Filter.MinCoverage, 0
	}
	run := p.run()
	if task.Filter.MaxEValue != nil {
		if p.statistics, err = run.Statistics(); err != nil {
			return nil, fmt.Errorf("--max-evalue: %w", err)
		}
	}
	return p, task.Format.Check(run)
}

func (t *Task) check(params score.Params) error {
	switch matrix := t.Format == format.Phylip; {
	case t.Format.BestOnly() && t.Filter.Best > 1:
		return fmt.Errorf("%s shows each query on its best target: drop --best", t.Format)
	case t.Strand != Plus && params.Alphabet != score.DNA:
		return fmt.Errorf("--strand %s needs the dna alphabet: %v has no minus strand", t.Strand, params.Alphabet)
	case t.ScoreOnly && t.Filter.MinIdentity > 0:
		return errors.New("--min-identity needs the alignment, which --score-only skips")
	case t.ScoreOnly && t.Filter.MinCoverage > 0:
		return errors.New("--min-coverage needs the alignment, which --score-only skips")
	case matrix && t.Rank:
		return errors.New("phylip keeps the order of the records: drop --rank")
	case matrix && t.Filter.MinCoverage > 0 && (params.Costs || params.Measure != score.Similarity && params.Measure != score.LCS):
		return errors.New("--min-coverage puts a pair at distance 1, which is near if distances are edits or costs: use galign align without --costs")
	}
	return nil
}

func (p *Plan) run() format.Run {
	return format.Run{Options: p.Show, Params: p.scheme.Params(), Scheme: p.scheme,
		Free: p.mode.Free, Local: p.mode.Local, Circular: p.mode.Circular,
		Pairs: p.Form.Layout(), ScoreOnly: p.ScoreOnly, Filtered: p.Filter != Filter{}}
}

// settings spells the plan as a command, to tell one job from another.
func (p *Plan) settings() string {
	run := p.run()
	var text strings.Builder
	fmt.Fprintf(&text, "%s --pairs %s --strand %s --format %s", run.Command(), p.Form, p.Strand, p.Format)
	if p.ScoreOnly {
		text.WriteString(" --score-only")
	}
	if p.Filter.MinScore != nil {
		fmt.Fprint(&text, " --min-score ", *p.Filter.MinScore)
	}
	if p.Filter.MinIdentity > 0 {
		fmt.Fprint(&text, " --min-identity ", p.Filter.MinIdentity)
	}
	if coverage := max(p.Filter.MinCoverage, p.distantBelow); coverage > 0 {
		fmt.Fprint(&text, " --min-coverage ", coverage)
	}
	if p.Filter.MaxEValue != nil {
		fmt.Fprint(&text, " --max-evalue ", *p.Filter.MaxEValue)
	}
	if p.Rank {
		text.WriteString(" --rank")
	}
	if p.Filter.Best > 0 {
		fmt.Fprint(&text, " --best ", p.Filter.Best)
	}
	text.WriteString(p.Show.Flags())
	if run.Params.Matrix != nil {
		fmt.Fprintf(&text, " # matrix %08x", checksum(p.scheme))
	}
	return text.String()
}

// lacking says how the letters score that a protein's matrix lacks, which a preset decides and no flag spells.
func (p *Plan) lacking() string {
	switch params := p.scheme.Params(); {
	case params.Matrix == nil || params.Alphabet != score.Protein:
		return ""
	case params.ZeroIfLacking:
		return "zero"
	}
	return "stand-in"
}

// checksum covers a matrix's values, which can change under the same name.
func checksum(s *score.Scheme) uint32 {
	var letters, values []byte
	for b := range 256 {
		if _, stoodIn := s.StandIn(byte(b)); s.Has(byte(b)) && !stoodIn {
			letters = append(letters, byte(b))
		}
	}
	add := func(v score.Value) { values = binary.AppendVarint(values, int64(v)) }
	for _, target := range letters {
		add(s.Deletion(target))
		add(s.Insertion(target))
		for _, query := range letters {
			add(s.Substitution(target, query))
		}
	}
	return crc32.ChecksumIEEE(append(values, letters...))
}
