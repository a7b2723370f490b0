package locate

import (
	"strconv"

	"github.com/galign/galign/internal/output/format"
	"github.com/galign/galign/internal/strand"
	"github.com/galign/galign/pkg/search"
	"github.com/galign/galign/pkg/seqio"
)

// Format is a way to write hits.
type Format uint8

// The formats. BED is the first six columns of TSV, without the header.
const (
	TSV Format = iota
	BED
)

func (f Format) header() string {
	if f == BED {
		return ""
	}
	return "target\tstart\tend\tpattern\tdistance\tstrand\tcigar\tmatched\n"
}

// rowLayout writes rows. Many goroutines may use one.
type rowLayout struct {
	format Format
	names  [][]byte // of the patterns, as columns
}

func newRowLayout(f Format, patterns []Pattern) rowLayout {
	l := rowLayout{f, make([][]byte, len(patterns))}
	for i, p := range patterns {
		l.names[i] = format.AppendName(nil, p.Name)
	}
	return l
}

func appendNumber(dst []byte, n int) []byte {
	return strconv.AppendInt(append(dst, '\t'), int64(n), 10)
}

func (l rowLayout) appendRow(dst []byte, record *seqio.Record, hit search.Hit) []byte {
	dst = format.AppendName(dst, record.Name)
	dst = appendNumber(appendNumber(dst, hit.Start), hit.End)
	dst = append(append(dst, '\t'), l.names[hit.Pattern]...)
	dst = append(appendNumber(dst, hit.Distance), '\t', '+')
	if hit.Minus {
		dst[len(dst)-1] = '-'
	}
	if l.format == BED {
		return append(dst, '\n')
	}
	dst = append(hit.Cigar.Append(append(dst, '\t')), '\t')
	matched := record.Seq[hit.Start:hit.End]
	if hit.Minus {
		var space [128]byte
		matched = strand.AppendReverseComplement(space[:0], matched)
	}
	return append(format.AppendName(dst, matched), '\n')
}
