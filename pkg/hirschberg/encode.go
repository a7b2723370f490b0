package hirschberg

import (
	"slices"

	"github.com/galign/galign/internal/engine/bound"
	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/letters"
)

// load encodes a pair into a.pair.
func (a *Aligner) load(target, query []byte) error {
	if max(len(target), len(query)) > MaxLength {
		return ErrTooLong
	}
	pair := &a.pair
	pair.Target, pair.Query = a.target.Resize(len(target), kernel.TargetMargin), a.query.Resize(len(query), kernel.QueryMargin)
	highest := a.encode(target, query)
	if a.scoring.Refuses(highest) {
		if at := slices.Index(pair.Target, letters.Invalid); at >= 0 {
			return a.letterError(false, at, target[at])
		}
		at := slices.Index(pair.Query, letters.Invalid)
		return a.letterError(true, at, query[at])
	}
	pair.Used = int(highest) + 1
	if pair.Model = a.scoring.Model(pair.Used); !a.scoring.Fits(len(target)+len(query)) && !a.scoresFit(pair) {
		return ErrTooLong
	}
	return nil
}

// scoresFit takes a closer look at a long pair with large prices. Letters
// that are skipped for free count for nothing, and sums run over one window at most.
func (a *Aligner) scoresFit(pair *kernel.Pair) bool {
	n, m := len(pair.Query), len(pair.Target)
	if !a.scoring.FitsInUnits(n) || !pair.FreeTargetStart && !a.scoring.FitsInUnits(n+m) {
		return false
	}
	lowest := bound.Lowest(pair)
	window := min(bound.WindowSize(&a.setup, bound.LongestSpan(pair, lowest)), m)
	return a.scoring.FitsInUnits(n+window) && a.scoring.Holds(lowest) && a.scoring.Holds(pair.Best*int64(min(n, m)))
}

// encode fills the pair's sequences and returns their highest code.
func (a *Aligner) encode(target, query []byte) byte {
	if min(len(target), len(query)) < a.setup.ForkLetters || a.setup.Borrow(1) == 0 {
		return max(a.scoring.Encode(a.pair.Target, target), a.scoring.Encode(a.pair.Query, query))
	}
	var highest [2]byte
	codes, typed := [2][]byte{a.pair.Target, a.pair.Query}, [2][]byte{target, query}
	_ = a.setup.Together(1, func(part int) error { // which cannot fail
		highest[part] = a.scoring.Encode(codes[part], typed[part])
		return nil
	})
	return max(highest[0], highest[1])
}

func (a *Aligner) letterError(inQuery bool, at int, letter byte) error {
	params := a.scheme.Params()
	lacking := "the " + params.Alphabet.String() + " alphabet"
	if _, isLetter := params.Alphabet.Fold(letter); isLetter {
		lacking = "matrix " + params.Matrix.Name()
	}
	return &LetterError{InQuery: inQuery, Position: at, Letter: letter, lacking: lacking}
}
