package strand

import "testing"

func TestAppendReverseComplement(t *testing.T) {
	got := string(AppendReverseComplement([]byte(">"), []byte("ACGTUacgtuRYSWKMBDHVNbX*")))
	if want := ">*XvNBDHVKMWSRYaacgtAACGT"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestIsNucleotides(t *testing.T) {
	for text, want := range map[string]bool{"": true, "ACGTUryswkmbdhvn": true, "hex": false, "ACXT": false, "AC GT": false, "A\xe1": false} {
		if IsNucleotides(text) != want {
			t.Errorf("%q: want %v", text, want)
		}
	}
}
