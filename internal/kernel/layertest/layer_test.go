package layertest

import (
	"encoding/binary"
	"math/bits"
	"math/rand/v2"
	"testing"

	"github.com/galign/galign/internal/kernel/simd"
)

// lane is one lane of the inputs, which are three vectors 64 bytes apart.
type lane struct {
	in             *[192]byte
	i, size, count int
	a, b, c        int64
}

func signed(bytes []byte, size int) int64 {
	var word [8]byte
	copy(word[8-size:], bytes[:size])
	return int64(binary.LittleEndian.Uint64(word[:])) >> (64 - 8*size)
}

func (l lane) of(vector, i int) int64      { return signed(l.in[64*vector+i*l.size:], l.size) }
func (l lane) u(v int64) uint64            { return uint64(v) << (64 - 8*l.size) >> (64 - 8*l.size) }
func (l lane) clamp(v int64) int64         { return max(min(v, 1<<(8*l.size-1)-1), -1<<(8*l.size-1)) }
func (l lane) clampU(v uint64) int64       { return max(min(int64(v), 1<<(8*l.size)-1), 0) }
func (l lane) partOf(word uint64) int64    { return int64(word >> (8 * (l.i * l.size % 8))) }
func (l lane) greater() (lanes uint64)     { return l.where(func(a, b int64) bool { return a > b }) }
func (l lane) different() (lanes uint64)   { return l.where(func(a, b int64) bool { return a != b }) }
func pick(c bool, then, other int64) int64 { return map[bool]int64{true: then, false: other}[c] }

func (l lane) where(holds func(a, b int64) bool) (lanes uint64) {
	for i := range l.count {
		lanes |= uint64(pick(holds(l.of(0, i), l.of(1, i)), 1, 0)) << i
	}
	return lanes
}

// meanings is in the order of the generator's table. Sizes has a bit for each size of lane.
var meanings = []struct {
	name  string
	sizes int
	want  func(l lane) int64
}{
	{"add", 15, func(l lane) int64 { return l.a + l.b }},
	{"sub", 15, func(l lane) int64 { return l.a - l.b }},
	{"addSat", 3, func(l lane) int64 { return l.clamp(l.a + l.b) }},
	{"addSatU", 3, func(l lane) int64 { return l.clampU(l.u(l.a) + l.u(l.b)) }},
	{"subSat", 3, func(l lane) int64 { return l.clamp(l.a - l.b) }},
	{"subSatU", 3, func(l lane) int64 { return l.clampU(l.u(l.a) - l.u(l.b)) }},
	{"min", 15, func(l lane) int64 { return min(l.a, l.b) }},
	{"minU", 15, func(l lane) int64 { return int64(min(l.u(l.a), l.u(l.b))) }},
	{"max", 15, func(l lane) int64 { return max(l.a, l.b) }},
	{"maxU", 15, func(l lane) int64 { return int64(max(l.u(l.a), l.u(l.b))) }},
	{"logic", 8, func(l lane) int64 { return (l.a^l.b)&^l.c | l.c&^l.b }},
	{"shiftLeft", 15, func(l lane) int64 { return l.a << 4 }},
	{"highBytes", 2, func(l lane) int64 { return l.a >> 8 }},
	{"shiftRight", 15, func(l lane) int64 { return int64(l.u(l.a) >> 7) }},
	{"select", 15, func(l lane) int64 { return pick(l.a > l.b, l.a-l.c, l.b) }},
	{"masks", 15, func(l lane) int64 { return pick((l.a == l.b || l.a > l.c) && l.b <= max(l.c, l.a), 0, -1) }},
	{"widen", 15, func(l lane) int64 { return int64(l.in[1+l.i]) }},
	{"broadcast", 15, func(l lane) int64 { return l.of(0, 1) - 3 }},
	{"shiftOn", 15, func(l lane) int64 { return pick(l.i == 0, l.of(1, l.count-1), l.of(0, max(l.i-1, 0))) }},
	{"shiftIn", 15, func(l lane) int64 {
		return pick(l.i == l.count-2, l.of(1, 0), pick(l.i == l.count-1, l.of(0, 0), l.of(0, l.i+2)))
	}},
	{"reduce", 15, func(l lane) (sum int64) {
		for i := range l.count {
			sum += l.of(0, i)
		}
		return sum
	}},
	{"bits", 15, func(l lane) int64 { return l.partOf(l.greater()) }},
	{"any", 15, func(l lane) int64 { return pick(l.greater() != 0, 2, 0) + pick(l.different() == 0, 1, 0) }},
	{"first", 1, func(l lane) int64 { return int64(min(bits.TrailingZeros64(l.greater()), l.count)) }},
	{"firstMissing", 1, func(l lane) int64 { return pick(l.different() == 0, -1, int64(bits.TrailingZeros64(l.different()))) }},
	{"lookup", 1, func(l lane) int64 { return pick(l.b < 0, 0, l.of(0, int(l.b&15))) }},
	{"lookup32", 5, func(l lane) int64 { return pick(l.b < 0 && l.size == 1, 0, l.of(0, int(l.b)&(32/l.size-1))) }},
	{"alternate", 15, func(l lane) int64 { return l.of(l.i%2, l.i) }},
	{"zip", 15, func(l lane) int64 {
		perBlock := 16 / l.size
		from := l.i - l.i%perBlock + l.i%perBlock/2
		return l.of(l.i%2, from) - l.of(l.i%2, from+perBlock/2)
	}},
	{"gather", 8, func(l lane) int64 { return l.of(0, 2*l.i) - l.of(0, 3*l.i) }},
	{"scalars", 15, func(l lane) int64 {
		index := int(l.in[0] & 7)
		x, y := uint64(l.of(0, index)), l.u(signed(l.in[8*index+8:], l.size))
		return l.partOf(((x*y - y<<index) ^ x>>index | 1<<40) + uint64(bits.TrailingZeros64(y)))
	}},
}

// randomInputs favours the ends of ranges, and vectors that differ in a byte or not at all.
func randomInputs(random *rand.Rand) *[192]byte {
	var in [192]byte
	for i := range in {
		in[i] = []byte{0, 0x7F, 0x80, 0xFF, byte(random.Uint32()), byte(random.Uint32())}[random.IntN(6)]
	}
	if random.IntN(2) == 0 {
		copy(in[64:128], in[:])
		in[random.IntN(128)]++
	}
	return &in
}

func TestEveryOperationOnEverySet(t *testing.T) {
	for _, set := range simd.Available()[1:] {
		checkOperations(t, set, set.Size(), apply)
		if set == simd.AVX512 {
			checkOperations(t, set, set.Size()/2, applyHalf)
		}
	}
}

func checkOperations(t *testing.T, set simd.Set, vector int, apply func(simd.Set, int, *[64]byte, *[192]byte)) {
	random := rand.New(rand.NewPCG(1, 1))
	for number, m := range meanings {
		for size := 1; size <= 8; size *= 2 {
			for round := 0; round < 30 && m.sizes&size != 0; round++ {
				var out [64]byte
				l := lane{in: randomInputs(random), size: size, count: vector / size}
				apply(set, 16*number+size, &out, l.in)
				for l.i = range l.count {
					l.a, l.b, l.c = l.of(0, l.i), l.of(1, l.i), l.of(2, l.i)
					if got, want := l.u(signed(out[l.i*size:], size)), l.u(m.want(l)); got != want {
						t.Fatalf("%v %s, lane %d of %d: got %#x, want %#x\n%x", set, m.name, l.i, l.count, got, want, *l.in)
					}
				}
			}
		}
	}
}
