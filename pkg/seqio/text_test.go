package seqio

import (
	"encoding/binary"
	"strings"
	"testing"
	"unicode/utf16"
)

const (
	cleanFASTA  = ">a first one\nACGTAC\nGT\n>b\nggcc\n"
	wantFASTA   = "a|first one|ACGTACGT|;b||ggcc|;"
	cleanFASTQ  = "@a first one\nACGT\n+\nIIII\n@b\ngg\n+b\n#!\n"
	longProtein = "MKLVFEQIPLDTWRESAGHLIKEFPQNYLC"
	wantFASTQ   = "a|first one|ACGT|IIII;b||gg|#!;"
)

func wide(text string, order binary.AppendByteOrder) string {
	var b []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		b = order.AppendUint16(b, unit)
	}
	return string(b)
}

func utf32LE(text string) string {
	var b []byte
	for _, r := range text {
		b = binary.LittleEndian.AppendUint32(b, uint32(r))
	}
	return string(b)
}

// saved returns a clean file in all the ways that it may be saved.
func saved(clean, want string) []reading {
	ends := func(end string) string { return strings.ReplaceAll(clean, "\n", end) }
	return []reading{
		{"clean", clean, want, nil},
		{"CRLF", ends("\r\n"), want, nil},
		{"CR", ends("\r"), want, nil},
		{"CRLF converted twice", ends("\r\r\n"), want, nil},
		{"double spaced", ends("\n\n"), want, nil},
		{"trailing spaces", ends(" \t\n"), want, nil},
		{"no final newline", strings.TrimSuffix(clean, "\n"), want, nil},
		{"blank lines around", "\n \n" + clean + "\n  \n", want, nil},
		{"comments around", "# x\n; y\n! z\n" + clean + "# end", want, nil},
		{"byte-order mark", bom + clean, want, nil},
		{"UTF-16LE", wide(bom+ends("\r\n"), binary.LittleEndian), want, nil},
		{"UTF-16BE", wide(bom+clean, binary.BigEndian), want, nil},
		{"UTF-16LE unmarked", wide(clean, binary.LittleEndian), want, nil},
		{"UTF-16BE unmarked", wide(clean, binary.BigEndian), want, nil},
		{"UTF-32", utf32LE(bom + clean), want, nil},
		{"joined with marks", bom + clean + bom + clean, want + want, nil},
		{"title", "My sequences, 2024\n\nDraft\n" + clean, want, []string{`in: skipped the text above the first record: "My sequences, 2024"`}},
	}
}

var fastaReadings = append(saved(cleanFASTA, wantFASTA), []reading{
	{"empty", "", "", nil},
	{"only filler", "\n# nothing passed the filter\n", "", nil},
	{"comments inside", ">a first one\n;x\nACGTAC\n# y\n!z\nGT\n>b\nggcc\n", wantFASTA, nil},
	{"numbers and spaces", ">a first one\n  1 ACG TAC 6\n7\tG\u00a0T8\n>b\ng\xa0g\u200bcc\n", wantFASTA, nil},
	{"indented and padded headers", "  >  a \t first one \nACGTACGT\n\t>b\t\nggcc", wantFASTA, nil},
	{"no-break space in a header", ">a\u00a0first one\nACGTACGT\n>b\nggcc", wantFASTA, nil},
	{"aligned", ">a first one\n--AC.GT\nAC~GT-\n>b\ng-gcc\n", wantFASTA, []string{"gap characters"}},
	{"size labels", ">F1;size=20\n\nAC\nG*\n", "F1;size=20||ACG*|;", nil},
	{"names like PIR's", ">P1;a\nMKVL\nMK\n>P1;b\nMK*\n", "P1;a||MKVLMK|;P1;b||MK*|;", nil},
	{"a name like PIR's and a stop", ">P1;a\n" + longProtein + "\nMK*\n", "P1;a||" + longProtein + "MK*|;", nil},
	{"stops", ">p\nMK*L*\n", "p||MK*L*|;", nil},
	{"empty records", ">a\n>b\n\n>c", "a|||;b|||;c|||;", nil},
	{"nameless", ">\nAC\n>b\nG\n> \nT\n", "unnamed_1||AC|;b||G|;unnamed_3||T|;", []string{"without a name"}},
	{"UTF-8", ">é 北京\nA\n", "é|北京|A|;", nil},
	{"Latin-1", ">\xe9 \x93é\x94\nA\n>\xb5\nC\n", "é|“é”|A|;µ||C|;", []string{"Latin-1"}},
	{"merged header", ">a x\x01b y > z\nA\n", "a|x\x01b y > z|A|;", nil},
	{"bare", "ACGT\nacgtn", "unnamed_1||ACGTacgtn|;", []string{"no header"}},
	{"bare and numbered", bom + "# x\n 1 acgtacgtac gt\n13 ac\n", "unnamed_1||acgtacgtacgtac|;", []string{"no header"}},
	{"bare protein", "MKVLAAGIVE FLQW\n", "unnamed_1||MKVLAAGIVEFLQW|;", []string{"no header"}},
	{"bare and long", strings.Repeat("ACGT\n", 500), "unnamed_1||" + strings.Repeat("ACGT", 500) + "|;", []string{"no header"}},
}...)

