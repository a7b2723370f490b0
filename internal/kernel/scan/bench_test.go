package scan

import (
	"math/rand/v2"
	"testing"

	"github.com/galign/galign/internal/kernel/simd"
)

// BenchmarkFilters times the loops whose prices package search weighs, on random DNA.
func BenchmarkFilters(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 2))
	text, pattern := randomCodes(rng, 1<<15, 4), randomCodes(rng, 200, 4)
	var class [256]uint8
	var matching [256][]uint8
	for code := range uint8(4) {
		class[code], matching[code] = code, []uint8{code}
	}
	for _, set := range simd.Available() {
		var codes Codes
		var space NearSpace
		var short, long Verifier
		codes.Encode(set, &identity, text)
		sieve, near := NewSieve([][]CodeSet{setsOf(pattern[:16])}), NewNear(setsOf(pattern[:20]), 2)
		short.Set(pattern[:40], &matching, 4, 3)
		long.Set(pattern, &matching, 4, 50)
		run := func(name string, loop func()) {
			b.Run(set.String()+"/"+name, func(b *testing.B) {
				b.SetBytes(int64(len(text)))
				for b.Loop() {
					loop()
				}
			})
		}
		run("encode", func() { codes.Encode(set, &identity, text) })
		run("sieve", func() { sieve.Append(set, nil, &codes) })
		run("near", func() { near.Groups(set, &space, &codes) })
		if set == simd.Portable {
			run("verifyShort", func() { short.Restart(); short.Append(nil, &class, text, 0, len(text)) })
			run("verifyLong", func() { long.Restart(); long.Append(nil, &class, text, 0, len(text)) })
		}
	}
}
