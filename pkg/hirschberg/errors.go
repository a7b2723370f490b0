package hirschberg

import (
	"cmp"
	"errors"
	"fmt"
)

// MaxLength is the length of the longest sequence that can be aligned. A circular target may have half of it.
const MaxLength = 1<<31 - 1<<16

// ErrTooLong reports a sequence over [MaxLength], or a pair whose score could
// pass a million million points under the scheme.
var ErrTooLong = errors.New("the sequences are too long for this scoring")

// LetterError reports a letter that the scheme cannot score.
type LetterError struct {
	InQuery  bool // otherwise it is in the target
	Position int  // from 0
	Letter   byte
	lacking  string
}

// Error names the sequence, the letter, its position from 1 and what lacks it.
func (e *LetterError) Error() string {
	sequence := "target"
	if e.InQuery {
		sequence = "query"
	}
	return fmt.Sprintf("%s letter %q at position %d is not in %s", sequence, []byte{e.Letter}, e.Position+1, cmp.Or(e.lacking, "the scheme"))
}
