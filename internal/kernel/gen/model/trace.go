package main

import (
	"bytes"
	"debug/elf"
	"encoding/binary"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"strings"
)

// program is a test binary for arm64.
type program struct {
	path   string
	text   []byte
	start  uint64 // the address of text
	ranges string // those of the kernels' functions, as qemu wants them
}

func load(path string) (*program, error) {
	file, err := elf.Open(path)
	if err != nil {
		return nil, err
	}
	section := file.Section(".text")
	text, errText := section.Data()
	symbols, errSymbols := file.Symbols()
	var ranges []string
	for _, s := range symbols {
		inKernel := strings.Contains(s.Name, "/internal/kernel") && !strings.Contains(s.Name, "_test.")
		if elf.ST_TYPE(s.Info) == elf.STT_FUNC && s.Size > 0 && inKernel {
			ranges = append(ranges, fmt.Sprintf("%#x+%#x", s.Value, s.Size))
		}
	}
	return &program{path, text, section.Addr, strings.Join(ranges, ",")}, errors.Join(errText, errSymbols, file.Close())
}

// iteration returns the instructions that a second iteration adds to a benchmark, and its cells.
func (p *program) iteration(benchmark string) (words []uint32, cells float64, err error) {
	once, _, err := p.run(benchmark, 1)
	if err != nil {
		return nil, 0, err
	}
	twice, cells, err := p.run(benchmark, 2)
	if err != nil {
		return nil, 0, err
	}
	// The set-up of other benchmarks follows, but is short beside an iteration.
	return twice[len(once):], cells, nil
}

// run returns the instructions that the kernels execute in some iterations, and the cells of one.
func (p *program) run(benchmark string, iterations int) (words []uint32, cells float64, err error) {
	command := exec.Command("qemu-aarch64", "-d", "exec,nochain", "-dfilter", p.ranges, "-D", p.path+".log", p.path, "-test.run=^$", "-test.short",
		"-test.bench=^Benchmark"+strings.ReplaceAll(benchmark, "/", "$/^")+"$", fmt.Sprintf("-test.benchtime=%dx", iterations))
	command.Env = append(os.Environ(), "GODEBUG=asyncpreemptoff=1")
	out, err := output(command, nil)
	if err != nil {
		return nil, 0, err
	}
	log, err := os.ReadFile(p.path + ".log")
	if err != nil {
		return nil, 0, err
	}
	var starts []uint64
	for line := range bytes.Lines(log) {
		// "Trace 0: 0x7f95681f3140 [00000000/0000000000128ed0/00000001/00080200] name" has the address second.
		if !bytes.HasPrefix(line, []byte("Trace")) {
			continue
		}
		_, rest, _ := bytes.Cut(line, []byte("/"))
		address, _, _ := bytes.Cut(rest, []byte("/"))
		start, err := strconv.ParseUint(string(address), 16, 64)
		if err != nil {
			return nil, 0, err
		}
		starts = append(starts, start)
	}
	for i := 1; i < len(starts); i++ {
		words = p.appendBlock(words, starts[i-1], starts[i])
	}
	cells, err = number(out, `(\S+) cells/op`)
	return words, cells, err
}

// appendBlock appends the instructions from an address up to a branch, or to where qemu began the next block.
func (p *program) appendBlock(words []uint32, at, next uint64) []uint32 {
	for {
		word := binary.LittleEndian.Uint32(p.text[at-p.start:])
		words, at = append(words, word), at+4
		if isBranch := word&0x1C000000 == 0x14000000 && word>>24 != 0xD5; isBranch || at == next {
			return words
		}
	}
}
