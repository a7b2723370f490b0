package seqio

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/galign/galign/internal/input/textio"
)

// The limits on one record. Reading stops as soon as one is passed.
const (
	maxLetters = 1<<31 - 1<<16 // what the aligner takes
	maxHeader  = 16 << 20      // merged headers of NCBI nr and tags of long reads reach megabytes
)

// limit is the greatest size of a field, and the error for passing it.
type limit struct {
	size        int
	field, unit string
}

func (l *limit) Error() string {
	return fmt.Sprintf("the %s is over the limit of %d %s", l.field, l.size, l.unit)
}

var errZeroByte = errors.New("a zero byte in the text: the file is binary or damaged")

// Error reports input that is malformed or could not be read.
type Error struct {
	File   string // with the path inside any archive, as in "a.zip:b.fa"
	Line   int    // from 1; 0 where there are no lines
	Record string // the name of the record, if known
	Err    error
}

// Error names the file, the line, the record and the cause.
func (e *Error) Error() string {
	text := e.File
	if e.Line > 0 {
		text += ": line " + strconv.Itoa(e.Line)
	}
	if e.Record != "" {
		text += ": record " + textio.Quote(e.Record)
	}
	return text + ": " + e.Err.Error()
}

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }

// atLine marks a cause that lies on an earlier line than the one being read.
func atLine(line int, err error) error { return &Error{Line: line, Err: err} }
