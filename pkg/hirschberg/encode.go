package hirschberg

import (
	"slices"

	"github.com/galign/galign/internal/engine"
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
	if letters := len(target) + len(query); letters >= 2*a.setup.ForkLetters {
		if helpers := a.setup.Borrow(min(letters/a.setup.ForkLetters-1, mostEncoders-1)); helpers > 0 {
			return a.encodeTogether(target, query, helpers+1)
		}
	}
	return max(a.scoring.Encode(a.pair.Target, target), a.scoring.Encode(a.pair.Query, query))
}

// mostEncoders are as fast as memory.
const mostEncoders = 4

// encodeTogether gives each goroutine an equal share of the target and the query, put end to end.
func (a *Aligner) encodeTogether(target, query []byte, parts int) byte {
	var highest [mostEncoders]byte
	m, letters := len(target), len(target)+len(query)
	_ = a.setup.Together(parts-1, func(part int) error { // which cannot fail
		from, to := engine.Edge(letters, part, parts), engine.Edge(letters, part+1, parts)
		left, right, top, bottom := min(from, m), min(to, m), max(from-m, 0), max(to-m, 0)
		highest[part] = max(a.scoring.Encode(a.pair.Target[left:right], target[left:right]), a.scoring.Encode(a.pair.Query[top:bottom], query[top:bottom]))
		return nil
	})
	return slices.Max(highest[:])
}

func (a *Aligner) letterError(inQuery bool, at int, letter byte) error {
	params := a.scheme.Params()
	lacking := "the " + params.Alphabet.String() + " alphabet"
	if _, isLetter := params.Alphabet.Fold(letter); isLetter {
		lacking = "matrix " + params.Matrix.Name()
	}
	return &LetterError{InQuery: inQuery, Position: at, Letter: letter, lacking: lacking}
}
