package format

import (
	"bufio"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
)

// A staged stream is stageMagic, a frame with the preamble as JSON, and then the
// format's records. A frame is a 32-bit size and that many bytes. Checkpoints and
// shard parts store these streams, so any change to them needs a new version.
const stageMagic = "galign staged 1\n"

const (
	frameStart = 4
	bufferSize = 64 << 10
)

var errDamaged = errors.New("the stored results are cut short or damaged")

// preamble is what Finish knows of the run.
type preamble struct {
	Format    Format `json:"format"`
	Command   string `json:"command"`
	Pairs     Pairs  `json:"pairs"`
	ScoreOnly bool   `json:"scoreOnly"`
	Penalty   string `json:"penalty"`
	// Names are those of the records of an all-against-all run, made safe as text.
	Names []string `json:"names"`
	// These are for SAM, and absent unless a flag asks for them.
	Circular   bool        `json:"circular,omitempty"`
	ReadGroups []ReadGroup `json:"readGroups,omitempty"`
}

func (l *Layout) preamble() *preamble {
	run := &l.run
	p := &preamble{Format: l.format, Command: run.Command(), Pairs: run.Pairs, ScoreOnly: run.ScoreOnly, Penalty: run.penaltyName()}
	if l.format.isSAM() {
		p.Circular, p.ReadGroups = run.Circular, run.readGroups()
	}
	if run.Pairs == All {
		for i := range run.Targets.Len() {
			p.Names = append(p.Names, string(appendText(nil, run.Targets.Name(i))))
		}
	}
	return p
}

func (p *preamble) encode() []byte {
	text, _ := json.Marshal(p) // strings and numbers cannot fail
	dst, frame := openFrame([]byte(stageMagic))
	return closeFrame(append(dst, text...), frame)
}

// Finish writes the document for the whole stream of a staged layout. The stream
// holds all that it needs, so the inputs are not read again. notice may be nil.
func Finish(f Format, dst io.Writer, stream *io.SectionReader, notice func(message string)) error {
	p, body, err := readPreamble(stream)
	if err != nil {
		return err
	}
	out := bufio.NewWriterSize(dst, bufferSize)
	switch {
	case p.Format != f:
		err = fmt.Errorf("the stored results are for %q, not %s", p.Format, f)
	case f == Phylip:
		err = finishPhylip(out, p, body, phylipBandCells, notice)
	case f == HTML:
		err = finishReport(out, p, body, reportLimits())
	case f.BestOnly():
		err = finishSamples(out, p, body, notice)
	default:
		err = finishSAM(out, p, body, notice)
	}
	if err != nil {
		return err
	}
	return out.Flush()
}

func readPreamble(stream *io.SectionReader) (*preamble, *io.SectionReader, error) {
	magic := make([]byte, len(stageMagic))
	if err := readAt(stream, magic, 0); err != nil {
		return nil, nil, err
	}
	if string(magic) != stageMagic {
		return nil, nil, errors.New("the stored results are not in a form that this version of galign knows")
	}
	frames := newFrameReader(after(stream, int64(len(magic))))
	text, err := frames.next()
	if err != nil {
		return nil, nil, err
	}
	var p preamble
	if json.Unmarshal(text, &p) != nil {
		return nil, nil, errDamaged
	}
	return &p, after(stream, stream.Size()-frames.left), nil
}

func after(s *io.SectionReader, offset int64) *io.SectionReader {
	return io.NewSectionReader(s, offset, s.Size()-offset)
}

func readAt(s *io.SectionReader, p []byte, offset int64) error {
	if n, err := s.ReadAt(p, offset); n < len(p) {
		return shortRead(err)
	}
	return nil
}

func shortRead(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return errDamaged
	}
	return err
}

// openFrame leaves room for a size, which closeFrame fills in. BAM records have the same form.
func openFrame(dst []byte) (_ []byte, frame int) { return append(dst, 0, 0, 0, 0), len(dst) }

func closeFrame(dst []byte, frame int) []byte {
	binary.LittleEndian.PutUint32(dst[frame:], uint32(len(dst)-frame-frameStart))
	return dst
}

type frameReader struct {
	src   *bufio.Reader
	left  int64
	size  [frameStart]byte
	frame []byte
}

func newFrameReader(s *io.SectionReader) *frameReader {
	return &frameReader{src: bufio.NewReaderSize(after(s, 0), bufferSize), left: s.Size()}
}

// next returns a frame's bytes, valid until the next call.
func (r *frameReader) next() ([]byte, error) {
	if _, err := io.ReadFull(r.src, r.size[:]); err != nil {
		return nil, shortRead(err)
	}
	size := int64(binary.LittleEndian.Uint32(r.size[:]))
	if r.left -= frameStart + size; r.left < 0 {
		return nil, errDamaged
	}
	r.frame = slices.Grow(r.frame[:0], int(size))[:size]
	_, err := io.ReadFull(r.src, r.frame)
	return r.frame, shortRead(err)
}

// eachFrame calls visit for each frame of body.
func eachFrame(body *io.SectionReader, visit func(*fields) error) error {
	var f fields
	for frames := newFrameReader(body); frames.left > 0; {
		frame, err := frames.next()
		if err != nil {
			return err
		}
		f = fields{rest: frame}
		if err := visit(&f); err != nil {
			return err
		}
	}
	return nil
}

func putInts(dst []byte, numbers ...int) []byte {
	for _, n := range numbers {
		dst = binary.AppendVarint(dst, int64(n))
	}
	return dst
}

func putBytes(dst, text []byte) []byte { return append(putInts(dst, len(text)), text...) }

// fields reads what putInts and putBytes wrote. The first error sticks.
type fields struct {
	rest []byte
	err  error
}

func (f *fields) int() int {
	n, size := binary.Varint(f.rest)
	if size <= 0 {
		f.err = errDamaged
		return 0
	}
	f.rest = f.rest[size:]
	return int(n)
}

func (f *fields) bytes() []byte {
	size := f.int()
	if size < 0 || size > len(f.rest) {
		f.err = errDamaged
		return nil
	}
	text := f.rest[:size]
	f.rest = f.rest[size:]
	return text
}
