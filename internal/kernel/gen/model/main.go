// Model says what the kernels cost on ARM processors, without one. It runs their benchmarks under
// qemu, counts the instructions of one warm iteration, and has llvm-mca schedule a stretch of them.
//
//	go run -C internal/kernel/gen ./model [-mca llvm-mca-19] [-mc llvm-mc-19]
package main

import (
	"bytes"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
)

var (
	mca   = flag.String("mca", "llvm-mca", "the `program`, of LLVM 19 or later")
	mc    = flag.String("mc", "llvm-mc", "the `program` that disassembles for it")
	only  = flag.String("only", "", "run the benchmarks that have this `text` in their name")
	cores = flag.String("cores", "neoverse-n1,neoverse-v1,apple-m1", "its `names` of the processors")
)

// benchmarks are those of package kernel, with a place for the set.
var benchmarks = []string{
	"Strip/%s/edit/wide", "Strip/%s/lcs/wide", "Suffixes/%s",
	"Strip/%s/affine8/wide", "Strip/%s/affine16/wide", "Strip/%s/affine32/wide", "Strip/%s/twoPiece8/wide", "Strip/%s/matrix8/wide",
	"Strip/%s/local8/wide", "Strip/%s/local16/wide", "Striped/%s", "Wavefront/%s/affine",
}

// stretch is the number of instructions that are scheduled, from the middle of an iteration.
const stretch = 20_000

func main() {
	flag.Parse()
	scratch, err := os.MkdirTemp("", "model")
	if err != nil {
		log.Fatal(err)
	}
	err = report(scratch)
	_ = os.RemoveAll(scratch)
	if err != nil {
		log.Fatal(err)
	}
}

func report(scratch string) error {
	build := exec.Command("go", "test", "-C", "..", "-c", "-o", filepath.Join(scratch, "kernel.test"))
	build.Env = append(os.Environ(), "GOOS=linux", "GOARCH=arm64")
	if _, err := output(build, nil); err != nil {
		return err
	}
	p, err := load(filepath.Join(scratch, "kernel.test"))
	if err != nil {
		return err
	}
	fmt.Println("For each cell: NEON, portable (ratio)\n\n| Benchmark | Instructions | Cycles,", strings.ReplaceAll(*cores, ",", " | Cycles, "), "|")
	for _, benchmark := range benchmarks {
		if !strings.Contains(benchmark, *only) {
			continue
		}
		var costs [2][]float64
		for i, set := range []string{"neon", "portable"} {
			if costs[i], err = p.costs(fmt.Sprintf(benchmark, set)); err != nil {
				return fmt.Errorf(benchmark+": %w", set, err)
			}
		}
		fmt.Print("| ", strings.Replace(benchmark, "/%s", "", 1))
		for i, neon := range costs[0] {
			fmt.Printf(" | %.3g, %.3g (%.1f)", neon, costs[1][i], costs[1][i]/neon)
		}
		fmt.Println(" |")
	}
	return nil
}

// costs returns the instructions for each cell, and then the cycles on each core.
func (p *program) costs(benchmark string) ([]float64, error) {
	words, cells, err := p.iteration(benchmark)
	if err != nil {
		return nil, err
	}
	costs := []float64{float64(len(words)) / cells}
	words = words[max(len(words)-stretch, 0)/2:]
	words = words[:min(len(words), stretch)]
	var encoded bytes.Buffer
	for _, w := range words {
		fmt.Fprintf(&encoded, "%#x %#x %#x %#x\n", byte(w), byte(w>>8), byte(w>>16), byte(w>>24))
	}
	text, err := output(exec.Command(*mc, "--disassemble", "-triple=aarch64"), encoded.Bytes())
	if err != nil {
		return nil, err
	}
	for core := range strings.SplitSeq(*cores, ",") {
		summary, err := output(exec.Command(*mca, "-mtriple=aarch64", "-mcpu="+core, "-iterations=1", "-call-latency=1", "-all-views=false", "-summary-view"), text)
		if err != nil {
			return nil, err
		}
		cycles, err := number(summary, `Total Cycles: +(\d+)`)
		if err != nil {
			return nil, err
		}
		costs = append(costs, costs[0]*cycles/float64(len(words)))
	}
	return costs, nil
}

func output(command *exec.Cmd, input []byte) ([]byte, error) {
	var complaints bytes.Buffer
	command.Stdin, command.Stderr = bytes.NewReader(input), &complaints
	out, err := command.Output()
	if err != nil {
		return nil, fmt.Errorf("%s: %w\n%.1000s", command, err, &complaints)
	}
	return out, nil
}

// number returns the group of a pattern in some output.
func number(output []byte, pattern string) (float64, error) {
	found := regexp.MustCompile(pattern).FindSubmatch(output)
	if found == nil {
		return 0, fmt.Errorf("no %q in:\n%s", pattern, output)
	}
	return strconv.ParseFloat(string(found[1]), 64)
}
