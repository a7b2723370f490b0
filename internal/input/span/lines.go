package span

import "github.com/galign/galign/internal/kernel/simd"

// Form is the shape of two lines: a printable header that starts with Marker, and a body. The generator knows its layout.
type Form struct {
	Marker byte
	Body   Class
}

// Couplet says where a header's first word, the header and the body end. The generator knows its layout.
type Couplet struct{ Word, Header, Body int32 }

// Couplets copies the leading lines of src that end in LF and have two forms in turn, to the same offsets in dst.
// It fills found as far as it can, and returns how far. It may leave lines that end within [simd.MaxSize] of the
// end of either slice, and overwrite the rest of dst. Offsets must fit 31 bits.
func Couplets(dst, src []byte, forms *[2]Form, found []Couplet) int {
	return coupletsWith(vectors, dst, src, forms, found)
}

func coupletsWith(set simd.Set, dst, src []byte, forms *[2]Form, found []Couplet) int {
	n := min(len(dst), len(src))
	if set != simd.Portable && n > 0 && len(found) > 0 {
		return len(found) - coupletVectors(set, &dst[0], &src[0], n, forms, &found[0], len(found))
	}
	at := 0
	pass := func(c *Class) (end int32, ended bool) {
		at += copyPortable(dst[at:], src[at:], c)
		return int32(at), at < n && src[at] == '\n'
	}
	for i := range found {
		c, form, ended := &found[i], &forms[i%2], false
		if at >= n || src[at] != form.Marker {
			return i
		}
		c.Word, _ = pass(Graphic)
		if c.Header, ended = pass(Printable); !ended {
			return i
		}
		at++
		if c.Body, ended = pass(&form.Body); !ended {
			return i
		}
		at++
	}
	return len(found)
}

// Lines joins in dst the leading lines of src that hold letters and nothing else, and end in LF or CRLF.
// It may overwrite the rest of dst.
func Lines(dst, src []byte) (written, read, lines int) { return linesWith(vectors, dst, src) }

func linesWith(set simd.Set, dst, src []byte) (written, read, lines int) {
	if set != simd.Portable && len(dst) > 0 && len(src) > 0 {
		written, read, lines = lineVectors(set, &dst[0], &src[0], len(dst), len(src))
	}
	for read < len(src) && Letters.Has(src[read]) {
		n := copyWith(set, dst[written:], src[read:], Letters)
		end := read + n
		if end < len(src) && src[end] == '\r' {
			end++
		}
		if end >= len(src) || src[end] != '\n' {
			break
		}
		written, read, lines = written+n, end+1, lines+1
	}
	return written, read, lines
}
