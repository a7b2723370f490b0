//go:build !amd64

package scan

// These are never called: package simd offers AVX2 only on amd64.

const noAVX2 = "scan: AVX2 kernel on another architecture"

func encodeAVX2(_, _ *byte, _ int, _ *[32]byte) { panic(noAVX2) }

func sieveAVX2(_ *byte, _, _ int, _ *[16][16]byte, _ *[32]byte) (int, uint32) { panic(noAVX2) }

func nearAVX2(_ *byte, _ int, _ *[8]uint32, _ uint32, _ int32, _ *uint16, _ int) { panic(noAVX2) }
