package seqio

import (
	"bytes"
	"compress/gzip"
	"io"
	"strings"
	"testing"

	htsbam "github.com/biogo/hts/bam"
	"github.com/biogo/hts/sam"
)

// bamOf converts SAM records, and any header lines above them, with an independent writer.
func bamOf(records ...string) string {
	text := "@HD\tVN:1.6\n@SQ\tSN:ref\tLN:100\n" + strings.ReplaceAll(strings.Join(records, "\n"), " ", "\t") + "\n"
	r := must(sam.NewReader(strings.NewReader(text)))
	var b bytes.Buffer
	w := must(htsbam.NewWriter(&b, r.Header(), 1))
	for _, line := range records {
		if line[0] != '@' {
			check(w.Write(must(r.Read())))
		}
	}
	check(w.Close())
	return b.String()
}

func gunzip(data string) string {
	return string(must(io.ReadAll(must(gzip.NewReader(strings.NewReader(data))))))
}

var oneRead = bamOf("a 4 * 0 0 * * 0 0 ACGTN !I5~# RG:Z:x")

func bamReadings() []reading {
	long, qualities := strings.Repeat("ACGTT", 1001), strings.Repeat("I5I#!", 1001)
	return []reading{
		{"unaligned", oneRead, "a||ACGTN|!I5~#;", nil},
		{"uncompressed", gunzip(oneRead), "a||ACGTN|!I5~#;", nil},
		{"no reads", bamOf(), "", nil},
		{"no qualities or bases", bamOf("a 4 * 0 0 * * 0 0 AC *", "b 4 * 0 0 * * 0 0 * *"), "a||AC|;b|||;", []string{"without a sequence"}},
		{"paired", bamOf("p 77 * 0 0 * * 0 0 A I", "p 141 * 0 0 * * 0 0 C I"), "p/1||A|I;p/2||C|I;", nil},
		{"nameless", bamOf("* 4 * 0 0 * * 0 0 A I"), "unnamed_1||A|I;", []string{"without a name"}},
		{"long", bamOf("l 4 * 0 0 * * 0 0 " + long + " " + qualities), "l||" + long + "|" + qualities + ";", nil},
		{"aligned", bamOf("r 16 ref 1 60 5M * 0 0 AACRB 12345", "r 256 ref 9 0 2M * 0 0 AA II", "r 2048 ref 9 0 2M * 0 0 AA II"),
			"r||VYGTT|54321;", []string{"is aligned", "secondary and supplementary"}},
	}
}

func TestBAM(t *testing.T) {
	checkReadings(t, false, bamReadings())
	raw, start := gunzip(oneRead), len(gunzip(bamOf()))
	sized := func(whole, letters string) string {
		return raw[:start] + whole + raw[start+4:start+20] + letters + raw[start+24:]
	}
	checkRefusals(t, []refusal{
		{bamOf("r 0 ref 1 60 2M * 0 0 A= II"), `in: record "r": bases are stored as '='`},
		{sized(raw[start:start+4], "\xff\x00\x00\x00"), "in: BAM record 1 is damaged"},
		{sized("\xff\xff\xff\xff", "\x00\x00\x00\x90"), `in: record "a": the sequence is over the limit`},
		{sized("\xff\xff\xff\xff", "\x00\x00\x00\x70"), `in: record "a": the BAM data is truncated`},
	})
	for n := len(bamMagic); n < len(raw); n++ {
		if got := read(t, raw[:n], false); n != start && !strings.Contains(got.err, "truncated") {
			t.Errorf("cut to %d of %d bytes: got %q", n, len(raw), got)
		}
	}
}
