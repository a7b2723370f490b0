package seqio

import (
	"bytes"
	"cmp"
	"errors"

	"github.com/galign/galign/internal/input/textio"
)

// format is a way of writing records.
type format uint8

const (
	undecided format = iota // more bytes are needed to tell
	empty
	fasta
	fastq
	flatFile
	bam
	samText
	gff
	bare
)

// marker returns the first byte of a record of FASTA or FASTQ.
func (f format) marker() byte {
	if f == fastq {
		return '@'
	}
	return '>'
}

// The first record must start within these limits.
const (
	maxPreamble   = 1 << 20 // bytes, comments included
	maxTitleLines = 100
)

// opening is what the start of a file shows.
type opening struct {
	format format
	offset int    // of the first record
	line   int    // of the first record
	title  []byte // the first line above it that is not blank or a comment
	hidden bool   // a comment above it may be sequence
}

const bom = "\ufeff"

// detect finds the format and the first record from the head of a file. The
// answer does not depend on how much of the file head is, unless it is
// undecided. If final, there is no more to see.
func detect(head []byte, final, text bool) (opening, error) {
	if bytes.HasPrefix(head, []byte(bamMagic)) {
		return opening{format: bam}, nil
	}
	var above [][]byte // lines that are neither filler nor the start of a record
	var numbers []int
	rest := bytes.TrimPrefix(head, []byte(bom))
	start := opening{format: bare, offset: len(head) - len(rest), line: 1}
	for number := 1; len(rest) > 0 && len(above) <= maxTitleLines; number++ {
		offset := len(head) - len(rest)
		line, next, ended := textio.CutLine(rest)
		if !ended && !final {
			return opening{}, nil
		}
		line, rest = bytes.TrimLeftFunc(line, textio.IsSpace), next
		if found := annotatedFormat(line, text); found != undecided && len(above) == 0 {
			return opening{format: found, offset: offset, line: number}, nil
		}
		if found := recordFormat(line); found != undecided {
			if err := cmp.Or(foreign(head[:len(head)-len(rest)], text), foreign(line, text)); err != nil {
				return opening{}, err
			}
			if isPIR, settled := startsPIR(line, rest, final); isPIR {
				return opening{}, unsupported("a PIR file")
			} else if !settled {
				return opening{}, nil
			}
			return titled(opening{format: found, offset: offset, line: number, hidden: start.hidden}, above, numbers)
		}
		if isComment(line) {
			start.hidden = start.hidden || !text && hidesSequence(line)
		} else if len(line) > 0 {
			above, numbers = append(above, line), append(numbers, number)
		}
	}
	if !final && len(above) <= maxTitleLines {
		return opening{}, nil
	}
	if err := foreign(head[:len(head)-len(rest)], text); err != nil {
		return opening{}, err
	}
	if len(above) == 0 {
		return opening{format: empty, hidden: start.hidden}, nil
	}
	for i, line := range above {
		if !text && !couldBeSequence(line) {
			return opening{}, notSequences(above[0], line, numbers[i])
		}
	}
	start.title = above[0]
	return start, nil
}

// annotatedFormat returns the format, if any, that a file's first line shows to
// hold more than sequences.
func annotatedFormat(line []byte, text bool) format {
	switch {
	case startsGFF(line):
		return gff
	case isSAMHeader(line), !text && isSAMRecord(line):
		return samText
	}
	return undecided
}

// recordFormat returns the format whose records start as line does.
func recordFormat(line []byte) format {
	switch {
	case len(line) == 0:
	case line[0] == '>':
		return fasta
	case line[0] == '@':
		return fastq
	case startsGenBank(line), startsEMBL(line):
		return flatFile
	}
	return undecided
}

// titled takes the lines above the first record as a title, unless that would lose data.
func titled(o opening, above [][]byte, numbers []int) (opening, error) {
	for i, line := range above {
		if plainlySequence(line) || o.format == fastq && line[0] == '+' {
			return opening{}, atLine(numbers[i], errHeadless)
		}
	}
	if len(above) > 0 {
		o.title = above[0]
	}
	return o, nil
}

var errPreamble = errors.New("no record starts within the first MiB")