var fastqReadings = append(saved(cleanFASTQ, wantFASTQ), []reading{
	{"wrapped", "@a first one\nAC\nGT\n+a first one\nI\nIII\n@b\ng\ng\n+\n#\n!\n", wantFASTQ, nil},
	{"qualities like markers", "@a\nACGT\n+\n@a\n+I\n@b\nA\n+\n+\n@c\nA\n+\n>\n", "a||ACGT|@a+I;b||A|+;c||A|>;", nil},
	{"empty records", "@a\n\n+\n\n@b\n+\n@c\nA\n+\nI\n@d\n\n+\n", "a|||;b|||;c||A|I;d|||;", nil},
	{"nameless", "@\nA\n+\nI\n", "unnamed_1||A|I;", []string{"without a name"}},
	{"spaces and numbers", "@a\n1 AC GT\n+\nIIII\n", "a||ACGT|IIII;", nil},
	{"gaps", "@a\nA-C\n+\n123\n", "a||AC|13;", []string{"gap characters"}},
	{"the archive's name after +", "@HWI:1/1\nA\n+SRR000001.1 HWI:1 length=1\nI\n@r2\nC\n+ERR5.2\nI\n", "HWI:1/1||A|I;r2||C|I;", nil},
	{"headers rewritten", "@SRR1.1.2\nA\n+SRR1.1\nI\n@s1_b_ACGT\nA\n+b/1\nI\n@c d\nA\n+d\nI\n@e/2\nA\n+f e\nI\n",
		"SRR1.1.2||A|I;s1_b_ACGT||A|I;c|d|A|I;e/2||A|I;", nil},
	{"marks", "@a\n!A?C\n+\n1234\n", "a||ANC|234;", []string{"frameshift", "read as N"}},
	{"no-calls", "@a\nA.C\n+\n123\n", "a||ANC|123;", []string{"read as N"}},
	{"Latin-1", "@\xe9\nA\n+\xe9\nI\n", "é||A|I;", []string{"Latin-1"}},
}...)

var textReadings = []reading{
	{"as typed", ">a\r\nTo be, 1-2 \r\n# or\tnot é\r\n>b\r\n", "a||To be, 1-2 # or\tnot é|;b|||;", nil},
	{"bare", bom + "Dear reader,\nhello", "unnamed_1||Dear reader,hello|;", []string{"no header"}},
	{"another format", "#NEXUS\n!?\n", "unnamed_1||#NEXUS!?|;", []string{"no header"}},
	{"FASTQ", "@a\n#1 .-\n+\nIIIII\n", "a||#1 .-|IIIII;", nil},
}

func TestFASTA(t *testing.T) { checkReadings(t, false, fastaReadings) }
func TestFASTQ(t *testing.T) { checkReadings(t, false, fastqReadings) }
func TestText(t *testing.T)  { checkReadings(t, true, textReadings) }

const notARecord = "in: line 1: this is not FASTA, FASTQ, GenBank, EMBL, GFF3, SAM or BAM"

