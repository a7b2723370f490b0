package vec

import (
	"encoding/binary"
	"fmt"

	"golang.org/x/arch/arm64/arm64asm"
)

// armWords holds the instructions that Go's assembler lacks, encoded for lanes of a byte in V0.
var armWords = map[string]uint32{
	"sqadd": 0x4E200C00, "uqadd": 0x6E200C00, "sqsub": 0x4E202C00, "uqsub": 0x6E202C00,
	"smax": 0x4E206400, "smin": 0x4E206C00, "umaxp": 0x6E20A400, "cmgt": 0x4E203400,
	"mul": 0x4E209C00, "bic": 0x4E601C00, "mvn": 0x6E205800, "uaddlp": 0x6E202800, "shrn": 0x0F0C8400, "sshr": 0x4F180400,
}

// word adds an instruction by its encoding, which a disassembler must read as what was meant.
func (a *arm64) word(name string, size int, out *register, in ...*register) {
	a.code = append(a.code, &node{op: opStore, out: out, in: in, text: func() string {
		shapes := [...]string{"16b", "8h", "4s", "2d"}
		to, from, tail := shapes[log2(size)], shapes[log2(size)], ""
		switch name {
		case "uaddlp":
			to = shapes[log2(size)+1]
		case "sshr":
			to, from, tail = "8h", "8h", ", #8"
		case "shrn":
			to, from, tail = "8b", "8h", ", #4"
		}
		word := armWords[name] | uint32(log2(size)<<22|out.number)
		meant := fmt.Sprintf("%s v%d.%s", name, out.number, to)
		for i, r := range in {
			word |= uint32(r.number) << [...]int{5, 16}[i]
			meant += fmt.Sprintf(", v%d.%s", r.number, from)
		}
		meant += tail
		instruction, err := arm64asm.Decode(binary.LittleEndian.AppendUint32(nil, word))
		if got := arm64asm.GNUSyntax(instruction); err != nil || got != meant {
			panic(fmt.Sprintf("%#08x is %q, not %q (%v)", word, got, meant, err))
		}
		return fmt.Sprintf("WORD $%#08x // %s", word, meant)
	}})
}
