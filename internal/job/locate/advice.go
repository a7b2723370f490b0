package locate

import (
	"bytes"
	"fmt"
	"unicode/utf8"

	"github.com/galign/galign/internal/input/textio"
	"github.com/galign/galign/pkg/score"
)

const bytesNotice = "text is compared as bytes, so a character beyond ASCII counts as two to four in positions and edits"

// advise names the first pattern that will not be matched as it was probably meant.
func (r *run) advise() {
	for _, p := range r.Patterns {
		if advice := r.adviceOn(p); advice != "" {
			r.Notice(advice)
			return
		}
	}
}

func (r *run) adviceOn(p Pattern) string {
	switch alphabet := r.Options.Alphabet; {
	case alphabet == score.Text && !isASCII(p.Letters):
		return bytesNotice
	case alphabet != score.DNA || isPlainDNA(p.Letters):
	case !isCodes(string(p.Letters)):
		if r.GuessAlphabet {
			return p.describe() + " is not nucleotides, but the sequences look like DNA; --alphabet overrides that"
		}
	// A run of N is a search for gaps, and typed words such as "bananas" happen to be codes.
	case !r.Options.IUPAC && len(bytes.Trim(p.Letters, "Nn")) > 0 && isPlainDNA(r.Literal.Seq):
		return fmt.Sprintf("%s has the code %s, which matches only itself without --iupac",
			p.describe(), textio.Quote(bytes.TrimLeft(p.Letters, plainBases)[:1]))
	}
	return ""
}

const plainBases = "ACGTUacgtu"

func isPlainDNA(letters []byte) bool { return len(bytes.TrimLeft(letters, plainBases)) == 0 }

func isASCII(text []byte) bool {
	for _, b := range text {
		if b >= utf8.RuneSelf {
			return false
		}
	}
	return true
}
