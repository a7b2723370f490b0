package seqio

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"unicode/utf8"

	"github.com/galign/galign/internal/input/span"
	"github.com/galign/galign/internal/input/textio"
)

// parser holds what the formats share. A record may be abandoned and read again
// from its start, so nothing here may depend on having read part of one.
type parser struct {
	input
	opts   Options
	member string // its name in messages
	count  int    // records so far, in all members
	told   map[string]bool
	seen   census
	quick  quickReading

	circular   map[string]bool // by name; nil outside GFF
	readGroups []string
	hasGroup   map[string]bool

	header, letters, qualities *arena // where the record goes; they may be one
	headerLimit, letterLimit   limit
	scratch                    arena  // for lines that are not kept
	text                       []byte // for fields that are put together before they are stored
}

// lineStats counts what the sequence lines of a record held besides letters.
type lineStats struct {
	keepGaps                           bool // in FASTQ they have qualities, so they are dropped later
	gaps, frameshifts, unknown, digits int
}

// notice tells the user of something, once for the whole input.
func (p *parser) notice(message string) {
	if p.opts.Notice != nil && !p.told[message] && p.failure() == nil {
		p.told[message] = true
		p.opts.Notice(p.member + ": " + message)
	}
}

// scratchLine returns the rest of the line, which is valid until the next call.
func (p *parser) scratchLine() []byte {
	p.scratch.reset()
	p.copyLine(&p.scratch, &p.headerLimit)
	return p.finish(&p.scratch)
}

// readHeader reads the line after the '>' or '@' that comes next.
func (p *parser) readHeader(rec *Record) {
	p.pos++
	simple := p.copyLine(p.header, &p.headerLimit)
	line := p.finish(p.header)
	if !simple || len(line) == 0 || line[0] == ' ' {
		p.setHeader(rec, line)
		return
	}
	rec.Name = line
	if i := bytes.IndexByte(line, ' '); i >= 0 {
		rec.Name, rec.Description = line[:i:i], slices.Clip(bytes.Trim(line[i:], " "))
	}
}

// setHeader splits a line in any encoding, which the record's arena holds.
func (p *parser) setHeader(rec *Record, line []byte) {
	if !utf8.Valid(line) {
		p.notice("a header is not UTF-8, and was read as Latin-1 (Windows-1252)")
		line = textio.AppendUTF8(nil, line)
	}
	if rec.Name, rec.Description = cutWord(line); len(rec.Name) == 0 {
		p.notice("records without a name are called unnamed_N, by their place in the input")
		p.makeUpName(rec)
	}
}

func (p *parser) makeUpName(rec *Record) {
	var buf [32]byte
	rec.Name, rec.Unnamed = p.storeHeader(strconv.AppendInt(append(buf[:0], "unnamed_"...), int64(p.count+1), 10)), true
}

// storeHeader copies text to the record's arena.
func (p *parser) storeHeader(text []byte) []byte {
	p.write(p.header, text)
	return p.finish(p.header)
}

// cutWord returns the first word of a line and the rest, without spaces around them.
func cutWord(line []byte) (word, rest []byte) {
	word = bytes.TrimFunc(line, textio.IsSpace)
	if i := bytes.IndexFunc(word, textio.IsSpace); i >= 0 {
		word, rest = word[:i], bytes.TrimLeftFunc(word[i:], textio.IsSpace)
	}
	return slices.Clip(word), slices.Clip(rest) // so that an append to one cannot write over the next
}

func isDigit(b byte) bool { return '0' <= b && b <= '9' }

// readLetters adds the letters of one line to the record and moves to the next.
func (p *parser) readLetters(stats *lineStats) error {
	for {
		b, ok := p.copyRun(p.letters, span.Letters, &p.letterLimit)
		switch {
		case !ok:
			return nil
		case isLineEnd(b):
			p.endLine()
			return nil
		}
		if err := p.readNonLetter(b, stats); err != nil {
			return err
		}
	}
}

func (p *parser) readNonLetter(b byte, stats *lineStats) error {
	switch {
	case b == ' ':
		p.pos++
	case b == '*':
		p.keep(p.letters)
	case b == unknownMark:
		stats.unknown++
		p.keep(p.letters)
	case isGap(b):
		stats.gaps++
		p.passGap(stats)
	case b == frameshiftMark:
		stats.frameshifts++
		p.passGap(stats)
	case isDigit(b):
		return p.skipPosition(stats)
	case b == 0:
		return errZeroByte
	case b == '>':
		return errors.New("'>' inside a sequence line: were files joined without a newline between them?")
	default:
		r, size := p.peekRune()
		if !textio.IsSpace(r) {
			return fmt.Errorf("%q at position %d is not a sequence letter (only the text alphabet takes it)", r, p.letters.length()+1)
		}
		p.pos += size
	}
	return nil
}

func (p *parser) passGap(stats *lineStats) {
	if stats.keepGaps {
		p.keep(p.letters)
	} else {
		p.pos++
	}
}

// skipPosition moves past a number. One too long to be a position is data, such
// as colour-space calls, which must not vanish.
func (p *parser) skipPosition(stats *lineStats) error {
	const longest = 10
	n := 0
	for b, _ := p.peek(); isDigit(b); b, _ = p.peek() {
		if p.pos, n = p.pos+1, n+1; n > longest {
			return errors.New("a run of digits is too long to be a position number (only the text alphabet takes digits as letters)")
		}
	}
	stats.digits += n
	return nil
}
