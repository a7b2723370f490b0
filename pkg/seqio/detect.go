package seqio

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"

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
}

// otherFormats are the openings of text files that would be misread, or refused
// with a poorer message.
var otherFormats = [...]struct{ opening, kind string }{
	{"@HD\t", samKind}, {"@SQ\t", samKind}, {"@RG\t", samKind}, {"@PG\t", samKind}, {"@CO\t", samKind},
	{">P1;", pirKind}, {">F1;", pirKind}, {">DL;", pirKind}, {">DC;", pirKind},
	{"##gff-version", "a GFF file"},
	{"##fileformat=VCF", "a VCF file"},
	{"##maf", "a MAF alignment"},
	{"H\tVN:Z:", "a GFA graph"},
	{"CLUSTAL ", "a Clustal alignment"},
	{"# STOCKHOLM", "a Stockholm alignment"},
	{"#NEXUS", "a NEXUS file"},
}

const (
	samKind = "a SAM file (samtools fastq converts it)"
	pirKind = "a PIR file"
	formats = "FASTA, FASTQ, GenBank, EMBL or BAM"
	bom     = "\ufeff"
)

// foreign refuses a file whose first bytes show it to be of another kind.
func foreign(head []byte) error {
	kind := textio.Foreign(head)
	for _, other := range &otherFormats {
		if bytes.HasPrefix(bytes.TrimLeftFunc(head, textio.IsSpace), []byte(other.opening)) {
			kind = other.kind
		}
	}
	if kind == "" {
		return nil
	}
	return fmt.Errorf("this is %s, not %s", kind, formats)
}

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
		if found := recordFormat(line); found != undecided {
			if err := cmp.Or(foreign(head[:len(head)-len(rest)]), foreign(line)); err != nil {
				return opening{}, err
			}
			return titled(opening{format: found, offset: offset, line: number}, above, numbers)
		}
		if len(line) > 0 && !isComment(line[0]) {
			above, numbers = append(above, line), append(numbers, number)
		}
	}
	if !final && len(above) <= maxTitleLines {
		return opening{}, nil
	}
	if err := foreign(head[:len(head)-len(rest)]); err != nil {
		return opening{}, err
	}
	if len(above) == 0 {
		return opening{format: empty}, nil
	}
	for i, line := range above {
		if !text && !couldBeSequence(line) {
			return opening{}, atLine(numbers[i], fmt.Errorf("this is not %s: there is no header, and %s is not a sequence", formats, textio.Quote(line)))
		}
	}
	start.title = above[0]
	return start, nil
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
