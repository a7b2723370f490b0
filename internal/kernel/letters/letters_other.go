//go:build !amd64

package letters

var (
	encodeAVX2    func(dst, src *byte, n int, table *[32]byte) byte
	translateAVX2 func(dst, src *byte, n int, table *[32]byte)
)
