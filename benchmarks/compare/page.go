package main

import (
	"fmt"
	"log"
	"os"
	"os/exec"
	"regexp"
	"runtime"
	"strings"
	"time"

	"github.com/galign/galign/internal/kernel/simd"
)

// The files that a run rewrites.
const (
	page          = "docs/benchmarks.md"
	plot          = "docs/speedups.svg"
	readme        = "README.md"
	standingsFile = "benchmarks/standings.json"
)

// rewrite replaces what stands between <!-- name --> and <!-- end --> in a file.
func rewrite(path, name, text string) error {
	old, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	marker := "<!-- " + name + " -->\n"
	before, rest, opened := strings.Cut(string(old), marker)
	_, after, closed := strings.Cut(rest, "<!-- end -->")
	if !opened || !closed {
		return fmt.Errorf("%s lacks the lines <!-- %s --> and <!-- end -->", path, name)
	}
	return os.WriteFile(path, []byte(before+marker+text+"<!-- end -->"+after), 0o644)
}

func (b *bench) setup() (string, error) {
	debian, err := exec.Command("dpkg-query", "-W", "-f", "${source:Package} ${source:Upstream-Version}, ", "libedlib-dev", "libwfa2-dev",
		"libparasail-dev", "minimap2", "vsearch", "cutadapt", "fasta3", "seqkit").Output()
	if err != nil {
		return "", fmt.Errorf("dpkg-query: %w", err)
	}
	given, err := b.given.versions()
	if err != nil {
		return "", err
	}
	info, err := os.ReadFile("/proc/cpuinfo")
	if err != nil {
		return "", err
	}
	field := func(name string) string {
		if found := regexp.MustCompile(`(?m)^` + name + `\s*: (.*)`).FindSubmatch(info); found != nil {
			return string(found[1])
		}
		return "unknown"
	}
	t := newTable(2, "Part", "Version")
	t.row("Processor", fmt.Sprintf("%s (family %s, model %s), %d cores", field("model name"), field("cpu family"), field("model"), runtime.NumCPU()))
	t.row("galign", fmt.Sprintf("%v kernels, %s, without cgo; starts in %.0f ms", simd.Active(), runtime.Version(), 1000*b.startUp.Seconds()))
	for i, peer := range b.given {
		t.row("`"+peer.name+"`", given[i])
	}
	t.row("Debian's, for the other peers", strings.TrimSuffix(string(debian), ", "))
	return t.String(), nil
}

// table is a Markdown table that shows its rows as they come.
type table struct{ strings.Builder }

// newTable starts a table with some columns of text, and the rest numbers.
func newTable(textColumns int, heads ...string) *table {
	t := new(table)
	t.row(heads...)
	t.WriteString("|" + strings.Repeat("---|", textColumns) + strings.Repeat("--:|", len(heads)-textColumns) + "\n")
	return t
}

func (t *table) row(cells ...string) {
	escaped := make([]string, len(cells))
	for i, cell := range cells {
		escaped[i] = strings.NewReplacer("|", `\|`, "*", `\*`, "<", "&lt;").Replace(cell)
	}
	line := "| " + strings.Join(escaped, " | ") + " |"
	log.Print(line)
	t.WriteString(line + "\n")
}

func seconds(d time.Duration) string { return fmt.Sprintf("%.3f", d.Seconds()) }
func megabytes(u usage) string       { return fmt.Sprintf("%.0f", u.peakMB) }

func ratio(slow, fast time.Duration) string { return times(slow.Seconds() / fast.Seconds()) }

// times writes a ratio. Under 1 it has two decimals, so that no loss is rounded to a tie.
func times(x float64) string {
	switch {
	case x < 1:
		return fmt.Sprintf("%.2fx", min(x, 0.99))
	case x < 10:
		return fmt.Sprintf("%.1fx", x)
	}
	return fmt.Sprintf("%.0fx", x)
}

// count writes a number with commas between its thousands.
func count(n int) string {
	if n < 1000 {
		return fmt.Sprint(n)
	}
	return fmt.Sprintf("%s,%03d", count(n/1000), n%1000)
}
