package variant

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"io"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Meta is the lines of a VCF's header that describe what [Cohort.WriteRecords] writes.
const Meta = `##INFO=<ID=AC,Number=A,Type=Integer,Description="Samples with each ALT allele">
##INFO=<ID=AN,Number=1,Type=Integer,Description="Samples with a genotype">
##FORMAT=<ID=GT,Number=1,Type=String,Description="Genotype">
`

// Cohort collects samples. It holds about two bytes for each variant of a sample, and
// never the table of all samples at all sites.
type Cohort struct {
	// starts has the place of each target on one line that holds them all, a letter apart.
	starts  []int64
	alleles map[string]*allele
	key     []byte
	known   []byte // for each sample, varints that lead from edge to edge of its known spans, then 0
	cursors []cursor
}

// allele is a variant with the samples that have it.
type allele struct {
	site
	alt      string
	count    int
	last     int    // of the carriers
	carriers []byte // as varint steps
}

// site is what the alleles of one record share.
type site struct {
	target, position int
	ref              string
	changed          Span // without the anchor, so empty for an insertion
}

// cursor is a sample's first unknown span that has not ended before the record at hand.
type cursor struct {
	start, end int64
	next       int // in Cohort.known
}

// NewCohort returns an empty cohort on targets of the given lengths.
func NewCohort(lengths []int) *Cohort {
	c := &Cohort{starts: make([]int64, len(lengths)+1), alleles: map[string]*allele{}}
	c.starts[0] = 1
	for i, length := range lengths {
		c.starts[i+1] = c.starts[i] + int64(length) + 1
	}
	return c
}

// AddUnplaced adds a sample that is unknown everywhere.
func (c *Cohort) AddUnplaced() {
	c.cursors, c.known = append(c.cursors, cursor{next: len(c.known)}), append(c.known, 0)
}

// Add adds a sample of one target. It is unknown on the others.
func (c *Cohort) Add(target int, s *Sample) {
	number := len(c.cursors)
	for _, v := range s.Variants {
		a := c.allele(target, v)
		a.carriers = binary.AppendUvarint(a.carriers, uint64(number-a.last))
		a.count, a.last = a.count+1, number
	}
	c.cursors = append(c.cursors, cursor{next: len(c.known)})
	edge, from := int64(0), c.starts[target]
	knownUpTo := func(to int64) {
		if from < to {
			c.known, edge = binary.AppendUvarint(binary.AppendUvarint(c.known, uint64(from-edge)), uint64(to-from)), to
		}
	}
	for _, span := range s.Unknown {
		knownUpTo(c.starts[target] + int64(span.Start))
		from = c.starts[target] + int64(span.End)
	}
	knownUpTo(c.starts[target+1] - 1)
	c.known = append(c.known, 0)
}

func (c *Cohort) allele(target int, v Variant) *allele {
	c.key = binary.AppendUvarint(c.key[:0], uint64(c.starts[target])+uint64(v.Position))
	c.key = append(append(append(c.key, v.Ref...), '>'), v.Alt...)
	a := c.alleles[string(c.key)]
	if a == nil {
		changed := Span{v.Position, v.Position + len(v.Ref)}
		if v.Ref[len(v.Ref)-1] == v.Alt[len(v.Alt)-1] {
			changed.End--
		} else if v.Ref[0] == v.Alt[0] {
			changed.Start++
		}
		key := string(c.key)
		alt := len(key) - len(v.Alt)
		a = &allele{site: site{target, v.Position, key[alt-1-len(v.Ref) : alt-1], changed}, alt: key[alt:]}
		c.alleles[key] = a
	}
	return a
}

// compare puts a substitution before the gaps that are anchored on it, and a long
// deletion before those that it covers: bcftools consensus applies them in this order.
func compare(a, b *allele) int {
	return cmp.Or(cmp.Compare(a.target, b.target), cmp.Compare(a.position, b.position),
		cmp.Compare(a.changed.Start, b.changed.Start), cmp.Compare(b.changed.End, a.changed.End),
		strings.Compare(a.ref, b.ref), strings.Compare(a.alt, b.alt))
}