var textRefusals = []refusal{
	{">a\nAC\r\nG%T\n", `in: line 3: record "a": '%' at position 4 is not a sequence letter`},
	{">a\rAC\rGé\r", `in: line 3: record "a": 'é' at position 4`},
	{">a\nACGT>b\nAC\n", `in: line 2: record "a": '>' inside a sequence line`},
	{">a\nAC\x00\x00\x00", `in: line 2: record "a": a zero byte`},
	{">a\nAC\n>b\x00\x00\nA\n", `in: line 3: record "b": a zero byte`},
	{">a\nAC\n#\x00\x00\x00AC\n", `in: line 3: record "a": a zero byte`},
	{">a\n40 40 38\n", `in: line 2: record "a": there are numbers but no letters`},
	{">a\nT01230123012301\n", `in: line 2: record "a": a run of digits is too long`},
	{cleanFASTA + cleanFASTQ, `in: line 6: record "b": '@' at position 5`},
	{cleanFASTQ + cleanFASTA, `in: line 9: a FASTQ record must start with '@', not ">a first one"`},

	{"GTAC\n" + cleanFASTA, "in: line 1: a sequence stands above the first header"},
	{"+\nIIII\n" + cleanFASTQ, "in: line 1: a sequence stands above the first header"},
	{strings.Repeat("ACGT\n", 500) + cleanFASTA, `in: line 501: record "unnamed_1": a sequence stands above`},

	{"@a\nACGT\n", `in: line 3: record "a": the file is truncated`},
	{"@ab\nACGT\n+a", `in: line 3: record "ab": the file is truncated`},
	{"@a\nACGT\n+\nII", `in: line 4: record "a": the file is truncated: it ends after 2 qualities for 4 letters`},
	{"@a\nACGT\n+\nIIIII\n", `in: line 4: record "a": there are 5 qualities for 4 letters`},
	{"@a\nACGT\n+\nIII\n@b x\nA\n+\nI\n", `in: line 4: record "a": there are 3 qualities for 4 letters`},
	{"@a\nACGT\n+\nI II\n", `in: line 4: record "a": quality 2 is ' '`},
	{"@a\nACGT\n+\nII\x7fI\n", `in: line 4: record "a": quality 3 is '\x7f'`},
	{"@a\nACGT\n+ab\nIIII\n", `in: line 3: record "a": the '+' line names another record, "ab"`},
	{"@SRR1.1 x\nACGT\n+SRR1.12 x\nIIII\n", `in: line 3: record "SRR1.1": the '+' line names another record`},
	{"@a\nACGT\n@b\nA\n+\nI\n", `in: line 3: record "a": the next record starts before`},

	{"\n<!DOCTYPE html>\n<html\n>\n", "in: this is an HTML page"},
	{"<html><body>404</body></html>", "in: this is an HTML page"},
	{"\x7fELF\x02\x01\x00\x00\n>\n", "in: this is a binary file"},
	{"%PDF-1.7\n", "in: this is a PDF document"},
	{"CRAM\x03\x00", "in: this is a CRAM file"},
	{"version https://git-lfs.github.com/spec/v1\n", "in: this is a Git LFS pointer"},
	{"C; remark\n>P1;x\nsome protein\nMK*\n", "in: this is a PIR file"},
	{">P1;x\n\nMK*\n", "in: this is a PIR file"},
	{">N1;x\nLYSOZYME\nACGT\nAC*\n", "in: this is a PIR file"},
	{">F1;x\nX_HUMAN, a fragment\nMK", "in: this is a PIR file"},
	{".sff\x00\x00\x00\x01", "in: this is an SFF file of flowgrams, not a supported format (FASTA, "},
	{"\x1a\x41\x27\x43\x00\x00", "in: this is a 2bit file"},
	{"\t\x00\x00\x00\x0eSnapGene\x00", "in: this is a SnapGene file"},
	{"\x5d\x00\x00\x80\x00\xff", "in: this is an lzma file"},
	{"MUSCLE (3.8) multiple sequence alignment\n\na ACGT\n", "in: this is a Clustal alignment"},
	{"#mega\n!Title x;\n#a\nACGT\n#b\nACGT\n", "in: this is a MEGA alignment"},
	{"!!NA_SEQUENCE 1.0\n", "in: this is a GCG file"},
	{"S\t1\tACGT\n", "in: this is a GFA graph"},
	{"Not Found\n", notARecord},
	{"Forbidden", notARecord},
	{"seq1\nseq2\n", notARecord},
	{"4 13 green\n", notARecord},
	{"name,sequence\na,ACGT\n", notARecord},
	{" 2 4\nx ACGT\ny ACGT\n", "in: this is a PHYLIP alignment"},
}

func TestRefusals(t *testing.T) { checkRefusals(t, textRefusals) }
