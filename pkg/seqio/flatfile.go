package seqio

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/galign/galign/internal/input/textio"
)

// entry is what galign keeps of the annotation of a GenBank or EMBL record.
type entry struct {
	name, description []byte
	length            int // as declared, or -1
	circular          bool
}

func startsGenBank(line []byte) bool {
	return bytes.HasPrefix(line, []byte("LOCUS ")) && (bytes.HasPrefix(line, []byte("LOCUS  ")) || declaredLength(line) >= 0)
}

func startsEMBL(line []byte) bool { return bytes.HasPrefix(line, []byte("ID   ")) }

// readFlatFile reads a GenBank or EMBL entry. UniProt's text form is EMBL's.
func (p *parser) readFlatFile(rec *Record) error {
	e, err := p.readFirstLine()
	if err != nil {
		return err
	}
	if rec.Name = e.name; e.length > p.letterLimit.size {
		return &p.letterLimit
	}
	if err := p.readAnnotation(&e); err != nil {
		return err
	}
	header := append(append(e.name, ' '), bytes.TrimSuffix(e.description, []byte("."))...)
	p.setHeader(rec, p.storeHeader(header))

	var stats lineStats
	for b, ok := p.skipFiller(); b != '/'; b, ok = p.skipFiller() {
		if !ok {
			return errNoTerminator
		}
		if err := p.readLetters(&stats); err != nil {
			return err
		}
	}
	line := p.line
	if !bytes.HasPrefix(p.scratchLine(), []byte("//")) {
		return atLine(line, errNoTerminator)
	}
	if rec.Seq = p.finish(p.letters); e.length >= 0 && e.length != len(rec.Seq)+stats.dropped() {
		return atLine(line, fmt.Errorf("the entry declares %d letters but holds %d", e.length, len(rec.Seq)+stats.dropped()))
	}
	p.resolveMarks(rec, &stats)
	rec.circular = e.circular
	return nil
}

var errNoTerminator = errors.New("the entry is truncated: it has no closing '//'")

// readFirstLine reads up to a LOCUS or ID line. Joined GenBank releases have
// their banner between entries.
func (p *parser) readFirstLine() (entry, error) {
	for inBanner := 0; ; inBanner-- {
		if _, ok := p.skipFiller(); !ok {
			return entry{}, io.EOF
		}
		number := p.line
		switch line := p.scratchLine(); {
		case startsGenBank(line), startsEMBL(line):
			return parseFirstLine(line), nil
		case bytes.Contains(line, []byte("Genetic Sequence Data Bank")):
			inBanner = 8
		case inBanner <= 0:
			return entry{}, atLine(number, fmt.Errorf("an entry must start with LOCUS or ID, not %s", textio.Quote(line)))
		}
	}
}

func parseFirstLine(line []byte) entry {
	_, rest := cutWord(line)
	name, rest := cutWord(rest)
	e := entry{name: bytes.Clone(bytes.TrimSuffix(name, []byte(";"))), length: declaredLength(rest), circular: saysCircular(rest)}
	if rest, ok := bytes.CutPrefix(rest, []byte("SV ")); ok {
		if version, _, _ := bytes.Cut(rest, []byte(";")); len(version) > 0 && isDigit(version[0]) {
			e.name = append(append(e.name, '.'), version...)
		}
	}
	return e
}

// saysCircular reports whether a first line, less the name, gives that topology.
func saysCircular(line []byte) bool {
	for word := range bytes.FieldsSeq(line) {
		if bytes.EqualFold(bytes.TrimSuffix(word, []byte(";")), []byte("circular")) {
			return true
		}
	}
	return false
}

// declaredLength returns the number before "bp" or "aa", or -1.
func declaredLength(line []byte) int {
	var before []byte
	for word := range bytes.FieldsSeq(line) {
		switch string(word) {
		case "bp", "aa", "BP.", "AA.", "BP;", "AA;":
			if n, err := strconv.Atoi(string(before)); err == nil && n >= 0 {
				return n
			}
		}
		before = word
	}
	return -1
}

// readAnnotation reads up to the sequence. It names the entry as the archives
// do in their FASTA files: by accession and version, where it has them.
func (p *parser) readAnnotation(e *entry) error {
	for inDefinition := false; ; {
		if _, ok := p.peek(); !ok {
			return errNoTerminator
		}
		number := p.line
		line := p.scratchLine()
		if len(line) == 0 || line[0] == ' ' {
			if inDefinition {
				e.describe(line)
			}
		} else {
			keyword, value := cutWord(line)
			inDefinition = string(keyword) == "DEFINITION"
			switch string(keyword) {
			case "DEFINITION", "DE":
				e.describe(value)
			case "VERSION", "SV":
				if id, _ := cutWord(value); bytes.IndexByte(id, '.') > 0 {
					e.name = bytes.Clone(id)
				}
			case "ORIGIN", "SQ":
				if e.length < 0 {
					e.length = declaredLength(value)
				}
				return nil
			case "LOCUS", "ID":
				return atLine(number, errNoTerminator)
			case "//":
				return atLine(number, errors.New("the entry holds no sequence, only annotation or a list of contigs"))
			}
		}
		if len(e.description) > p.headerLimit.size {
			return &p.headerLimit
		}
	}
}

func (e *entry) describe(text []byte) {
	if text = bytes.TrimSpace(text); len(text) > 0 {
		e.description = append(append(e.description, ' '), text...)
	}
}
