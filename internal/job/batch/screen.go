package batch

import (
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/galign/galign/internal/engine/circle"
	"github.com/galign/galign/internal/input/alphabet"
	"github.com/galign/galign/internal/input/pairs"
	"github.com/galign/galign/internal/output/format"
	"github.com/galign/galign/internal/strand"
	"github.com/galign/galign/pkg/hirschberg"
	"github.com/galign/galign/pkg/score"
	"github.com/galign/galign/pkg/seqio"
)

// screen looks over the input, on the goroutine that reads it, for what would make
// the results wrong or surprising.
type screen struct {
	*Plan
	notices *notices
	verdict *alphabet.Verdict // nil if the user chose the alphabet
	unusual [256]bool         // the letters that call for the notice on letterTopic
	// letterTopic is notASCII for text, and otherwise lackingLetter.
	letterTopic topic

	detector strand.Detector
	pairs    int // that it has seen

	circlePairs int
	reversed    []byte

	qualities      int // seen so far, all within the range of Phred+64
	highestQuality byte
	qualityFile    string
}

// The screen's looks at strands and qualities are bounded. The strands of the first
// few pairs are compared whatever their length, and more within a millisecond.
const (
	fewestStrandPairs = 8
	mostStrandSteps   = 1 << 16
	mostQualities     = 100_000
	mostCirclePairs   = 32
)

func newScreen(plan *Plan, config Config, verdict alphabet.Verdict, n *notices) *screen {
	s, params := &screen{Plan: plan, notices: n, letterTopic: lackingLetter}, plan.scheme.Params()
	if verdict.Alphabet = params.Alphabet; config.Input.Judge {
		s.verdict = &verdict
	}
	if params.Alphabet == score.Text {
		s.letterTopic = notASCII
	}
	for b := range s.unusual {
		_, lacking := plan.scheme.StandIn(byte(b))
		s.unusual[b] = s.letterTopic == lackingLetter && lacking || s.letterTopic == notASCII && b >= utf8.RuneSelf
	}
	if !slices.Contains(s.unusual[:], true) {
		n.drop(s.letterTopic)
	}
	if params.Alphabet != score.DNA || plan.Strand != Plus || config.StrandChosen {
		n.drop(otherStrand)
	}
	if plan.Format != format.SAM && plan.Format != format.BAM {
		n.drop(oldQualities)
	}
	if params.Alphabet != score.DNA || params.Measure == score.LCS || plan.mode.Circular {
		n.drop(circularTarget)
	}
	restsOnIdentity := plan.Filter.MinIdentity > 0 || plan.Format == format.Phylip && !plan.ScoreOnly && params.Measure == score.Similarity && !params.Costs
	if !restsOnIdentity || config.CoverageChosen || !plan.mode.Local && plan.mode.Free == hirschberg.Global {
		n.drop(shortOverlap)
	}
	return s
}

// record refuses a record of the other alphabet, and gives notice of unusual letters.
func (s *screen) record(file string, record *format.Sequence) error {
	if s.verdict != nil {
		if err := s.verdict.Check(record.Name, record.Letters); err != nil {
			return fmt.Errorf("%s: %w", file, err)
		}
	}
	if !s.notices.open(s.letterTopic) {
		return nil
	}
	switch at := slices.IndexFunc(record.Letters, func(b byte) bool { return s.unusual[b] }); {
	case at < 0:
	case s.letterTopic == notASCII:
		s.notices.give(notASCII, "%s: text is compared as bytes, so a character that is not ASCII may count as several letters",
			s.describe(file, record))
	default:
		standIn, _ := s.scheme.StandIn(record.Letters[at])
		s.notices.give(lackingLetter, "%s: %c is not in %s and scores as %c, like any letter that it lacks; --matrix FILE can score it",
			s.describe(file, record), record.Letters[at], s.scheme.Params().Matrix.Name(), standIn)
	}
	return nil
}

// query is record for a query, whose qualities may reach the output.
func (s *screen) query(file string, query *format.Sequence) error {
	if len(query.Qualities) > 0 && s.notices.open(oldQualities) {
		s.addQualities(file, query.Qualities[:min(len(query.Qualities), mostQualities)])
	}
	return s.record(file, query)
}

