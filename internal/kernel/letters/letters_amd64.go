package letters

// Both need n >= 32.

//go:noescape
func encodeAVX2(dst, src *byte, n int, table *[32]byte) byte

//go:noescape
func translateAVX2(dst, src *byte, n int, table *[32]byte)
