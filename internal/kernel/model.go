package kernel

// Gap is a price line: k letters cost Open + k*Extend.
type Gap struct{ Open, Extend int64 }

// Model is a scoring in whole numbers, over letter codes from 0 to Letters-1.
type Model struct {
	Letters int
	// Table holds the substitution scores by target, then query code. If it is
	// nil, equal codes score Match and others Mismatch.
	Table           []int64
	Match, Mismatch int64
	// Alike, if set, says which codes count as a match, indexed like Table.
	Alike []bool
	// Binary says that alike letters score Match and all others Mismatch, which is less.
	Binary bool
	// Core, if set, is what Common returns for a model that is not uniform.
	Core *Model
	// Gaps has one line, or two of which the second opens dearer and extends cheaper.
	Gaps []Gap
	// Deletion and Insertion, if set, hold what each letter adds to the price of a gap.
	Deletion, Insertion []int64

	Best       int64 // the highest substitution score, or 0 if that is higher
	MinExtend  int64 // the least that one more letter adds to a gap
	MaxExtend  int64 // the most that it adds under the last gap line
	Open       int64 // the open penalty of the last gap line, which is the highest
	LongExtend int64 // the extend penalty of the last gap line
}

// Uniform reports whether the score depends on nothing but letters being equal.
// A diagonal step over equal letters is then always optimal.
func (m *Model) Uniform() bool { return m.Table == nil && m.Binary && m.Deletion == nil }

// Score returns the substitution score of two codes.
func (m *Model) Score(target, query byte) int64 {
	switch {
	case m.Table != nil:
		return m.Table[int(target)*m.Letters+int(query)]
	case target == query:
		return m.Match
	}
	return m.Mismatch
}

// Matches reports whether two codes count as a match.
func (m *Model) Matches(target, query byte) bool {
	return target == query || m.Alike != nil && m.Alike[int(target)*m.Letters+int(query)]
}

// GapCost returns the price of a gap of n letters, without the letters' own penalties.
func (m *Model) GapCost(n int) int64 {
	if n == 0 {
		return 0
	}
	first := m.Gaps[0]
	return min(first.Open+int64(n)*first.Extend, m.Open+int64(n)*m.LongExtend)
}

// DeletionCost returns the price of one gap against some target letters.
func (m *Model) DeletionCost(letters []byte) int64 {
	return m.GapCost(len(letters)) + ownPenalties(m.Deletion, letters)
}

// InsertionCost is DeletionCost for query letters.
func (m *Model) InsertionCost(letters []byte) int64 {
	return m.GapCost(len(letters)) + ownPenalties(m.Insertion, letters)
}

// DeletionSlope returns what deleting letters adds to an open gap of the last line.
func (m *Model) DeletionSlope(letters []byte) int64 {
	return int64(len(letters))*m.LongExtend + ownPenalties(m.Deletion, letters)
}

// InsertionSlope is DeletionSlope for query letters.
func (m *Model) InsertionSlope(letters []byte) int64 {
	return int64(len(letters))*m.LongExtend + ownPenalties(m.Insertion, letters)
}

func ownPenalties(own []int64, letters []byte) (total int64) {
	if own != nil {
		for _, letter := range letters {
			total += own[letter]
		}
	}
	return total
}

// Steepness returns how much more a letter costs under a gap line than under the last.
func (m *Model) Steepness(line int) int64 { return m.Gaps[line].Extend - m.LongExtend }

// Margin is the number of bytes that kernels may read on either side of a sequence.
const Margin = 64

// Codes that fill the margins, so that the two sequences never match there.
const (
	TargetMargin = 0xFE
	QueryMargin  = 0xFF
)

// Pair is two encoded sequences and the rules for aligning them.
type Pair struct {
	*Model
	Target, Query []byte
	// Used is one more than the highest code in either sequence.
	Used int
	// Which ends cost nothing to skip. Local sets all four.
	FreeTargetStart, FreeTargetEnd, FreeQueryStart, FreeQueryEnd, Local bool
}

// Global reports whether both sequences must be aligned whole.
func (p *Pair) Global() bool {
	return !p.FreeTargetStart && !p.FreeTargetEnd && !p.FreeQueryStart && !p.FreeQueryEnd
}

// MarginsDiffer reports whether the margin codes are unlike every letter of the pair.
func (p *Pair) MarginsDiffer() bool { return p.Used <= TargetMargin }

// GCD returns the greatest common divisor of two numbers of any sign.
func GCD(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return max(a, -a)
}
