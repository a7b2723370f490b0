package format

import (
	"bytes"
	"encoding/binary"
	"slices"
	"unicode"
	"unicode/utf8"
)

const hexDigits = "0123456789abcdef"

func isPrintable(b byte) bool { return ' ' <= b && b <= '~' }

// allPrintable reports whether text is printable ASCII, a word at a time.
func allPrintable(text []byte) bool {
	if len(text) < 8 {
		return !slices.ContainsFunc(text, func(b byte) bool { return !isPrintable(b) })
	}
	var seen uint64
	for i := 0; i < len(text); i += 8 {
		seen |= unprintable(binary.LittleEndian.Uint64(text[min(i, len(text)-8):]))
	}
	return seen == 0
}

// unprintable is zero if all eight bytes are printable. A byte below ' ' borrows, and one above '~' carries, into its top bit.
func unprintable(w uint64) uint64 {
	const ones, tops = 0x0101010101010101, 0x8080808080808080
	return (w | (w + ones) | (w - ' '*ones)) & tops
}

func appendHex(dst []byte, b byte) []byte {
	return append(dst, '\\', 'x', hexDigits[b>>4], hexDigits[b&15])
}

// appendText appends a user's text, with \xNN for each byte that could end a column
// or a line, steer a terminal, or is not UTF-8.
func appendText(dst, text []byte) []byte {
	if allPrintable(text) {
		return append(dst, text...)
	}
	for len(text) > 0 {
		r, size := utf8.DecodeRune(text)
		if unicode.IsGraphic(r) && (r != utf8.RuneError || size > 1) {
			dst = append(dst, text[:size]...)
		} else {
			for _, b := range text[:size] {
				dst = appendHex(dst, b)
			}
		}
		text = text[size:]
	}
	return dst
}

// appendTSV is appendText for a tab-separated column. Many readers would take a
// leading quote to run on over tabs and lines.
func appendTSV(dst, text []byte) []byte {
	if len(text) > 0 && text[0] == '"' {
		dst, text = appendHex(dst, '"'), text[1:]
	} else if allPrintable(text) {
		return append(dst, text...)
	}
	return appendText(dst, text)
}

// AppendName appends a record's name as a column of tab-separated text, or for a
// terminal. It is never empty, and has \xNN in place of bytes that would do harm.
func AppendName(dst, name []byte) []byte {
	if len(name) == 0 {
		return append(dst, '*')
	}
	return appendTSV(dst, name)
}

// appendCSV appends a field of RFC 4180. An apostrophe keeps a spreadsheet from
// reading it as a formula, also where the locale splits fields at semicolons.
func appendCSV(dst, text []byte) []byte {
	if len(text) == 0 || !startsFormula(text) && !bytes.ContainsAny(text, "\",;") {
		return appendText(dst, text)
	}
	dst = append(dst, '"')
	for part := range bytes.SplitAfterSeq(text, []byte{';'}) {
		if startsFormula(part) {
			dst = append(dst, '\'')
		}
		for piece := range bytes.SplitAfterSeq(part, []byte{'"'}) {
			if dst = appendText(dst, piece); bytes.HasSuffix(piece, []byte{'"'}) {
				dst = append(dst, '"')
			}
		}
	}
	return append(dst, '"')
}

func startsFormula(text []byte) bool {
	for _, b := range text {
		if b != ' ' && b != '"' {
			return b == '=' || b == '+' || b == '-' || b == '@'
		}
	}
	return false
}

// appendJSON appends a JSON string. A byte that is not UTF-8 is read as Latin-1.
func appendJSON(dst, text []byte) []byte {
	dst = append(dst, '"')
	if allPrintable(text) && bytes.IndexByte(text, '"') < 0 && bytes.IndexByte(text, '\\') < 0 {
		return append(append(dst, text...), '"')
	}
	for len(text) > 0 {
		r, size := utf8.DecodeRune(text)
		switch {
		case r == '"' || r == '\\':
			dst = append(dst, '\\', text[0])
		case size == 1 && !isPrintable(text[0]):
			dst = appendUnicodeEscape(dst, rune(text[0]))
		case size > 1 && r <= 0xffff && !unicode.IsGraphic(r):
			dst = appendUnicodeEscape(dst, r)
		default:
			dst = append(dst, text[:size]...)
		}
		text = text[size:]
	}
	return append(dst, '"')
}

func appendUnicodeEscape(dst []byte, r rune) []byte {
	return append(dst, '\\', 'u', hexDigits[r>>12], hexDigits[r>>8&15], hexDigits[r>>4&15], hexDigits[r&15])
}