// WriteRecords writes the sorted records, and uses up the cohort. name gives a target's CHROM.
func (c *Cohort) WriteRecords(w io.Writer, name func(target int) []byte) error {
	alleles := slices.SortedFunc(maps.Values(c.alleles), compare)
	for i := range c.cursors {
		c.cursors[i].end = c.step(&c.cursors[i], 0)
	}
	r := record{row: bytes.Repeat([]byte("\t0"), len(c.cursors))}
	for len(alleles) > 0 {
		n := 1
		for n < len(alleles) && alleles[n].site == alleles[0].site {
			n++
		}
		c.markUnknown(r.row, &alleles[0].site)
		if err := r.write(w, name(alleles[0].target), alleles[:n]); err != nil {
			return err
		}
		alleles = alleles[n:]
	}
	return nil
}

// step returns a sample's next edge after from.
func (c *Cohort) step(at *cursor, from int64) int64 {
	distance, size := binary.Uvarint(c.known[at.next:])
	if distance == 0 {
		return math.MaxInt64
	}
	at.next += size
	return from + int64(distance)
}

// markUnknown sets each genotype of row to '0', or to '.' if the sample cannot tell: it
// knows none of the letters that change, or not both neighbours of an insertion.
func (c *Cohort) markUnknown(row []byte, s *site) {
	start := c.starts[s.target]
	position, first, last := start+int64(s.position), start+int64(s.changed.Start), start+int64(s.changed.End)-1
	if s.changed.Start == s.changed.End { // the target's ends have one neighbour
		first, last = min(first, c.starts[s.target+1]-2), max(last, start)
	}
	for i := range c.cursors {
		at := &c.cursors[i]
		for at.end <= position {
			at.start = c.step(at, at.end)
			at.end = c.step(at, at.start)
		}
		genotype := byte('0')
		if at.start <= first && last < at.end {
			genotype = '.'
		}
		row[2*i+1] = genotype
	}
}

// record is the space in which a line is put together.
type record struct {
	row  []byte // a tab and a byte for each sample
	line []byte
	wide []int // the genotypes of more than one digit, by sample
}

// wideGenotype stands in record.row for a genotype that is in record.wide.
const wideGenotype = '+'

func (r *record) write(w io.Writer, chrom []byte, alleles []*allele) error {
	for i, a := range alleles {
		r.mark(a, i+1)
	}
	samples := len(r.row) / 2
	line := appendInt(append(append(r.line[:0], chrom...), '\t'), alleles[0].position+1)
	line = append(append(append(line, "\t.\t"...), alleles[0].ref...), '\t')
	for _, a := range alleles {
		line = append(append(line, a.alt...), ',')
	}
	line = append(line[:len(line)-1], "\t.\t.\tAC="...)
	for _, a := range alleles {
		line = append(appendInt(line, a.count), ',')
	}
	line = appendInt(append(line[:len(line)-1], ";AN="...), samples-bytes.Count(r.row, []byte{'.'}))
	line = append(line, "\tGT"...)
	from := 0
	for {
		n := bytes.IndexByte(r.row[from:], wideGenotype)
		if n < 0 {
			break
		}
		line, from = appendInt(append(line, r.row[from:from+n]...), r.wide[(from+n)/2]), from+n+1
	}
	r.line = append(append(line, r.row[from:]...), '\n')
	_, err := w.Write(r.line)
	return err
}

// mark gives a genotype to the carriers of an allele.
func (r *record) mark(a *allele, genotype int) {
	if genotype > 9 && r.wide == nil {
		r.wide = make([]int, len(r.row)/2)
	}
	for sample, rest := 0, a.carriers; len(rest) > 0; {
		distance, size := binary.Uvarint(rest)
		if sample, rest = sample+int(distance), rest[size:]; genotype > 9 {
			r.row[2*sample+1], r.wide[sample] = wideGenotype, genotype
		} else {
			r.row[2*sample+1] = '0' + byte(genotype)
		}
	}
}

func appendInt(dst []byte, n int) []byte { return strconv.AppendInt(dst, int64(n), 10) }
