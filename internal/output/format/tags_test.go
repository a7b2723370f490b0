package format

import (
	"strings"
	"testing"
)

func TestPackedTags(t *testing.T) {
	for text, want := range map[string]string{
		"":                  "",
		"\tXA:A:x\tXZ:Z:":   "XAAxXZZ\x00",
		"\tXH:H:1F":         "XHH1F\x00",
		"\tXI:i:-2":         "XIi\xfe\xff\xff\xff",
		"\tXI:i:4294967295": "XII\xff\xff\xff\xff",
		"\tXF:f:1.5":        "XFf\x00\x00\xc0\x3f",
		"\tML:B:C,200,10":   "MLBC\x02\x00\x00\x00\xc8\x0a",
		"\tXB:B:s,-1":       "XBBs\x01\x00\x00\x00\xff\xff",
		"\tXB:B:f":          "XBBf\x00\x00\x00\x00",
	} {
		equal(t, string(appendPackedTags(nil, []byte(text))), want)
	}
}

func TestCopiedTagsAreTheReadsOwn(t *testing.T) {
	run, r := clippedRead()
	run.CopyTags, run.ReadGroup = true, "@RG\tID:new"
	r.query.Description = []byte("\tNM:i:99\tts:i:10\tRG:Z:old\tBC:Z:AC\tXS:i:3\tBC:Z:GT\tcs:Z::4")
	for _, f := range []Format{SAM, PAF} {
		_, tags, _ := strings.Cut(document(t, f, run, r), "\tRG:Z:")
		equal(t, tags, "new\tts:i:10\tBC:Z:AC\n")
	}
}

func TestCSAndMOnTheMinusStrand(t *testing.T) {
	run, r := clippedRead()
	run.CS, run.NoEqx = true, true
	contains(t, document(t, SAM, run, r), "\t2S6M2I2D2M1S\t", "\tMD:Z:2G1N1^CC2\tAS:i:-3\tcs:Z::2*gc:3+aa-cc:2\n")
	contains(t, document(t, PAF, run, r), "\tcg:Z:6M2I2D2M\ttp:A:P\tcs:Z::2*gc:3+aa-cc:2\n")
}

func TestPartThatIsOnlyAGapIsNoRecord(t *testing.T) {
	s := sequences("ring", "ACGTTG", "read", "TG")
	run, r := dnaRun(Cross, s[:1]), read{s[1], []Result{placed(&s[0], 4, 0, "2=4D", -8)}}
	run.Circular = true
	for _, run.Pairs = range []Pairs{Cross, Streamed, Listed} {
		contains(t, document(t, SAM, run, r), "--circular\nread\t0\tring\t5\t255\t2=\t*\t0\t0\tTG\t*\tNM:i:0\tMD:Z:2\tAS:i:-8\n")
		equal(t, cut(document(t, SAM, run, r), 1), "0")
	}
	equal(t, cut(document(t, Blast6, run, r), 6, 7, 8, 9), "1,2,5,6")
	equal(t, cut(document(t, PAF, run, r), 2, 3, 7, 8), "0,2,4,6 2,2,0,4")
}

func TestBlastsNumbers(t *testing.T) {
	for evalue, want := range map[float64]string{9e-181: "0.0", 6.543e-45: "6.54e-45", 0.00123: "0.001", 0.456: "0.46", 4.56: "4.6", 45.6: "46"} {
		equal(t, string(appendBlastEValue(nil, evalue)), want)
	}
	for bits, want := range map[float64]string{55.84: "55.8", 159.9: "159", 123456: "1.235e+05"} {
		equal(t, string(appendBlastBits(nil, bits)), want)
	}
}
