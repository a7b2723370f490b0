package kernel

// sumAVX2 adds up n >= 32 signed bytes, each raised by 128.
//
//go:noescape
func sumAVX2(bytes *byte, n int) int64
