package seqio

import "github.com/galign/galign/internal/input/span"

// quickForms are the lines of a FASTA record, twice, and those of a FASTQ record.
var quickForms = [2][2]span.Form{
	{{Marker: '>', Body: *span.Letters}, {Marker: '>', Body: *span.Letters}},
	{{Marker: '@', Body: *span.Letters}, {Marker: '+', Body: *span.Graphic}},
}

const (
	// mostQuick records are read at once, and stay in the first cache.
	mostQuick = 128
	// longestQuick is the size from which reading a record alone adds next to nothing to its time.
	longestQuick = 4 << 10
	// quickMemory is shared by the batches that take the records in it.
	quickMemory = 64 << 10
)

// quickReading is the parser's memory for records of the commonest shape.
type quickReading struct {
	couplets [2 * mostQuick]span.Couplet
	// likely says that the last record was short and of that shape.
	likely  bool
	records []Record
	memory  *sharedMemory
	fields  arena // over memory
}

// readQuick reads FASTA or FASTQ records of the commonest shape: plain ASCII, the
// letters on one line, LF line ends, and all inside both the chunk and the block.
// It stops at any other, reads none while the census needs letters, and returns how many it read.
func (p *parser) readQuick(records []Record, a *arena, f format) int {
	if f != fasta && f != fastq || !p.seen.enough() {
		return 0
	}
	// Bytes are copied to the same offsets in dst, line ends and all.
	src, dst := p.buf[p.pos:], a.block[a.end:]
	src = src[:min(len(src), len(dst), p.headerLimit.size, p.letterLimit.size)]
	forms, each := &quickForms[0], 1
	if f == fastq {
		forms, each = &quickForms[1], 2
	}
	couplets := p.quick.couplets[:each*len(records)]
	couplets = couplets[:span.Couplets(dst, src, forms, couplets)]
	var n, start int
	for ; len(couplets) >= each; couplets, n = couplets[each:], n+1 {
		name, header, end := int(couplets[0].Word), int(couplets[0].Header), int(couplets[0].Body)
		if name == start+1 || header > name && (src[name+1] == ' ' || src[header-1] == ' ') {
			break
		}
		letters, qualities, description := dst[header+1:end:end], []byte(nil), []byte(nil)
		if f == fastq {
			plus, last := int(couplets[1].Header), int(couplets[1].Body)
			if qualities = dst[plus+1 : last : last]; plus != end+2 || len(qualities) != len(letters) {
				break
			}
			end = last
		} else if end+1 >= len(src) || src[end+1] != '>' || len(letters) < 2 || mayBePlaceholder(letters[1]) && isPlaceholder(letters) {
			break
		}
		if header > name {
			description = dst[name+1 : header : header]
		}
		r := &records[n]
		r.Name, r.Description, r.Seq, r.Qual = dst[start+1:name:name], description, letters, qualities
		r.Checksum, r.Unnamed, r.circular, r.tagged, start = 0, false, false, false, end+1
	}
	p.pos, p.line, p.count = p.pos+start, p.line+2*each*n, p.count+n
	a.end += start
	a.start, a.finished = a.end, a.finished+start
	return n
}

// parseAtHand parses ahead the short records of the commonest shape that come next in the chunk.
func (p *parser) parseAtHand(f format) {
	q := &p.quick
	if q.records == nil {
		q.records = make([]Record, mostQuick)
	}
	if len(q.fields.block)-q.fields.end < 2*longestQuick {
		q.memory.release()
		q.memory = newSharedMemory(quickMemory)
		q.fields = over(q.memory.bytes)
	}
	// What was copied past a record of another shape is wasted, so a few go first.
	const few = 8
	n := p.readQuick(q.records[:few], &q.fields, f)
	if n == few {
		n += p.readQuick(q.records[few:], &q.fields, f)
	}
	for i := 0; i < n && p.opts.Checksums; i++ {
		q.records[i].setChecksum(true)
	}
	p.parsed, p.lender = q.records[:n], q.memory
}
