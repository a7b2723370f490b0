package score

import (
	"fmt"
	"strings"
)

// Default returns the scoring for an alphabet when none is chosen. For Protein
// it is BLOSUM62 with gap open 11 and extend 1, as in blastp; otherwise match 2,
// mismatch 4, gap open 4 and extend 2.
func Default(a Alphabet) Params {
	if a == Protein {
		return withMatrix(a, 11, 1)
	}
	return Params{Alphabet: a, Match: 2, Mismatch: 4, GapOpen: 4, GapExtend: 2}
}

// withMatrix pairs gap penalties with the usual matrix of DNA or Protein.
func withMatrix(a Alphabet, open, extend float64) Params {
	name := nucleotideMatrix
	if a == Protein {
		name = "BLOSUM62"
	}
	m, _ := BuiltinMatrix(name)
	return Params{Alphabet: a, Matrix: m, GapOpen: open, GapExtend: extend}
}

// Preset is another tool's default scoring.
type Preset struct {
	Params Params
	// FreeEnds says that the tool does not charge for gaps at the ends, as in overlap mode.
	FreeEnds bool
}

// PresetNames lists the names that [BuiltinPreset] knows.
func PresetNames() []string { return []string{"needle", "stretcher", "blastn", "minimap2", "bwa"} }

// BuiltinPreset returns a preset for an alphabet, by its name in any case. The
// presets needle and stretcher take DNA and Protein; the others DNA and Text.
func BuiltinPreset(name string, a Alphabet) (Preset, error) {
	var p Params
	// EMBOSS counts a gap's first letter inside its opening penalty.
	emboss := func(open, extend float64) Params {
		p := withMatrix(a, open-extend, extend)
		p.ZeroIfLacking = a == Protein
		return p
	}
	switch name = strings.ToLower(name); name {
	case "needle":
		p = emboss(10, 0.5)
	case "stretcher":
		if p = emboss(16, 4); a == Protein {
			p = emboss(12, 2)
		}
	case "blastn":
		p = Params{Alphabet: a, Match: 2, Mismatch: 3, GapOpen: 5, GapExtend: 2}
	case "minimap2":
		p = Params{Alphabet: a, Match: 2, Mismatch: 4, GapOpen: 4, GapExtend: 2, GapOpen2: 24, GapExtend2: 1}
	case "bwa":
		p = Params{Alphabet: a, Match: 1, Mismatch: 4, GapOpen: 6, GapExtend: 1}
	default:
		return Preset{}, fmt.Errorf("unknown preset %q: choose from %s", name, strings.Join(PresetNames(), ", "))
	}
	switch {
	case p.Matrix != nil && a == Text:
		return Preset{}, fmt.Errorf("preset %s needs the dna or protein alphabet, not text", name)
	case p.Matrix == nil && a == Protein:
		return Preset{}, fmt.Errorf("preset %s scores nucleotides, not protein", name)
	}
	return Preset{Params: p, FreeEnds: name == "needle"}, nil
}