// skim is a [pairs.Skimmer] for record and query.
func (s *screen) skim(records []seqio.Record) int {
	if s.notices.open(s.letterTopic) || s.notices.open(oldQualities) {
		return 0
	}
	for i := 0; i < len(records) && s.verdict != nil; i++ {
		if r := &records[i]; !s.verdict.Confirms(r.Seq) && s.verdict.Check(r.Name, r.Seq) != nil {
			return i
		}
	}
	return len(records)
}

// Phred+64 and its forerunner run from -5 to 42. Read as Phred+33, that is 26 to 73.
// Accurate reads of today either go lower or higher than that, or stay below 57.
const (
	lowestOldQuality  = 64 - 5
	highestOldQuality = 64 + 42
	unlikelyQuality   = 33 + 57
)

func (s *screen) addQualities(file string, qualities []byte) {
	s.qualities, s.qualityFile = s.qualities+len(qualities), file
	s.highestQuality = max(s.highestQuality, slices.Max(qualities))
	if slices.Min(qualities) < lowestOldQuality || s.highestQuality > highestOldQuality {
		s.notices.drop(oldQualities)
	} else if s.qualities >= mostQualities {
		s.judgeQualities()
	}
}

// judgeQualities is called once enough qualities are seen, or else at the end of the input.
func (s *screen) judgeQualities() {
	if s.highestQuality >= unlikelyQuality {
		s.notices.give(oldQualities, "%s: the qualities look like Phred+64, but %s reads them as Phred+33; "+
			"convert them first, as with seqtk seq -V -Q64", s.qualityFile, s.Format)
	}
	s.notices.drop(oldQualities)
}

// strands gives notice if one of the run's first pairs lies on opposite strands.
func (s *screen) strands(rows []pairs.Row) {
	for r := 0; r < len(rows) && s.notices.open(otherStrand); r++ {
		row := &rows[r]
		for i := row.From; i < row.To && s.notices.open(otherStrand); i++ {
			if s.detector.Opposite(row.Targets.Letters(i), row.Query.Letters) {
				s.notices.give(otherStrand, "%s looks like the reverse complement of %s, but only its plus strand is aligned; try --strand both",
					format.AppendName(nil, row.Query.Name), format.AppendName(nil, row.Targets.Name(i)))
			} else if s.pairs++; s.pairs >= fewestStrandPairs && s.detector.Steps >= mostStrandSteps {
				s.notices.drop(otherStrand)
			}
		}
	}
}

// circles gives notice of a record that is declared circular, or if one of the run's first pairs is evidently rotated.
func (s *screen) circles(inputs *pairs.Inputs, rows []pairs.Row) {
	if !s.notices.open(circularTarget) {
		return
	}
	if declared := inputs.DeclaredCircular(); declared != nil {
		s.notices.give(circularTarget, "%s is declared circular, but is aligned as it was cut open; --circular tries every rotation of the target",
			s.describe(declared.File, &format.Sequence{Name: declared.Name}))
		return
	}
	for r := 0; r < len(rows) && s.circlePairs < mostCirclePairs; r++ {
		row := &rows[r]
		for i := row.From; i < row.To && s.circlePairs < mostCirclePairs; i++ {
			if s.circlePairs++; s.rotated(row.Targets.Letters(i), row.Query.Letters) {
				s.notices.give(circularTarget, "%s looks like %s cut open in another place; --circular tries every rotation of the target",
					format.AppendName(nil, row.Query.Name), format.AppendName(nil, row.Targets.Name(i)))
			}
		}
	}
}

func (s *screen) rotated(target, query []byte) bool {
	// The other strand takes a copy, which for a chromosome would show in the run's memory.
	const longestReversed = 1 << 20
	if s.Strand != Minus && circle.Rotated(target, query) {
		return true
	}
	if s.Strand == Plus || len(query) > longestReversed {
		return false
	}
	s.reversed = strand.AppendReverseComplement(s.reversed[:0], query)
	return circle.Rotated(target, s.reversed)
}
