package seqio

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/galign/galign/internal/input/textio"
)

const formats = "FASTA, FASTQ, GenBank, EMBL, GFF3, SAM or BAM"

// otherFormats are the openings of files that users have beside their sequences.
// Without them, each would be misread, or called binary or malformed.
var otherFormats = [...]struct {
	kind     string
	openings []string
}{
	{"a CRAM file (samtools fastq converts it)", []string{"CRAM\x01", "CRAM\x02", "CRAM\x03", "CRAM\x04"}},
	{"a 2bit file (twoBitToFa converts it)", []string{"\x43\x27\x41\x1a", "\x1a\x41\x27\x43"}},
	{"a nib file", []string{"\x3a\x3d\xe9\x6b", "\x6b\xe9\x3d\x3a"}},
	{"an SRA archive (fasterq-dump converts it)", []string{"NCBI.sra"}},
	{"an SFF file of flowgrams", []string{".sff\x00"}},
	{"an ABI trace (seqret converts it)", []string{"ABIF\x00"}},
	{"an SCF trace", []string{".scf\x00"}},
	{"a ZTR trace", []string{"\xaeZTR"}},
	{"a SnapGene file", []string{"\t\x00\x00\x00\x0eSnapGene"}},
	{"a NAF archive", []string{"\x01\xf9\xec"}},
	{"a SLOW5 or BLOW5 file of signals", []string{"BLOW5\x01", "#slow5_version"}},
	{"an index, without sequences", []string{"BAI\x01", "CSI\x01", "TBI\x01"}},
	{"a minimap2 index", []string{"MMI\x02"}},
	{"a BCF file", []string{"BCF\x02", "BCF\x04"}},
	{"a VCF file", []string{"##fileformat=VCF"}},
	{"a bigWig or bigBed file", []string{"\x26\xfc\x8f\x88", "\xeb\xf2\x89\x87"}},
	{"encrypted with Crypt4GH", []string{"crypt4gh\x01"}},
	{"an lzip file", []string{"LZIP\x01"}},
	{"an lzma file", []string{"\x5d\x00\x00"}},
	{"an lzop file", []string{"\x89LZO\x00"}},
	{"a Snappy file", []string{"\xff\x06\x00\x00sNaPpY"}},
	{"one part of a split zip archive", []string{"PK\x07\x08"}},
	{"a MAF alignment", []string{"##maf"}},
	{"a GFA graph", []string{"H\tVN:Z:", "S\t"}},
	{"a Clustal alignment (seqret converts it)", []string{"CLUSTAL ", "CLUSTALW", "MUSCLE (", "Kalign (", "PROBCONS version"}},
	{"a Stockholm alignment (seqret converts it)", []string{"# STOCKHOLM"}},
	{"a NEXUS file (seqret converts it)", []string{"#NEXUS", "#nexus", "#Nexus"}},
	{"a MEGA alignment (seqret converts it)", []string{"#MEGA\n", "#MEGA\r", "#mega\n", "#mega\r"}},
	{"an MSF alignment (seqret converts it)", []string{"!!AA_MULTIPLE", "!!NA_MULTIPLE", "PileUp\n", "PileUp\r"}},
	{"a GCG file (seqret converts it)", []string{"!!AA_SEQUENCE", "!!NA_SEQUENCE"}},
	{"an XMFA alignment", []string{"#FormatVersion Mauve"}},
	{"a PDB structure", []string{"HEADER    "}},
	{"an ASN.1 file", []string{"Seq-entry ::=", "Bioseq-set ::=", "Bioseq ::=", "Seq-submit ::="}},
	{"a HMMER profile", []string{"HMMER3/", "HMMER2."}},
}

func unsupported(kind string) error {
	return fmt.Errorf("this is %s, not a supported format (%s)", kind, formats)
}

// foreign refuses a file whose first bytes show it to be of another kind. As text,
// any plain file can be compared.
func foreign(head []byte, asText bool) error {
	kind := textio.Foreign(head)
	if kind == "" && asText {
		return nil
	}
	trimmed := bytes.TrimLeftFunc(head, textio.IsSpace)
	opens := func(opening string) bool {
		return bytes.HasPrefix(head, []byte(opening)) || bytes.HasPrefix(trimmed, []byte(opening))
	}
	for _, other := range &otherFormats {
		if slices.ContainsFunc(other.openings, opens) {
			return unsupported(other.kind)
		}
	}
	if kind == "" {
		return nil
	}
	return unsupported(kind)
}

// notSequences says why a file without a header, whose first line is first, cannot
// be a bare sequence: line has the given number and is none.
func notSequences(first, line []byte, number int) error {
	if words := bytes.Fields(first); len(words) == 2 && isNumber(words[0]) && isNumber(words[1]) {
		return unsupported("a PHYLIP alignment (seqret converts it)")
	}
	return atLine(number, fmt.Errorf("this is not %s: there is no header, and %s is not a sequence", formats, textio.Quote(line)))
}

// pirTypes open the name in a PIR header.
var pirTypes = [...]string{">P1;", ">F1;", ">DL;", ">DC;", ">RL;", ">RC;", ">N1;", ">N3;", ">XX;"}

// startsPIR tells PIR from FASTA with names such as F1;size=20, by the first record:
// in PIR a line of description follows the header, and a '*' ends the letters. Unless
// the answer is settled, it needs more of the rest.
func startsPIR(header, rest []byte, final bool) (isPIR, settled bool) {
	name, _ := cutWord(header)
	if !slices.Contains(pirTypes[:], string(name[:min(len(name), len(pirTypes[0]))])) || bytes.IndexByte(name, '=') >= 0 {
		return false, true
	}
	for number := 1; len(rest) > 0; number++ {
		line, next, ended := textio.CutLine(rest)
		line, rest = bytes.TrimFunc(line, textio.IsSpace), next
		switch {
		case !ended && !final:
			return false, false
		case recordFormat(line) == fasta, number == 1 && plainlySequence(line):
			return false, true
		case number == 1 && len(line) > 0 && !isComment(line) && !couldBeSequence(line) && !isPlaceholder(bytes.Join(bytes.Fields(line), nil)),
			number > 1 && bytes.HasSuffix(line, []byte("*")):
			return true, true
		}
	}
	return false, final
}
