package kernel

import (
	"encoding/binary"
	"unsafe"

	"github.com/galign/galign/internal/kernel/simd"
)

//go:generate go run -C gen ./sum ../sum

func sum[T Cell](values []T) int64 {
	if unsafe.Sizeof(T(0)) == 1 {
		return sumBytes(simd.Active(), Bytes(values))
	}
	var total int64
	for _, v := range values {
		total += int64(v)
	}
	return total
}

// sumBytes adds up signed bytes.
func sumBytes(set simd.Set, bytes []byte) (total int64) {
	if set = set.Fitting(len(bytes)); set != simd.Portable {
		return sumVectors(set, &bytes[0], len(bytes)) - 128*int64(len(bytes))
	}
	for ; len(bytes) >= 8; bytes = bytes[8:] {
		total += sumWord(bytes)
	}
	for _, b := range bytes {
		total += int64(int8(b))
	}
	return total
}

// sumWord adds up the first eight signed bytes.
func sumWord(bytes []byte) int64 {
	const signs, evens, fields = 0x8080808080808080, 0x00FF00FF00FF00FF, 0x0001000100010001
	word := binary.LittleEndian.Uint64(bytes) ^ signs
	return int64((word&evens+word>>8&evens)*fields>>48) - 8*128
}
