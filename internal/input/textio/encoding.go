// Package textio reads text as people and their programs save it: in several
// encodings, and with any line ends.
package textio

import (
	"bytes"
	"io"
	"strconv"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// wideEncoding returns the UTF-16 or UTF-32 form that head is in, or nil.
// Without a byte-order mark, two ASCII characters give UTF-16 away.
func wideEncoding(head []byte) encoding.Encoding {
	var h [4]byte
	whole := copy(h[:], head) == len(h)
	text := func(b byte) bool { return ' ' <= b && b <= '~' || '\t' <= b && b <= '\r' }
	switch {
	case whole && (h == [4]byte{0xff, 0xfe, 0, 0} || h == [4]byte{0, 0, 0xfe, 0xff}):
		return utf32.UTF32(utf32.BigEndian, utf32.UseBOM)
	case h[0] == 0xff && h[1] == 0xfe, whole && text(h[0]) && h[1] == 0 && text(h[2]) && h[3] == 0:
		return utf16.UTF16(utf16.LittleEndian, utf16.UseBOM)
	case h[0] == 0xfe && h[1] == 0xff, h[0] == 0 && text(h[1]) && h[2] == 0 && text(h[3]):
		return utf16.UTF16(utf16.BigEndian, utf16.UseBOM)
	}
	return nil
}

// IsWide reports whether a file whose first four bytes are in head needs [Narrow].
func IsWide(head []byte) bool { return wideEncoding(head) != nil }

// Narrow returns r as UTF-8 if it is UTF-16 or UTF-32, and otherwise unchanged.
// The first four bytes that r will give are in head.
func Narrow(r io.Reader, head []byte) io.Reader {
	if e := wideEncoding(head); e != nil {
		return e.NewDecoder().Reader(r)
	}
	return r
}

// DecodeRune is [utf8.DecodeRune], but reads a byte that is not UTF-8 as
// Windows-1252, which includes the printable part of Latin-1.
func DecodeRune(text []byte) (r rune, size int) {
	if r, size = utf8.DecodeRune(text); r == utf8.RuneError && size == 1 {
		r = charmap.Windows1252.DecodeByte(text[0])
	}
	return r, size
}

// AppendUTF8 appends text to dst as [DecodeRune] reads it.
func AppendUTF8(dst, text []byte) []byte {
	for len(text) > 0 {
		r, size := DecodeRune(text)
		dst, text = utf8.AppendRune(dst, r), text[size:]
	}
	return dst
}

// IsSpace reports whether r shows as nothing: white space of any kind, a
// zero-width space, or a byte-order mark, which joined files have in the middle.
func IsSpace(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' }

// CutLine splits text at its first LF, CRLF or CR, and reports whether it has one.
func CutLine(text []byte) (line, rest []byte, ended bool) {
	end := bytes.IndexAny(text, "\r\n")
	if end < 0 {
		return text, nil, false
	}
	rest = text[end+1:]
	if text[end] == '\r' && len(rest) > 0 && rest[0] == '\n' {
		rest = rest[1:]
	}
	return text[:end], rest, true
}

// Quote makes a piece of a file short and safe enough to print in a message.
func Quote[T string | []byte](text T) string {
	const longest = 80
	if len(text) > longest {
		return strconv.Quote(string(bytes.ToValidUTF8([]byte(text[:longest]), nil))) + "..."
	}
	return strconv.Quote(string(text))
}
