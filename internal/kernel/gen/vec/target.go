package vec

// Target is an instruction set.
type Target struct {
	Name    string // that of its constant in package simd
	Size    int    // of a vector, in bytes
	Vectors int    // the number of vector registers
	arch    string
	evex    bool // it has AVX-512's masks and ternary logic
}

// The targets. Kernels should ask for a property above, and not for one of these.
var (
	avx2   = &Target{"AVX2", 32, 16, "amd64", false}
	avx512 = &Target{"AVX512", 64, 32, "amd64", true}
	neon   = &Target{"NEON", 16, 32, "arm64", false}
	// avx512Half serves variants that ask for it.
	avx512Half = &Target{"AVX512", 32, 32, "amd64", true}

	targets = []*Target{avx2, avx512, neon}
)

// block is the bytes within which x86 shuffles are cheap.
const block = 16

// numbers lists the registers of a class that a kernel may use.
func (t *Target) numbers(c class) (numbers []int) {
	first, count := 0, t.Vectors
	switch {
	case c == mask:
		first, count = 1, 7 // K0 cannot guard an instruction
	case c == scalar && t == neon:
		count = 27 // the rest belong to the assembler and the runtime
	case c == scalar:
		count = len(x86Scalars)
	}
	for n := first; n < first+count; n++ {
		if c != scalar || n != 18 { // R18 is the platform's
			numbers = append(numbers, n)
		}
	}
	return numbers
}
