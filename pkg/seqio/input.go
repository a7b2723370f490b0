package seqio

import (
	"errors"
	"io"
	"unicode/utf8"

	"github.com/galign/galign/internal/input/span"
	"github.com/galign/galign/internal/input/textio"
	"github.com/galign/galign/internal/input/unpack"
)

// errWouldWait stops a record that is read impatiently at the end of the chunk.
var errWouldWait = errors.New("more input is needed")

// input is a place in the bytes of one member. To its callers every failure
// looks like the end of the file; the Reader then finds the real cause in err.
type input struct {
	cursor
	stream    *unpack.Stream
	impatient bool
	joined    []byte // backs buf when it spans chunks
}

// cursor is the part of input that starts afresh in each member.
type cursor struct {
	buf  []byte
	pos  int
	line int // from 1
	err  error

	ahead  *lookahead    // nil unless other goroutines parse too
	parsed []Record      // ahead, from before pos, and not yet delivered
	lender *sharedMemory // holds their fields
}

// nextChunk returns the member's next bytes, which are valid until the next call.
func (in *input) nextChunk() ([]byte, error) {
	if in.ahead != nil {
		return in.ahead.next()
	}
	return in.stream.Chunk()
}

// failure returns what stopped the input, unless that was its proper end.
func (in *input) failure() error {
	if in.err == io.EOF { //nolint:errorlint // only a bare EOF is a clean end
		return nil
	}
	return in.err
}

// fail ends the input with err.
func (in *input) fail(err error) {
	if in.failure() == nil {
		in.err = err
	}
	in.pos = len(in.buf)
}

// extend adds the next chunk to the unread bytes, and reports whether there was one.
func (in *input) extend() bool {
	if in.err == nil && in.impatient {
		in.err = errWouldWait
	}
	if in.err != nil {
		return false
	}
	in.joined = append(in.joined[:0], in.unread()...)
	var chunk []byte
	if chunk, in.err = in.nextChunk(); len(in.joined) > 0 {
		in.joined = append(in.joined, chunk...)
		chunk = in.joined
	}
	in.buf, in.pos = chunk, 0
	return in.err == nil
}

func (in *input) unread() []byte { return in.buf[in.pos:] }

// peek returns the next byte, or false at the end.
func (in *input) peek() (byte, bool) {
	if in.pos == len(in.buf) && !in.extend() {
		return 0, false
	}
	return in.buf[in.pos], true
}

// peekRune returns the next character and its size. There must be a next byte.
func (in *input) peekRune() (r rune, size int) {
	for more := true; more && !utf8.FullRune(in.unread()); {
		more = in.extend()
	}
	return textio.DecodeRune(in.unread())
}

func isLineEnd(b byte) bool { return b == '\n' || b == '\r' }

// endLine moves past the LF, CRLF or CR that comes next.
func (in *input) endLine() {
	in.pos++
	in.line++
	if in.buf[in.pos-1] == '\r' {
		if b, _ := in.peek(); b == '\n' {
			in.pos++
		}
	}
}

// skipLine moves to the start of the next line.
func (in *input) skipLine() {
	for b, ok := in.peek(); ok; b, ok = in.peek() {
		switch b {
		case '\n', '\r':
			in.endLine()
			return
		case 0:
			in.fail(errZeroByte)
		default:
			in.pos++
		}
	}
}

// skipSpaces returns the next byte of the line that shows, or its line end.
func (in *input) skipSpaces() (byte, bool) {
	for {
		b, ok := in.peek()
		if !ok || ' ' < b && b < utf8.RuneSelf || isLineEnd(b) {
			return b, ok
		}
		r, size := in.peekRune()
		if !textio.IsSpace(r) {
			return b, true
		}
		in.pos += size
	}
}

// peekLine returns the rest of the line, or its first most bytes, without moving.
func (in *input) peekLine(most int) []byte {
	for more := true; ; more = in.extend() {
		head := in.unread()
		if line, _, ended := textio.CutLine(head[:min(len(head), most)]); ended || len(line) == most || !more {
			return line
		}
	}
}

// copyRun adds bytes to dst's open field while they are in class. It returns the
// first that is not, without moving past it, or false at the end.
func (in *input) copyRun(dst *arena, class *span.Class, most *limit) (byte, bool) {
	for {
		n := span.Copy(dst.block[dst.end:], in.buf[in.pos:], class)
		dst.end += n
		in.pos += n
		if dst.length() > most.size {
			in.fail(most)
		}
		if in.pos < len(in.buf) && dst.end < len(dst.block) {
			return in.buf[in.pos], true
		}
		if b, ok := in.peek(); !ok || !class.Has(b) {
			return b, ok
		}
		if _, err := dst.room(); err != nil {
			in.fail(err)
		}
	}
}

// copyCleanLines adds whole lines that hold only letters to dst's open field,
// as far as the chunk and the block go. It is the path that most input takes.
func (in *input) copyCleanLines(dst *arena, most *limit) {
	written, read, lines := span.Lines(dst.block[dst.end:], in.buf[in.pos:])
	in.pos, dst.end, in.line = in.pos+read, dst.end+written, in.line+lines
	if dst.length() > most.size {
		in.fail(most)
	}
}

// startsWith reports whether b is next and at hand. Unlike peek, it is inlined.
func (in *input) startsWith(b byte) bool { return in.pos < len(in.buf) && in.buf[in.pos] == b }

// write adds text to dst's open field.
func (in *input) write(dst *arena, text []byte) {
	for len(text) > 0 {
		room, err := dst.room()
		if err != nil {
			in.fail(err)
			return
		}
		n := copy(room, text)
		dst.end, text = dst.end+n, text[n:]
	}
}

// finish closes dst's open field and returns it.
func (in *input) finish(dst *arena) []byte {
	if dst.parked.size > 0 {
		// Joining a field that has failed would fill memory for nothing.
		if in.failure() != nil {
			dst.abandon()
		} else if err := dst.unpark(); err != nil {
			in.fail(err)
		}
	}
	return dst.finish()
}

// keep moves the next byte to dst's open field.
func (in *input) keep(dst *arena) {
	in.pos++
	in.write(dst, in.buf[in.pos-1:in.pos])
}

// copyLine adds the rest of the line to dst's open field and moves to the next.
// It reports whether the line was all printable ASCII.
func (in *input) copyLine(dst *arena, most *limit) (simple bool) {
	for simple = true; ; simple = false {
		b, ok := in.copyRun(dst, span.Printable, most)
		switch {
		case !ok:
			return simple
		case isLineEnd(b):
			in.endLine()
			return simple
		case b == 0:
			in.fail(errZeroByte)
		default:
			in.keep(dst)
		}
	}
}

// take returns the next n bytes, valid until the next read, or false if the
// input ends first.
func (in *input) take(n int) ([]byte, bool) {
	for len(in.unread()) < n {
		if !in.extend() {
			return nil, false
		}
	}
	in.pos += n
	return in.buf[in.pos-n : in.pos], true
}

// skip moves on by n bytes, and reports whether there were that many.
func (in *input) skip(n int64) bool {
	for n > int64(len(in.unread())) {
		n -= int64(len(in.unread()))
		if in.pos = len(in.buf); !in.extend() {
			return false
		}
	}
	in.pos += int(n)
	return true
}
