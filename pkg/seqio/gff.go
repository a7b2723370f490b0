package seqio

import (
	"bytes"
	"errors"
	"net/url"
)

// GFF3 lists features, and may end in a FASTA file of their sequences.

func startsGFF(line []byte) bool { return bytes.HasPrefix(line, []byte("##gff-version")) }

// enterGFF moves to the first sequence.
func (p *parser) enterGFF() error {
	p.circular = map[string]bool{}
	if p.readFeatures(); !p.startsWith('>') {
		p.line = 0
		return errors.New("this GFF file has features but no sequences (no ##FASTA section): give the FASTA file that it annotates")
	}
	return nil
}

// readFeatures moves to the next FASTA header, and notes the sequences that are circular.
func (p *parser) readFeatures() {
	const attributesColumn = 8
	for b, ok := p.skipSpaces(); ok && b != '>'; b, ok = p.skipSpaces() {
		line := p.scratchLine()
		if b == '#' || !bytes.Contains(line, []byte("Is_circular=")) {
			continue
		}
		columns := bytes.Split(line, []byte("\t"))
		if len(columns) <= attributesColumn {
			continue
		}
		for attribute := range bytes.SplitSeq(columns[attributesColumn], []byte(";")) {
			if bytes.EqualFold(bytes.TrimSpace(attribute), []byte("Is_circular=true")) {
				p.markCircular(string(columns[0]))
			}
		}
	}
}

// markCircular takes a name with or without GFF's percent escapes.
func (p *parser) markCircular(name string) {
	p.circular[name] = true
	if plain, err := url.PathUnescape(name); err == nil {
		p.circular[plain] = true
	}
}

func (p *parser) readGFF(rec *Record) error {
	err := p.readFASTA(rec)
	rec.circular = p.circular[string(rec.Name)]
	return err
}
