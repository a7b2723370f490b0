package seqio

import (
	"slices"
	"strings"
	"testing"
)

func tabbed(lines ...string) string {
	return strings.ReplaceAll(strings.Join(lines, "\n"), " ", "\t") + "\n"
}

const everyTag = "RG:Z:x XA:A:! Xc:i:-3 XC:i:200 Xs:i:-300 XS:i:60000 Xi:i:-70000 XI:i:4000000000 Xf:f:0.1 ML:B:C,200,10 XB:B:f,-1.5"

func TestSAMIsReadAsBAMIs(t *testing.T) {
	long := strings.Repeat("ACGTT", 100_000)
	for _, c := range []struct {
		records []string
		want    string
		notices []string
	}{
		{[]string{"a 4 * 0 0 * * 0 0 ACGTN !I5~# " + everyTag, "b 4 * 0 0 * * 0 0 AC *"}, "a||ACGTN|!I5~#;b||AC|;", nil},
		{[]string{"p 77 * 0 0 * * 0 0 A I", "p 141 * 0 0 * * 0 0 C @"}, "p/1||A|I;p/2||C|@;", nil},
		{[]string{"l 4 * 0 0 * * 0 0 " + long + " " + long}, "l||" + long + "|" + long + ";", nil},
		{[]string{"* 4 * 0 0 * * 0 0 * *"}, "unnamed_1|||;", []string{"without a name", "without a sequence"}},
		{[]string{"r 16 ref 1 60 1S4M * 0 0 AACRB 12345"}, "r||VYGTT|54321;", []string{"is aligned"}},
		{[]string{"r 0 ref 1 60 2M3H * 0 0 AC 12"}, "r||AC|12;", []string{"is aligned", "hard-clipped"}},
		{[]string{"r 0 ref 1 60 3H2M * 0 0 AC 12"}, "r||AC|12;", []string{"is aligned", "hard-clipped"}},
		{[]string{"r 0 ref 1 60 2M * 0 0 * *"}, "r|||;", []string{"is aligned", "without a sequence"}},
		{[]string{"r 2048 ref 1 60 3H2M * 0 0 AC 12"}, "", []string{"supplementary"}},
	} {
		text := tabbed(c.records...)
		whole := tabbed("@HD VN:1.6", "@SQ SN:ref LN:100") + text
		checkReadings(t, false, []reading{
			{"BAM", bamOf(c.records...), c.want, c.notices},
			{"SAM", whole, c.want, c.notices},
			{"no header", text, c.want, c.notices},
			{"CRLF and no last line end", strings.ReplaceAll(strings.TrimSpace(whole), "\n", "\r\n"), c.want, c.notices},
		})
	}
}

func TestSAM(t *testing.T) {
	header := tabbed("@CO remark")
	one := header + tabbed("é 4 * 0 0 * * 0 0 ac II")
	checkReadings(t, false, []reading{{"no reads", header, "", nil}, {"joined", one + "\n" + bom + one, "é||ac|II;é||ac|II;", nil}})
	checkRefusals(t, []refusal{
		{header + tabbed("a 4 * 0"), "in: line 2: a SAM record needs 11 columns"},
		{header + tabbed("a 4 * 0 0 * * 0 0 AC"), `in: line 2: record "a": a SAM record needs 11 columns`},
		{header + tabbed("a 4 * 0 0 * * 0 0 AC I"), `in: line 2: record "a": there are 1 qualities for 2 letters`},
		{header + tabbed("a 4 * 0 0 * * 0 0 A= II"), `in: line 2: record "a": bases are stored as '='`},
		{header + tabbed("a 4 * 0 0 * * 0 0 A1 II"), `in: line 2: record "a": '1' at position 2`},
		{header + tabbed("a u * 0 0 * * 0 0 A I"), `in: line 2: the flags of a SAM record must be a number, not "u"`},
	})
}

func TestTagsAndReadGroups(t *testing.T) {
	groups := []string{"@RG ID:x SM:s1", "@RG ID:y"}
	lines := append(slices.Clone(groups), "a 4 * 0 0 * * 0 0 AC II "+everyTag, "b 4 * 0 0 * * 0 0 G I")
	for _, data := range []string{bamOf(lines...), tabbed(lines...)} {
		r := NewReader(dribble{strings.NewReader(data), 7}, "in", Options{Tags: true, Checksums: true})
		if got := must(r.ReadGroups()); tabbed(got...) != tabbed(groups...) {
			t.Errorf("got %q", got)
		}
		with, without := must(r.ReadAll()), must(NewReader(strings.NewReader(data), "in", Options{Checksums: true}).ReadAll())
		want := strings.ReplaceAll(everyTag, " ", "\t")
		if show(with...) != "a|"+want+"|AC|II;b||G|I;" || string(with[0].AppendTags(nil)) != "\t"+want {
			t.Errorf("got %s", show(with...))
		}
		if len(without[0].Description) > 0 || with[0].Checksum != without[0].Checksum {
			t.Errorf("without tags, got %+v", without[0])
		}
	}
}

func TestCutTagsAreRefused(t *testing.T) {
	for _, whole := range []string{"XAA!", "XZZtext\x00", "Xii\x01\x02\x03\x04", "XBBS\x02\x00\x00\x00\x01\x00\x02\x00"} {
		for n := 1; n <= len(whole); n++ {
			if _, err := appendBAMTags(nil, []byte(whole[:n])); (err == nil) != (n == len(whole)) {
				t.Errorf("%q: got %v", whole[:n], err)
			}
		}
	}
}

func TestDescriptionsBecomeValidTags(t *testing.T) {
	for description, want := range map[string]string{
		"":                             "",
		"BC:Z:AC RG:Z:x":               "|BC:Z:AC|RG:Z:x",
		"XX:Z:two words":               "|XX:Z:two words",
		"1:N:0:ACGT":                   "|CO:Z:1:N:0:ACGT",
		"run=é\tML:B:C,1\tCO:Z:x":      "|ML:B:C,1|CO:Z:run=? x",
		"ML:B:C,256\tNM:i:x\tXf:f:NaN": "|CO:Z:ML:B:C,256 NM:i:x Xf:f:NaN",
	} {
		r := Record{Description: []byte(description)}
		if got := strings.ReplaceAll(string(r.AppendTags(nil)), "\t", "|"); got != want {
			t.Errorf("%q: got %q, want %q", description, got, want)
		}
	}
}

func TestReverseComplement(t *testing.T) {
	if got := string(AppendReverseComplement([]byte("x"), []byte("AacRUn*"))); got != "x*nAYgtT" {
		t.Errorf("got %s", got)
	}
}
