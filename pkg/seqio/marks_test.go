package seqio

import (
	"strings"
	"testing"
)

func TestMarksOfAlignmentPrograms(t *testing.T) {
	frameshift, asN, asX := []string{"frameshift marks"}, []string{"read as N"}, []string{"read as X"}
	lower := strings.ToLower(longProtein)
	checkReadings(t, false, []reading{
		{"first in a record", ">a\n!!GGCT\n", "a||GGCT|;", frameshift},
		{"first in a later line", ">a\nAC\n!gt\n  !A!\n!!!\n", "a||ACgtA|;", frameshift},
		{"first in blocks", ">a\n!!GGC TAGCA AA\n", "a||GGCTAGCAAA|;", frameshift},
		{"first in a protein", ">a\n!LE\n!" + lower + "\n", "a||LE" + lower + "|;", frameshift},
		{"first in a long line", ">a\n!" + strings.Repeat("ACGT", 99), "a||" + strings.Repeat("ACGT", 99) + "|;", frameshift},
		{"first in a bare sequence", "!!GGCT\n!AC\n", "unnamed_1||GGCTAC|;", []string{"frameshift", "no header"}},
		{"among gaps", ">a\nA-!C\n", "a||AC|;", []string{"gap characters", "frameshift"}},
		{"in a flat file", "LOCUS       x 4 bp\nORIGIN\n 1 a!?c\n//\n", "x||aNc|;", []string{"frameshift", "read as N"}},
		{"unknown bases", ">a\n??AC?T\n", "a||NNACNT|;", asN},
		{"unknown amino acids", ">a\n?MKL?\n", "a||XMKLX|;", asX},
		{"nothing else in DNA", ">a\nACGT\n>b\n???\n", "a||ACGT|;b||NNN|;", asN},
		{"little else in a protein", ">a\n" + longProtein + "\n>b\n?AG?\n", "a||" + longProtein + "|;b||XAGX|;", asX},
		{"nothing to go by", ">a\n??\n", "a||XX|;", asX},
		{"bare with unknown bases", "AC??T\n", "unnamed_1||ACNNT|;", []string{"read as N", "no header"}},
	})
	checkRefusals(t, []refusal{{"!!GGCT\n>a\nA\n", "in: line 1: a sequence stands above the first header"}})
}

func TestCommentsThatMayBeSequenceAreTold(t *testing.T) {
	told := []string{"though it may be sequence"}
	checkReadings(t, false, []reading{
		{"prose", ">a\n!One more comment\n! TO DO LATER\n; from a cat\n#-------\nAC\n", "a||AC|;", nil},
		{"bases", ">a\nAC\n;ACGTAC\n", "a||AC|;", told},
		{"a protein", ">a\nAC\n# " + longProtein + "\n", "a||AC|;", told},
		{"one word", ">a\nmk\n!lew\n", "a||mk|;", told},
		{"above the first record", "#ACGTAC\n>a\nAC\n", "a||AC|;", told},
		{"alone", ";ACGTAC\n", "", told},
		{"in the header", ">a\tACGTAC\n>b x ACGTAC\n\n>c\nA\n", "a|ACGTAC||;b|x ACGTAC||;c||A|;", []string{"belongs on the next line"}},
	})
}

func TestPlaceholdersAreEmptyRecords(t *testing.T) {
	for _, words := range []string{"Sequence unavailable", "SEQUENCEUNAVAILABLE", "No UTR is annotated for this\ntranscript"} {
		checkReadings(t, false, []reading{
			{words, ">a\nAC\n>b\n" + words + "\n>c\nGT\n[success]\n", "a||AC|;b|||;c||GT|;", []string{"read as an empty record"}},
		})
	}
	checkReadings(t, false, []reading{{"a peptide", ">a\nSEQVENCE\n>b\n", "a||SEQVENCE|;b|||;", nil}})
	checkReadings(t, true, []reading{{"text", ">a\nAC\n>b\nNotAvailable\n>c\n", "a||AC|;b||NotAvailable|;c|||;", nil}})
}
