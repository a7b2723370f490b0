package span

import "github.com/galign/galign/internal/kernel/simd"

//go:generate go run -C ../../kernel/gen ./span -out ../../input/span/copy_amd64.s

var vector = simd.Active() == simd.AVX2

// Copy copies bytes from src to dst while they are in c, and returns how many.
// It may overwrite the rest of dst. The slices must not overlap.
func Copy(dst, src []byte, c *Class) int {
	if n := min(len(dst), len(src)); vector && n >= 32 {
		return copyAVX2(&dst[0], &src[0], n, c)
	}
	return copyPortable(dst, src, c)
}

// copyAVX2 is Copy on n bytes. It needs n >= 32.
//
//go:noescape
func copyAVX2(dst, src *byte, n int, c *Class) int
