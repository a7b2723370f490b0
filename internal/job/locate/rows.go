package locate

import (
	"bytes"
	"fmt"
	"hash/crc32"
	"slices"
	"strconv"
	"unicode/utf8"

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
	notice func(string)
}

func newRowLayout(config Config) rowLayout {
	l := rowLayout{config.Format, make([][]byte, len(config.Patterns)), config.Notice}
	for i, p := range config.Patterns {
		l.names[i] = l.appendName(nil, p.Name)
	}
	return l
}

// longestBEDName is the specification's limit on the columns chrom and name, in bytes.
const longestBEDName = 255

// appendName cuts a name that is too long for BED. A checksum of the whole keeps
// names that start alike apart.
func (l rowLayout) appendName(dst, name []byte) []byte {
	start := len(dst)
	if dst = format.AppendName(dst, name); l.format != BED || len(dst)-start <= longestBEDName {
		return dst
	}
	l.notice("BED allows names of 255 bytes, so longer ones are cut and end in a checksum; --format tsv keeps them whole")
	mark := fmt.Sprintf("...%08x", crc32.ChecksumIEEE(name))
	end := start + longestBEDName - len(mark)
	for end > start && !utf8.RuneStart(dst[end]) {
		end--
	}
	if escape := bytes.LastIndexByte(dst[start:end], '\\'); escape >= 0 && start+escape > end-len(`\xNN`) {
		end = start + escape
	}
	return append(dst[:end], mark...)
}

func appendNumber(dst []byte, n int) []byte {
	return strconv.AppendInt(append(dst, '\t'), int64(n), 10)
}

func (l rowLayout) appendRow(dst []byte, record *seqio.Record, hit search.Hit) []byte {
	dst = l.appendName(dst, record.Name)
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
	matched := record.Seq[hit.Start:min(hit.End, len(record.Seq))]
	for size := hit.End - hit.Start; len(matched) < size; { // across the origin
		matched = slices.Concat(matched, record.Seq[:min(size-len(matched), len(record.Seq))])
	}
	if hit.Minus {
		var space [128]byte
		matched = strand.AppendReverseComplement(space[:0], matched)
	}
	return append(format.AppendName(dst, matched), '\n')
}
