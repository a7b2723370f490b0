package seqio

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/galign/galign/internal/input/span"
)

// A tag is an optional field of SAM, such as RG:Z:run1. Its text is in section 1.5 of
// the specification, and its form in BAM in section 4.2.4.
const tagValueAt = len("RG:Z:")

// AppendTags appends the record's Description as valid optional fields of SAM, each
// after a tab. Fields that are tags already, as those of SAM and BAM or of samtools
// fastq -T, stay as they are, even if one repeats. Any other text becomes one last
// comment, CO:Z:, with '?' for each character that is not printable ASCII.
func (r *Record) AppendTags(dst []byte) []byte {
	between := []byte("\t")
	if !r.tagged && !bytes.Contains(r.Description, between) && areTags(r.Description) {
		between = []byte(" ")
	}
	var comment []byte
	for field := range bytes.SplitSeq(r.Description, between) {
		if isTag(field) && string(field[:tagValueAt]) != "CO:Z:" {
			dst = append(append(dst, '\t'), field...)
		} else if field = bytes.TrimPrefix(field, []byte("CO:Z:")); len(field) > 0 {
			comment = append(append(comment, ' '), field...)
		}
	}
	if len(comment) == 0 {
		return dst
	}
	dst = append(dst, "\tCO:Z:"...)
	for _, c := range string(comment[1:]) {
		if c < ' ' || c > '~' {
			c = '?'
		}
		dst = append(dst, byte(c))
	}
	return dst
}

// areTags reports whether text is tags with spaces between them.
func areTags(text []byte) bool {
	for word := range bytes.SplitSeq(text, []byte(" ")) {
		if !isTag(word) {
			return false
		}
	}
	return true
}

func isTag(field []byte) bool {
	if len(field) < tagValueAt || field[2] != ':' || field[4] != ':' ||
		!span.Letters.Has(field[0]) || !span.Letters.Has(field[1]) && !isDigit(field[1]) {
		return false
	}
	switch value := field[tagValueAt:]; field[3] {
	case 'A':
		return len(value) == 1 && span.Graphic.Has(value[0])
	case 'Z':
		return !bytes.ContainsFunc(value, func(c rune) bool { return c < ' ' || c > '~' })
	case 'H':
		return len(value)%2 == 0 && len(bytes.TrimLeft(value, "0123456789ABCDEF")) == 0
	case 'i':
		return fitsTag('i', value) || fitsTag('I', value)
	case 'f':
		return fitsTag('f', value)
	case 'B':
		return isTagArray(value)
	}
	return false
}

func isTagArray(value []byte) bool {
	kind, numbers, more := bytes.Cut(value, []byte(","))
	fits := len(kind) == 1 && tagNumberSize(kind[0]) > 0
	for fits && more {
		var number []byte
		number, numbers, more = bytes.Cut(numbers, []byte(","))
		fits = fitsTag(kind[0], number)
	}
	return fits
}

// fitsTag reports whether text is a number of one of BAM's types.
func fitsTag(kind byte, text []byte) bool {
	var err error
	switch bits := 8 * tagNumberSize(kind); kind {
	case 'f':
		_, err = strconv.ParseFloat(string(text), bits)
		return err == nil && len(bytes.TrimLeft(text, "0123456789+-.eE")) == 0
	case 'c', 's', 'i':
		_, err = strconv.ParseInt(string(text), 10, bits)
	default:
		_, err = strconv.ParseUint(string(text), 10, bits)
	}
	return err == nil
}

// tagNumberSize returns the bytes in a number of one of BAM's types, or 0 for another type.
func tagNumberSize(kind byte) int {
	switch kind {
	case 'c', 'C':
		return 1
	case 's', 'S':
		return 2
	case 'i', 'I', 'f':
		return 4
	}
	return 0
}

var errTagCut = errors.New("the tags are damaged: one is larger than its record")

// appendBAMTags appends tags as SAM text, with tabs between them.
func appendBAMTags(dst, packed []byte) (_ []byte, err error) {
	for first := true; len(packed) > 0 && err == nil; first = false {
		if len(packed) < 4 {
			return dst, errTagCut
		}
		if !first {
			dst = append(dst, '\t')
		}
		dst, packed, err = appendBAMValue(append(dst, packed[0], packed[1], ':'), packed[2], packed[3:])
	}
	return dst, err
}

// appendBAMValue appends a tag's type and value, and returns the bytes after them.
func appendBAMValue(dst []byte, kind byte, packed []byte) (_, rest []byte, _ error) {
	switch size := tagNumberSize(kind); {
	case kind == 'A':
		return append(dst, kind, ':', packed[0]), packed[1:], nil
	case kind == 'Z' || kind == 'H':
		text, rest, ended := bytes.Cut(packed, []byte{0})
		if !ended {
			return dst, nil, errTagCut
		}
		return append(append(dst, kind, ':'), text...), rest, nil
	case kind == 'B':
		return appendBAMArray(dst, packed)
	case size == 0:
		return dst, nil, fmt.Errorf("the tags are damaged: one has the type %q", kind)
	case size > len(packed):
		return dst, nil, errTagCut
	case kind == 'f':
		return appendBAMNumber(append(dst, "f:"...), kind, packed), packed[size:], nil
	default:
		return appendBAMNumber(append(dst, "i:"...), kind, packed), packed[size:], nil
	}
}

func appendBAMArray(dst, packed []byte) (_, rest []byte, _ error) {
	const numbersAt = 5
	kind, size := packed[0], tagNumberSize(packed[0])
	if len(packed) < numbersAt || size == 0 {
		return dst, nil, errTagCut
	}
	count, rest := int64(binary.LittleEndian.Uint32(packed[1:])), packed[numbersAt:]
	if count*int64(size) > int64(len(rest)) {
		return dst, nil, errTagCut
	}
	dst = append(dst, 'B', ':', kind)
	for range count {
		dst, rest = appendBAMNumber(append(dst, ','), kind, rest), rest[size:]
	}
	return dst, rest, nil
}

func appendBAMNumber(dst []byte, kind byte, packed []byte) []byte {
	le := binary.LittleEndian
	var n int64
	switch kind {
	case 'c':
		n = int64(int8(packed[0]))
	case 'C':
		n = int64(packed[0])
	case 's':
		n = int64(int16(le.Uint16(packed)))
	case 'S':
		n = int64(le.Uint16(packed))
	case 'i':
		n = int64(int32(le.Uint32(packed)))
	case 'I':
		n = int64(le.Uint32(packed))
	default:
		return strconv.AppendFloat(dst, float64(math.Float32frombits(le.Uint32(packed))), 'g', -1, 32)
	}
	return strconv.AppendInt(dst, n, 10)
}
