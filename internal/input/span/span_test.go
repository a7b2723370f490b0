package span

import (
	"bytes"
	"fmt"
	"testing"

	"github.com/galign/galign/internal/kernel/simd"
)

var classes = map[*Class]func(b byte) bool{
	Letters:   func(b byte) bool { return 'A' <= b && b <= 'Z' || 'a' <= b && b <= 'z' },
	Graphic:   func(b byte) bool { return 33 <= b && b <= 126 },
	Printable: func(b byte) bool { return 32 <= b && b <= 126 },
}

func TestEveryByteAtEveryPlace(t *testing.T) {
	for _, set := range simd.Available() {
		for class, has := range classes {
			for _, size := range []int{1, 7, 8, 9, 15, 16, 17, 31, 32, 33, 63, 64, 65, 129} {
				for place := range size {
					src, dst := bytes.Repeat([]byte("AzZa"), size)[:size], make([]byte, size)
					for b := range 256 {
						src[place] = byte(b)
						want := place
						if has(byte(b)) {
							want = size
						}
						clear(dst)
						if got := copyWith(set, dst, src, class); got != want || !bytes.Equal(dst[:got], src[:got]) {
							t.Fatalf("%s, class %v, %q: copied %q, want %d bytes", set, *class, src, dst[:got], want)
						}
					}
				}
			}
		}
	}
}

func TestStaysInsideBothSlices(t *testing.T) {
	src := bytes.Repeat([]byte("A"), 128)
	for _, set := range simd.Available() {
		for room := range 100 {
			for size := range 100 {
				dst := make([]byte, 128)
				got := copyWith(set, dst[:room], src[:size], Letters)
				if want := min(room, size); got != want || bytes.Count(dst, []byte("A")) != want {
					t.Fatalf("%s, %d bytes into %d: returned %d and wrote %q", set, size, room, got, dst)
				}
			}
		}
	}
}

func BenchmarkCopy(b *testing.B) {
	for _, set := range simd.Available() {
		for _, size := range []int{60, 250, 10_000} {
			b.Run(fmt.Sprint(set, "/", size), func(b *testing.B) {
				src, dst := bytes.Repeat([]byte("A"), size+64), make([]byte, size+64)
				src[size] = '\n'
				b.SetBytes(int64(size))
				for b.Loop() {
					copyWith(set, dst, src, Letters)
				}
			})
		}
	}
}
