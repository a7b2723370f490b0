package seqio

import (
	"bytes"

	"github.com/galign/galign/internal/input/textio"
)

// judgedLine is how much of a line tells a comment from a sequence.
const judgedLine = 256

const hiddenNotice = "a line that starts with ';', '#' or '!' was skipped as a comment, though it may be sequence"

func mayStartComment(first byte) bool { return first == ';' || first == '#' || first == frameshiftMark }

// isComment reports whether a line without indentation is a comment. A '!' starts
// one in old FASTA files, but in an alignment it is a frameshift.
func isComment(line []byte) bool {
	if len(line) == 0 || line[0] != frameshiftMark {
		return len(line) > 0 && mayStartComment(line[0])
	}
	s, ok := shapeOf(line[:min(len(line), judgedLine)])
	return !ok || !s.isNucleotides() && s.longestWord < longWord && (s.lower > 0 || s.ragged)
}

// hidesSequence reports whether a comment is too like a sequence to skip in silence.
func hidesSequence(comment []byte) bool {
	text := bytes.TrimLeft(comment[:min(len(comment), judgedLine)], ";#!")
	s, ok := shapeOf(text)
	if ok && comment[0] == frameshiftMark && s.letters > 1 && s.longestWord == len(bytes.TrimRightFunc(text, textio.IsSpace)) {
		return true // one word in lower case, which may be the end of a protein
	}
	return ok && (s.bases == s.letters && s.letters >= 4 || s.letters >= longWord && s.longestWord >= longWord && s.oneCase())
}

// skipFiller moves past blank lines, comment lines and indentation, and returns
// the next byte.
func (p *parser) skipFiller() (byte, bool) {
	for {
		b, ok := p.skipSpaces()
		switch {
		case ok && isLineEnd(b):
			p.endLine()
		case !ok || !mayStartComment(b) || !p.skipComment():
			return b, ok
		}
	}
}

// skipComment moves past the next line if it is a comment.
func (p *parser) skipComment() bool {
	switch line := p.peekLine(judgedLine); {
	case !isComment(line):
		return false
	case p.circular != nil && startsGFF(line): // of a file that was joined on
		p.readFeatures()
		return true
	case hidesSequence(line):
		p.notice(hiddenNotice)
	}
	p.skipLine()
	return true
}

// skipCompletionStamp moves past the line that BioMart adds to a whole download.
func (p *parser) skipCompletionStamp() bool {
	if !p.startsWith('[') || string(bytes.TrimSpace(p.peekLine(judgedLine))) != "[success]" {
		return false
	}
	p.skipLine()
	return true
}
