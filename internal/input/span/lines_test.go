package span

import (
	"bytes"
	"math/rand/v2"
	"regexp"
	"slices"
	"testing"

	"github.com/galign/galign/internal/kernel/simd"
	"github.com/galign/galign/internal/testkit/simulate"
)

// spoilt returns a start of some lines, in which one byte may be wrong, and guarded room for about as much.
func spoilt(random *rand.Rand, line func(i int) string) (src, dst, guard []byte) {
	for i := range 1 + random.IntN(12) {
		src = append(src, line(i)...)
	}
	if random.IntN(2) == 0 {
		src[random.IntN(len(src))] = simulate.Pick[byte](random, 0, '\t', '\n', '\r', ' ', '1', '@', '[', 0x7F, 0xC1)
	}
	src = src[:len(src)-random.IntN(2)*random.IntN(len(src))]
	room := max(len(src)+random.IntN(60)-40, 0)
	dst = make([]byte, room+simd.MaxSize)
	return src, dst[:room], dst[room:]
}

func someOf(random *rand.Rand, letters string) string {
	return string(simulate.Random(random, letters, max(simulate.Pick(random, 0, 16, 32, 64)+random.IntN(5)-2, 0)))
}

func TestCoupletsAreThoseOfAPattern(t *testing.T) {
	random, forms := rand.New(rand.NewPCG(1, 0)), &[2]Form{{'@', *Letters}, {'+', *Graphic}}
	patterns := [2]*regexp.Regexp{regexp.MustCompile(`^(@[!-~]*)([ -~]*)\n([A-Za-z]*)\n`), regexp.MustCompile(`^(\+[!-~]*)([ -~]*)\n([!-~]*)\n`)}
	for range 3000 {
		src, dst, guard := spoilt(random, func(i int) string {
			return "@+"[i%2:][:1] + someOf(random, simulate.Pick(random, "r!~", "r1 ")) + "\n" + someOf(random, []string{"AZaz", "!~@"}[i%2]) + "\n"
		})
		var want []Couplet
		n, most, sure := min(len(src), len(dst)), 1+random.IntN(12), 0
		for at := 0; len(want) < most; {
			m := patterns[len(want)%2].FindSubmatchIndex(src[at:n])
			if m == nil {
				break
			}
			if want, at = append(want, Couplet{int32(at + m[3]), int32(at + m[5]), int32(at + m[7])}), at+m[1]; at+simd.MaxSize <= n {
				sure++
			}
		}
		for _, set := range simd.Available() {
			clear(dst)
			got := make([]Couplet, most)
			got = got[:coupletsWith(set, dst, src, forms, got)]
			if len(got) < sure || len(got) > len(want) || !slices.Equal(got, want[:len(got)]) || slices.Max(guard) > 0 {
				t.Fatalf("%v, %q into %d bytes: got %v, want %v", set, src, len(dst), got, want)
			}
			start := int32(0)
			for _, c := range got {
				if !bytes.Equal(dst[start:c.Header], src[start:c.Header]) || !bytes.Equal(dst[c.Header+1:c.Body], src[c.Header+1:c.Body]) {
					t.Fatalf("%v: %q was copied as %q", set, src, dst)
				}
				start = c.Body + 1
			}
		}
	}
}

func TestLinesAreThoseOfAPattern(t *testing.T) {
	random, pattern := rand.New(rand.NewPCG(2, 0)), regexp.MustCompile(`^([A-Za-z]+)\r?\n`)
	for range 3000 {
		src, dst, guard := spoilt(random, func(int) string { return "A" + someOf(random, "AZaz") + simulate.Pick(random, "\n", "\r\n") })
		var want []byte
		var wantRead, wantLines int
		for m := pattern.FindSubmatch(src); m != nil && len(want)+len(m[1]) <= len(dst); m = pattern.FindSubmatch(src[wantRead:]) {
			want, wantRead, wantLines = append(want, m[1]...), wantRead+len(m[0]), wantLines+1
		}
		for _, set := range simd.Available() {
			clear(dst)
			written, read, lines := linesWith(set, dst, src)
			if !bytes.Equal(dst[:written], want) || read != wantRead || lines != wantLines || slices.Max(guard) > 0 {
				t.Fatalf("%v, %q into %d bytes: %d lines of %d bytes give %q", set, src, len(dst), lines, read, dst[:written])
			}
		}
	}
}
