package textio

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"iter"
	"strings"
)

// MaxLine is the length in bytes of the longest line that [Lines] takes.
const MaxLine = 1 << 20

// Line is a line of text in UTF-8, without its end.
type Line struct {
	Text   string
	Number int // from 1
}

// Lines yields the lines of a text file in any encoding, or ends with an error
// that starts with name. Files that are not plain text are refused.
func Lines(r io.Reader, name string) iter.Seq2[Line, error] {
	return func(yield func(Line, error) bool) {
		text, err := openText(r)
		if err != nil {
			yield(Line{}, fmt.Errorf("%s: %w", name, err))
			return
		}
		scanner := bufio.NewScanner(text)
		scanner.Buffer(nil, MaxLine+len("\r\n"))
		scanner.Split(scanLine)
		var decoded []byte
		n := 1
		// After a failed read the scanner would still give the line that was cut.
		for ; scanner.Scan() && scanner.Err() == nil; n++ {
			decoded = AppendUTF8(decoded[:0], scanner.Bytes())
			if !yield(Line{strings.TrimPrefix(string(decoded), "\ufeff"), n}, nil) {
				return
			}
		}
		if err = scanner.Err(); errors.Is(err, bufio.ErrTooLong) {
			err = fmt.Errorf("the line is over the limit of %d bytes", MaxLine)
		}
		if err != nil {
			yield(Line{}, fmt.Errorf("%s: line %d: %w", name, n, err))
		}
	}
}

func openText(r io.Reader) (io.Reader, error) {
	raw := bufio.NewReader(r)
	head, err := raw.Peek(4)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	text := bufio.NewReader(Narrow(raw, head))
	if head, err = text.Peek(512); err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if kind := Foreign(head); kind != "" {
		return nil, fmt.Errorf("this is %s, not a table in plain text: save it as CSV or with tabs", kind)
	}
	return text, nil
}

func scanLine(data []byte, atEOF bool) (advance int, token []byte, err error) {
	line, rest, ended := CutLine(data)
	halfCRLF := ended && len(rest) == 0 && data[len(data)-1] == '\r'
	if len(data) == 0 || !atEOF && (!ended || halfCRLF) {
		return 0, nil, nil
	}
	return len(data) - len(rest), line, nil
}
