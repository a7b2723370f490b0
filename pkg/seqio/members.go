package seqio

import (
	"errors"
	"fmt"
	"io"

	"github.com/galign/galign/internal/input/textio"
	"github.com/galign/galign/internal/input/unpack"
)

// nextMember moves to the first record of the next member that holds sequences.
// A file that is not an archive is its own only member.
func (r *Reader) nextMember() error {
	for r.format = undecided; r.format == undecided; {
		m, err := r.p.stream.Next()
		switch end := errors.Is(err, io.EOF); {
		case end && r.skipped && !r.found:
			return &Error{File: r.name, Err: fmt.Errorf("no member of the archive is %s", formats)}
		case end:
			return io.EOF
		case err != nil:
			return &Error{File: m.Name, Err: err}
		}
		r.p.member = m.Name
		r.p.cursor, r.p.circular = cursor{}, nil
		if err := r.enter(m); err != nil || r.p.failure() != nil {
			return r.explain(err, nil)
		}
	}
	return nil
}

// enter sets the format for a member, or leaves it undecided to skip the member.
func (r *Reader) enter(m unpack.Member) error {
	p := &r.p
	optional := m.Path != "" && !namedAsSequence(m.Path)
	o, err := p.findOpening(optional)
	readable := err == nil && o.format != empty
	switch {
	case p.failure() != nil && !readable:
		return p.failure()
	case m.Link:
		r.skip("it is a link")
		return nil
	case optional && readable && (o.format == samText || o.format == gff):
		// Beside them lies, as a rule, a FASTA or FASTQ of the same sequences.
		r.skip("SAM and GFF are read only outside archives")
		return nil
	case optional && (!readable || !holdsSequences(o, p.unread())):
		r.skip("it is not a sequence file")
		return nil
	case err != nil:
		return err
	}
	if r.found = true; o.hidden {
		p.notice(hiddenNotice)
	}
	if o.format == empty {
		return nil
	}
	r.format, p.pos, p.line, p.ahead = o.format, o.offset, o.line, p.lookAhead(o.format)
	p.err = nil // the stream will report its end again, after the records before it
	if o.title != nil && o.format != bare && p.opts.Notice != nil {
		p.opts.Notice(fmt.Sprintf("%s: skipped the text above the first record: %s", m.Name, textio.Quote(o.title)))
	}
	switch o.format {
	case bam:
		return p.readBAMHeader()
	case samText:
		p.readSAMHeader()
	case gff:
		return p.enterGFF()
	}
	return nil
}

func (r *Reader) skip(why string) {
	r.skipped = true
	if notice := r.p.opts.Notice; notice != nil {
		notice(r.p.member + ": skipped, as " + why)
	}
}

// findOpening reads just enough to tell the format, so that a pipe is not waited
// for. To judge whether a member holds sequences at all, it reads more.
func (p *parser) findOpening(judge bool) (opening, error) {
	// Past this size the head doubles between attempts, to keep the time linear.
	const sample = 4 << 10
	want := 1
	if judge {
		want = judgedSize
	}
	for more := true; ; {
		for more && len(p.buf) < want {
			more = p.extend()
		}
		full := len(p.buf) > maxPreamble
		o, err := detect(p.buf[:min(len(p.buf), maxPreamble)], !more || full, p.opts.Text)
		if full && o.format == empty {
			return o, errPreamble
		}
		if err != nil || o.format != undecided {
			return o, err
		}
		if want = len(p.buf) + 1; want > sample {
			want = min(2*want, maxPreamble+1)
		}
	}
}
