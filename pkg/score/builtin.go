package score

import (
	"strings"

	"github.com/biogo/biogo/align/matrix"
)

// The order of letters in biogo's tables.
const (
	biogoNucleotides = "-ACMGRSVTWYHKDBN"
	biogoAminoAcids  = "-ABCDEFGHIJKLMNPQRSTVWXYZ*"
)

const nucleotideMatrix = "NUC.4.4"

// builtins copies only slice headers, so it adds nothing to start-up.
var builtins = [...]struct {
	name  string
	table [][]int
}{
	{nucleotideMatrix, matrix.NUC_4_4},
	{"BLOSUM30", matrix.BLOSUM30}, {"BLOSUM35", matrix.BLOSUM35}, {"BLOSUM40", matrix.BLOSUM40},
	{"BLOSUM45", matrix.BLOSUM45}, {"BLOSUM50", matrix.BLOSUM50}, {"BLOSUM55", matrix.BLOSUM55},
	{"BLOSUM60", matrix.BLOSUM60}, {"BLOSUM62", matrix.BLOSUM62}, {"BLOSUM65", matrix.BLOSUM65},
	{"BLOSUM70", matrix.BLOSUM70}, {"BLOSUM75", matrix.BLOSUM75}, {"BLOSUM80", matrix.BLOSUM80},
	{"BLOSUM85", matrix.BLOSUM85}, {"BLOSUM90", matrix.BLOSUM90}, {"BLOSUM100", matrix.BLOSUM100},
	{"PAM10", matrix.PAM10}, {"PAM20", matrix.PAM20}, {"PAM30", matrix.PAM30},
	{"PAM40", matrix.PAM40}, {"PAM50", matrix.PAM50}, {"PAM60", matrix.PAM60},
	{"PAM70", matrix.PAM70}, {"PAM80", matrix.PAM80}, {"PAM90", matrix.PAM90},
	{"PAM100", matrix.PAM100}, {"PAM110", matrix.PAM110}, {"PAM120", matrix.PAM120},
	{"PAM130", matrix.PAM130}, {"PAM140", matrix.PAM140}, {"PAM150", matrix.PAM150},
	{"PAM160", matrix.PAM160}, {"PAM170", matrix.PAM170}, {"PAM180", matrix.PAM180},
	{"PAM190", matrix.PAM190}, {"PAM200", matrix.PAM200}, {"PAM210", matrix.PAM210},
	{"PAM220", matrix.PAM220}, {"PAM230", matrix.PAM230}, {"PAM240", matrix.PAM240},
	{"PAM250", matrix.PAM250}, {"PAM260", matrix.PAM260}, {"PAM270", matrix.PAM270},
	{"PAM280", matrix.PAM280}, {"PAM290", matrix.PAM290}, {"PAM300", matrix.PAM300},
	{"PAM310", matrix.PAM310}, {"PAM320", matrix.PAM320}, {"PAM330", matrix.PAM330},
	{"PAM340", matrix.PAM340}, {"PAM350", matrix.PAM350}, {"PAM360", matrix.PAM360},
	{"PAM370", matrix.PAM370}, {"PAM380", matrix.PAM380}, {"PAM390", matrix.PAM390},
	{"PAM400", matrix.PAM400}, {"PAM410", matrix.PAM410}, {"PAM420", matrix.PAM420},
	{"PAM430", matrix.PAM430}, {"PAM440", matrix.PAM440}, {"PAM450", matrix.PAM450},
	{"PAM460", matrix.PAM460}, {"PAM470", matrix.PAM470}, {"PAM480", matrix.PAM480},
	{"PAM490", matrix.PAM490}, {"PAM500", matrix.PAM500},
}

// BuiltinMatrix returns a standard matrix by its name in any case: NUC.4.4 (or
// EDNAFULL), BLOSUM30 to BLOSUM100, or PAM10 to PAM500. EMBOSS's names, such as
// EBLOSUM62, work too. These are the classic tables, with BLOSUM80 in third bits.
// BLAST's own are BLAST-BLOSUM45, 50, 62, 80 and 90, and BLAST-PAM30, 70 and 250.
func BuiltinMatrix(name string) (*Matrix, bool) {
	name = strings.TrimPrefix(strings.ToUpper(name), "E")
	if name == "DNAFULL" {
		name = nucleotideMatrix
	}
	if classic, ok := strings.CutPrefix(name, blastPrefix); ok {
		return blastBuiltin(classic)
	}
	for _, b := range &builtins {
		if b.name == name {
			return fromBiogo(b.name, b.table), true
		}
	}
	return nil, false
}

// MatrixNames lists the names that [BuiltinMatrix] knows, without aliases.
func MatrixNames() []string {
	names := make([]string, len(builtins))
	for i, b := range &builtins {
		names[i] = b.name
	}
	for _, b := range &blastMatrices {
		names = append(names, blastPrefix+b.classic)
	}
	return names
}

// fromBiogo copies a table, since biogo's are writable. It leaves out the gap
// and J, which biogo fills with zeros that are not scores.
func fromBiogo(name string, table [][]int) *Matrix {
	order, unknown := biogoAminoAcids, Protein.unknown()
	if name == nucleotideMatrix {
		order, unknown = biogoNucleotides, DNA.unknown()
	}
	letters := strings.Replace(order[1:], "J", "", 1)
	m := &Matrix{name: name, letters: letters, unknown: unknown, values: make([]Value, 0, len(letters)*len(letters))}
	for _, row := range letters {
		for _, column := range letters {
			v := table[strings.IndexRune(order, row)][strings.IndexRune(order, column)]
			m.values = append(m.values, Value(v)*Point)
		}
	}
	return m
}
