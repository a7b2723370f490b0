package hirschberg

import (
	"bytes"
	"slices"

	"github.com/galign/galign/internal/kernel"
	"github.com/galign/galign/internal/kernel/letters"
)

// margined is a reusable buffer for a sequence with the margins that kernels may read.
type margined []byte

// resize returns room for n codes.
func (b *margined) resize(n int, margin byte) []byte {
	*b = kernel.Grow(*b, n+2*kernel.Margin)
	after := (*[kernel.Margin]byte)((*b)[kernel.Margin+n:])
	if *after = targetMargin; margin == kernel.QueryMargin {
		*after = queryMargin
	}
	*(*[kernel.Margin]byte)(*b) = *after
	return (*b)[kernel.Margin:][:n]
}

var (
	targetMargin = [kernel.Margin]byte(bytes.Repeat([]byte{kernel.TargetMargin}, kernel.Margin))
	queryMargin  = [kernel.Margin]byte(bytes.Repeat([]byte{kernel.QueryMargin}, kernel.Margin))
)

// load encodes a pair into a.pair.
func (a *Aligner) load(target, query []byte) error {
	if max(len(target), len(query)) > MaxLength || int64(len(target))+int64(len(query)) > a.scoring.maxLetters {
		return ErrTooLong
	}
	pair := &a.pair
	pair.Target, pair.Query = a.target.resize(len(target), kernel.TargetMargin), a.query.resize(len(query), kernel.QueryMargin)
	highest := a.encode(target, query)
	if highest == letters.Invalid && !a.scoring.verbatim {
		if at := slices.Index(pair.Target, letters.Invalid); at >= 0 {
			return a.letterError(false, at, target[at])
		}
		at := slices.Index(pair.Query, letters.Invalid)
		return a.letterError(true, at, query[at])
	}
	if pair.Used, pair.Model = int(highest)+1, &a.scoring.full; pair.Used <= plainBases {
		pair.Model = &a.scoring.plain
	}
	return nil
}

// encode fills the pair's sequences and returns their highest code.
func (a *Aligner) encode(target, query []byte) byte {
	// Encoding a letter, mostly the first touch of its memory, is far quicker than a row of the matrix.
	const lettersPerRow = 16
	if min(len(target), len(query)) < lettersPerRow*a.forkRows || a.borrow(1) == 0 {
		return max(a.encoder.Encode(a.pair.Target, target), a.encoder.Encode(a.pair.Query, query))
	}
	var highest [2]byte
	codes, typed := [2][]byte{a.pair.Target, a.pair.Query}, [2][]byte{target, query}
	_ = a.together(1, func(part int) error { // which cannot fail
		highest[part] = a.encoder.Encode(codes[part], typed[part])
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
