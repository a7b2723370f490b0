package seqio

import (
	"bytes"
	"slices"
	"strings"
)

// Besides gaps, alignment programs leave these marks among the letters.
const (
	frameshiftMark = '!' // MACSE
	unknownMark    = '?' // phylogenetic programs
)

const (
	gapNotice         = "gap characters (- . ~) were dropped from the sequences"
	frameshiftNotice  = "frameshift marks (!) were dropped from the sequences, as gaps are"
	placeholderNotice = `a database's words in place of a sequence, such as "Sequence unavailable", were read as an empty record`
)

func isGap(b byte) bool { return b == '-' || b == '.' || b == '~' }

func (s *lineStats) dropped() int { return s.gaps + s.frameshifts }

// resolveMarks finishes a record whose gaps are already gone.
func (p *parser) resolveMarks(rec *Record, stats *lineStats) {
	if stats.gaps > 0 {
		p.notice(gapNotice)
	}
	if stats.frameshifts > 0 {
		p.notice(frameshiftNotice)
	}
	if stats.unknown > 0 {
		p.resolveUnknown(rec.Seq)
	}
}

// resolveUnknown turns each '?' into N or X. A record may have few other letters or
// none, so the first records of the input count too. With nothing to go by it is X,
// which is not a residue in either alphabet, where N is asparagine.
func (p *parser) resolveUnknown(letters []byte) {
	all := p.seen
	all.count(letters)
	unknown, message := byte('X'), "'?' was read as X, an unknown amino acid"
	if all.codes > 0 && all.others <= all.codes/10 {
		unknown, message = 'N', "'?' was read as N, an unknown base"
	}
	p.notice(message)
	for i, b := range letters {
		if b == unknownMark {
			letters[i] = unknown
		}
	}
}

// census counts letters that tell nucleotides from protein.
type census struct{ codes, others int }

func (c *census) enough() bool { return c.codes+c.others >= 200 }

// add counts the first letters of the input. After them it costs a comparison.
func (c *census) add(letters []byte) {
	if !c.enough() {
		c.count(letters)
	}
}

// count adds about as many letters as are enough.
func (c *census) count(letters []byte) {
	var more census
	for i := 0; i < len(letters) && !more.enough(); i++ {
		switch b := letters[i] | 0x20; {
		case b == 'x' || b < 'a':
		case strings.IndexByte("acgtunryswkmbdhv", b) >= 0:
			more.codes++
		default:
			more.others++
		}
	}
	c.codes, c.others = c.codes+more.codes, c.others+more.others
}

// placeholders are what databases write for a sequence that they lack, less the spaces.
var placeholders = [...]string{
	"SequenceUnavailable", "SequenceNotAvailable", "SequenceNotFound", "NoSequenceAvailable", "NoSequenceFound",
	"NoSequence", "NotAvailable", "NoUTRIsAnnotatedForThisTranscript",
}

// mayBePlaceholder rules out nucleotides by their second letter, since every record is tested.
func mayBePlaceholder(second byte) bool { return second|0x20 == 'e' || second|0x20 == 'o' }

func isPlaceholder(letters []byte) bool {
	return len(letters) > 1 && mayBePlaceholder(letters[1]) && slices.ContainsFunc(placeholders[:], func(words string) bool {
		return len(words) == len(letters) && strings.EqualFold(words, string(letters))
	})
}

// endsInSequence reports whether the last word of a description is plainly one.
func endsInSequence(description []byte) bool {
	return plainlySequence(description[bytes.LastIndexAny(description, " \t")+1:])
}
