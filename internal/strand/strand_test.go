package strand

import "testing"

func TestAppendReverseComplement(t *testing.T) {
	got := string(AppendReverseComplement([]byte(">"), []byte("ACGTUacgtuRYSWKMBDHVNbX*")))
	if want := ">*XvNBDHVKMWSRYaacgtAACGT"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
