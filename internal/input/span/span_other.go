//go:build !amd64

package span

// Copy copies bytes from src to dst while they are in c, and returns how many.
// It may overwrite the rest of dst. The slices must not overlap.
func Copy(dst, src []byte, c *Class) int { return copyPortable(dst, src, c) }
