// Package score describes what an alignment is worth: alphabets, substitution
// matrices, gap costs and presets. Its values are immutable and safe to share.
//
// Fill in [Params], or start from [Default] or [BuiltinPreset], and call [New].
// Higher is always better: edit distance scores minus the distance, LCS its length.
package score

// Measure is the quantity that an alignment optimises.
type Measure uint8

// The measures. All but Similarity have fixed prices.
const (
	Similarity  Measure = iota // the scores and penalties in Params
	Levenshtein                // minus the count of substitutions, insertions and deletions
	OSA                        // as Levenshtein, with swaps of neighbours that are not edited again
	Damerau                    // as Levenshtein, with unrestricted swaps of neighbours
	LCS                        // the length of the longest common subsequence
)

// Params are the settings from which [New] makes a [Scheme]. Numbers are taken
// as exact decimals of up to six places, and at most a million in size.
// None may be negative. With a Measure other than Similarity, only Alphabet,
// IUPAC and Missing may be set.
type Params struct {
	Measure  Measure
	Alphabet Alphabet
	// IUPAC makes nucleotide codes that share a base match, and I (inosine) match
	// any base. Without it, N equals only N.
	IUPAC bool
	// Missing makes N, or X in a protein, missing data: against any letter it scores
	// 0, and so is no edit. Against a gap it costs what other letters do. It goes
	// with Similarity and Levenshtein, but not with Text, and does not change which letters match.
	Missing bool

	// Match is the reward for equal letters and Mismatch the penalty for others.
	// They are not used if there is a Matrix.
	Match, Mismatch float64
	Matrix          *Matrix
	// Costs says that Matrix holds costs to minimise. Scores are their negatives.
	Costs bool
	// ZeroIfLacking makes a letter that a built-in matrix lacks score 0 against any
	// other, as in EMBOSS. Otherwise it scores as X or N.
	ZeroIfLacking bool

	// A gap of k letters costs GapOpen + k*GapExtend. If Matrix has a '-' row and
	// column, each letter's own value there takes the place of GapExtend.
	GapOpen, GapExtend float64
	// If either of these is not zero, a gap costs the cheaper of the price above
	// and GapOpen2 + k*GapExtend2.
	GapOpen2, GapExtend2 float64
}
