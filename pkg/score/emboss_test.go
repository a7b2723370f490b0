//go:build integration

package score

import (
	"os"
	"strings"
	"testing"
)

// EMBOSS ships NCBI's matrices as files, so this checks the built-in tables and
// the file reader against each other.
func TestBuiltinMatricesEqualEMBOSS(t *testing.T) {
	for _, name := range MatrixNames() {
		if name == "BLOSUM100" || strings.HasPrefix(name, blastPrefix) { // EMBOSS lacks them
			continue
		}
		text, err := os.ReadFile("/usr/share/EMBOSS/data/E" + name)
		if err != nil {
			t.Fatal(err)
		}
		m := builtin(t, name)
		ours := mustNew(t, Params{Alphabet: Text, Matrix: m})
		theirs := mustNew(t, Params{Alphabet: Text, Matrix: mustRead(t, string(text))})
		for _, x := range []byte(m.letters) {
			for _, y := range []byte(m.letters) {
				if got, want := ours.Substitution(x, y), theirs.Substitution(x, y); got != want {
					t.Errorf("%s, %c against %c: got %v, want %v", name, x, y, got, want)
				}
			}
		}
	}
}
