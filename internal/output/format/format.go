// Package format turns alignments into the bytes of galign's output formats.
//
// A run's stream is [Layout.WriteHeader] followed by what [Encoder.Append] gives for
// each query, in order. Those bytes depend on nothing but the results, so a
// checkpoint is a prefix of the stream and a shard a set of its pieces. For most
// runs the stream is the document. If the layout is [Layout.Staged], the stream
// is an intermediate form that [Finish] turns into the document. Last, the
// document goes through a [Compressor].
package format

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/galign/galign/pkg/score"
)

// Format is the name of an output format, which is also its file extension.
type Format string

// The formats.
const (
	PAF    Format = "paf"
	TSV    Format = "tsv"
	CSV    Format = "csv"
	JSONL  Format = "jsonl"
	SAM    Format = "sam"
	BAM    Format = "bam"
	FASTA  Format = "fasta"
	Pretty Format = "pretty"
	Phylip Format = "phylip"
	HTML   Format = "html"
	Blast6 Format = "blast6"
	VCF    Format = "vcf"
	MSA    Format = "msa"
)

// Names lists the formats, for help and completion.
func Names() []string {
	return []string{"paf", "tsv", "csv", "jsonl", "blast6", "sam", "bam", "vcf", "msa", "fasta", "pretty", "phylip", "html"}
}

// Choose returns the format called name, else the one that the extension of path
// stands for, else fallback, and the compression that goes with it and with path.
// Both name and path may be empty.
func Choose(name, path string, fallback Format) (Format, Compression, error) {
	compression, rest := SplitCompression(path)
	f := Format(strings.ToLower(name))
	if name == "" {
		f = ByExtension(rest, fallback)
	}
	switch {
	case !slices.Contains(Names(), string(f)):
		return "", Plain, fmt.Errorf("unknown format %q: choose from %s", name, strings.Join(Names(), ", "))
	case f == BAM && compression != Plain:
		return "", Plain, fmt.Errorf("bam is already compressed: drop %s from the output's name", filepath.Ext(path))
	case f == BAM:
		compression = BGZF
	}
	return f, compression, nil
}

// CheckName refuses an output whose name promises a packing that galign cannot write.
func CheckName(path string) error {
	switch extension := strings.ToLower(filepath.Ext(path)); extension {
	case ".xz", ".bz2", ".zip":
		return fmt.Errorf("cannot write %s files: compress with .gz or .zst", extension)
	case ".cram":
		return errors.New("cannot write .cram files: write .bam and convert it")
	}
	return nil
}

// ByExtension returns the format that the extension of path stands for, or else fallback.
func ByExtension(path string, fallback Format) Format {
	extension := strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
	switch extension {
	case "fa", "fas", "fna", "faa", "afa":
		return FASTA
	case "ndjson":
		return JSONL
	case "phy":
		return Phylip
	case "htm":
		return HTML
	case "b6", "m8":
		return Blast6
	}
	if slices.Contains(Names(), extension) {
		return Format(extension)
	}
	return fallback
}

// UnknownExtension returns the extension of path, beneath any compression, if it
// stands for no format. A number, as in part.7, is not an extension.
func UnknownExtension(path string) string {
	_, rest := SplitCompression(path)
	extension := filepath.Ext(rest)
	if ByExtension(rest, "") != "" || strings.Trim(extension, ".0123456789") == "" {
		return ""
	}
	return extension
}

// Check returns the reason why f cannot show the results of run. It does not look
// at run.Targets, so it can be asked before any input is read.
func (f Format) Check(run Run) error {
	switch {
	case f == Phylip && run.Pairs != All:
		return errors.New("phylip is a matrix of all against all: it needs one file and --pairs all")
	case f == Phylip && run.Filtered:
		return errors.New("phylip needs the distance of every pair: it cannot go with a filter")
	case f == Phylip && run.ScoreOnly && run.penaltyName() == "":
		return errors.New("phylip distances come from identity, which --score-only skips: drop it, or use galign edit")
	case run.ScoreOnly && !slices.Contains([]Format{TSV, CSV, JSONL, Pretty, Phylip, HTML}, f):
		return fmt.Errorf("%s needs the alignment, which --score-only skips: use tsv, csv or jsonl", f)
	case f.isSAM() && run.Params.Alphabet != score.DNA:
		return fmt.Errorf("%s holds only nucleotides, and the alphabet is %v: use paf, tsv or fasta", f, run.Params.Alphabet)
	case f.BestOnly():
		return cmp.Or(f.checkSamples(&run), f.checkOptions(&run))
	}
	return f.checkOptions(&run)
}

func (f Format) isSAM() bool { return f == SAM || f == BAM }
