//go:build integration

package seqio

import (
	"bytes"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// Each script turns the file x into another form with the program that people use.
func TestFormsMadeByRealPrograms(t *testing.T) {
	for source, scripts := range map[string][]string{
		"lambda_reads.fq": {
			"gzip -9 <x", "bgzip <x", "bzip2 <x", "xz -T2 --block-size=1000 <x", "cat x | zstd --long=31", "pzstd -c x",
			"iconv -t UTF-16 x | gzip", "samtools import -O bam -0 x", "samtools import -u -O bam -0 x",
			"samtools import -O sam -0 x", "samtools import -0 x | samtools view", "tar --format=v7 -c x", "bzip2 <x | dd conv=sync",
			"xz x; echo 'Reads, for you.' >README; tar --format=pax -cz README x.xz",
			"tar --format=gnu -cj x", "zip -q - x | cat", "zip -qfz -Z bzip2 y.zip x; cat y.zip",
		},
		"globins.fa": {"seqret -auto x genpept::stdout", "seqret -auto x swiss::stdout"},
		"MT-human.fa.gz": {"gunzip <x >y.fa; seqret -auto y.fa genbank::stdout", "gunzip <x >y.fa; seqret -auto y.fa embl::stdout",
			"gunzip <x >y.fa; seqret -auto y.fa gff3::stdout"},
	} {
		path := must(filepath.Abs("../../testdata/fasta/" + source))
		want := namesAndLetters(must(ReadFile(path, Options{})))
		for _, script := range scripts {
			cmd := exec.Command("bash", "-ec", `set -o pipefail; cp "$0" x; `+script, path)
			cmd.Dir = t.TempDir()
			out, err := cmd.Output()
			if err != nil {
				t.Fatalf("%s: %v", script, err)
			}
			read(t, string(out), false)
			got, err := NewReader(strings.NewReader(string(out)), "in", Options{}).ReadAll()
			if err != nil || namesAndLetters(got) != want {
				t.Errorf("%s: got %.200s, %v", script, namesAndLetters(got), err)
			}
		}
	}
}

func TestOtherFormatsOfRealProgramsAreNamed(t *testing.T) {
	for script, want := range map[string]string{
		"seqret -auto x clustal::stdout": "Clustal", "seqret -auto x pir::stdout": "PIR", "seqret -auto x nbrf::stdout": "PIR",
		"seqret -auto x phylip::stdout": "PHYLIP", "seqret -auto x nexus::stdout": "NEXUS", "seqret -auto x msf::stdout": "MSF",
		"seqret -auto x mega::stdout": "MEGA", "seqret -auto x gcg::stdout": "GCG", "lzma <x": "lzma",
		"printf '@r\\nA\\n+\\nI\\n' | samtools import -O cram -0 -": "CRAM",
	} {
		cmd := exec.Command("bash", "-ec", `cp "$0" x; `+script, must(filepath.Abs("../../testdata/fasta/globins.fa")))
		cmd.Dir = t.TempDir()
		got := read(t, string(must(cmd.Output())), false)
		if !strings.Contains(got.err, want+" ") || !strings.Contains(got.err, "not a supported format") {
			t.Errorf("%s: got %.200q", script, got)
		}
	}
}

// namesAndLetters leaves out what the programs change: descriptions, case,
// and the version that seqret adds to a name.
func namesAndLetters(records []Record) string {
	for i := range records {
		records[i].Name = bytes.TrimSuffix(records[i].Name, []byte(".1"))
		records[i].Description, records[i].Seq = nil, []byte(strings.ToUpper(string(records[i].Seq)))
	}
	return show(records...)
}
