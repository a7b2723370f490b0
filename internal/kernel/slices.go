package kernel

import (
	"encoding/binary"
	"unsafe"

	"github.com/galign/galign/internal/pages"
)

// Grow returns buffer with length n and unspecified contents, reusing its memory if it can.
func Grow[T any](buffer []T, n int) []T {
	if n <= cap(buffer) {
		return buffer[:n]
	}
	return pages.Make[T](n, n+n/4)
}

// Reserve returns s with room for n more, at least doubling it if it must move. The small steps that append
// takes for a long slice touch five times its memory, and first touches are a good part of a long pair's serial time.
func Reserve[T any](s []T, n int) []T {
	if cap(s)-len(s) < n {
		return append(pages.Make[T](0, len(s)+max(n, len(s))), s...) // unlike slices.Grow, this leaves new pages untouched
	}
	return s
}

// Bytes returns the memory of values.
func Bytes[T Cell | byte](values []T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), len(values)*int(unsafe.Sizeof(T(0))))
}

// Fill sets every element of s to v.
func Fill[T Cell | byte](s []T, v T) {
	const byWords = 256
	bytes, element := Bytes(s), ^uint64(0)>>(64-8*unsafe.Sizeof(v))
	if len(bytes) < 8 {
		for i := range s {
			s[i] = v
		}
		return
	}
	word := uint64(v) & element * (^uint64(0) / element)
	for start := bytes[:min(len(bytes), byWords)]; len(start) >= 8; start = start[8:] {
		binary.NativeEndian.PutUint64(start, word)
	}
	binary.NativeEndian.PutUint64(bytes[len(bytes)-8:], word)
	for done := byWords; done < len(bytes); done *= 2 {
		copy(bytes[done:], bytes[:done])
	}
}

// Spread puts one row of each lane into a vector, the first lane last. Each lane has
// depth letters of the query, or QueryMargin past its end.
func Spread[T Cell | byte](vector []T, query []byte, row, depth int) {
	// Four lanes at a time while the query lasts: this is a good part of a narrow strip's time.
	for ; len(vector) >= 4 && row+3*depth < len(query); row += 4 * depth {
		four, rows := (*[4]T)(vector[len(vector)-4:]), query[row:]
		four[0], four[1], four[2], four[3] = T(rows[3*depth]), T(rows[2*depth]), T(rows[depth]), T(rows[0])
		vector = vector[:len(vector)-4]
	}
	for lane := len(vector) - 1; lane >= 0; row, lane = row+depth, lane-1 {
		letter := byte(QueryMargin)
		if row < len(query) {
			letter = query[row]
		}
		vector[lane] = T(letter)
	}
}
