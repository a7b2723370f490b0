package seqio

import (
	"compress/gzip"
	"strings"
	"testing"

	"github.com/galign/galign/internal/input/unpack/packtest"
)

func TestArchives(t *testing.T) {
	skips := func(name, content string) reading {
		return reading{name, packtest.Zip(name, content, "x.fa", cleanFASTA), wantFASTA, []string{"in:" + name + ": skipped"}}
	}
	checkReadings(t, false, []reading{
		{"NCBI Datasets", packtest.Zip(
			"README.md", "# NCBI Datasets\n\nThis zip archive contains a data package.\n",
			"ncbi_dataset/data/assembly_data_report.jsonl", `{"accession":"GCF_1"}`,
			"ncbi_dataset/data/GCF_1/genomic.fna", strings.TrimSpace(cleanFASTA),
			"ncbi_dataset/data/GCF_1/genomic.gff", "##gff-version 3\nx\ty\n",
			"ncbi_dataset/data/GCF_1/genomic.gbff", genBank,
			"md5sum.txt", "d41d8cd98f00b204e9800998ecf8427e  README.md\n",
		), wantFASTA + wantEntry, []string{"README.md: skipped", "jsonl: skipped", "gff: skipped", "md5sum.txt: skipped"}},
		{"by content", packtest.Zip("1", packtest.Gzip(cleanFASTQ, 1), "2.txt", cleanFASTA, "3", embl, "4", oneRead, "5", "ACGTT"),
			wantFASTQ + wantFASTA + wantEntry + "a||ACGTN|!I5~#;unnamed_7||ACGTT|;", []string{"in:5: there is no header"}},
		{"title", packtest.Zip("x.txt", "Results\n"+cleanFASTA), wantFASTA, []string{"above the first record"}},
		{"empty member", packtest.Zip("none.fq", ""), "", nil},
		{"one notice", packtest.Zip("1.fa", ">a\nA-\n", "2.fa", ">b\nC-\n"), "a||A|;b||C|;", []string{"in:1.fa: gap characters"}},
		skips("__MACOSX/._x.fa", "\x00\x05\x16\x07"),
		skips("quote.md", "> Please cite us\n\nThank you for that.\n"),
		skips("example.md", "Files look like\n>a\nACGT\nand so on, you see.\n"),
		skips("run.bat", "@echo off\ngalign align a.fa\n"),
		skips("VERSION", "beta\n"),
		skips("x.fa.fai", "a\t8\t13\t6\t7\n"),
		skips("done", ""),
	})
	checkRefusals(t, []refusal{
		{packtest.Zip("README", "Nothing to see, sorry."), "in: no member of the archive is FASTA"},
		{packtest.Zip("x.fa", cleanFASTA, "y.FA.gz", packtest.Gzip("<html>", 1)), "in:y.FA.gz: this is an HTML page"},
		{packtest.Zip("x.txt", cleanFASTQ+"@c\nA"), `in:x.txt: line 10: record "c": the file is truncated`},
		{packtest.Zip("x.fa", cleanFASTA, "log.gz", packtest.Gzip("text", 1)[:15]), "in:log.gz: the gzip data is truncated"},
	})
}

func TestCutCompressionLosesNoRecordSilently(t *testing.T) {
	data := packtest.Gzip(cleanFASTA, gzip.NoCompression)
	cut, _, _ := strings.Cut(data, "cc\n")
	got := read(t, cut, false)
	if got.records != "a|first one|ACGTACGT|;" || !strings.HasPrefix(got.err, `in: line 5: record "b": the gzip data is truncated`) {
		t.Errorf("got %q", got)
	}
}

func TestDamageIsReportedRatherThanItsSymptom(t *testing.T) {
	data := packtest.Gzip(cleanFASTA+strings.Repeat("ACGT\n", 100_000), gzip.NoCompression)
	got := observe(strings.NewReader(strings.Replace(data, "ggcc", "g%cc", 1)), Options{}, 0)
	if !strings.HasSuffix(got.err, "invalid checksum") {
		t.Errorf("got %q", got.err)
	}
}
