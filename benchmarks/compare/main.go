// Compare times galign and its peers as whole processes, checks that their scores
// agree, and writes the figures into the documentation. benchmarks/run starts it.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"time"
)

const (
	page = "docs/benchmarks.md"
	plot = "docs/sweep.svg"
)

// bench is the setting of one run.
type bench struct {
	work  string        // holds the programs and the inputs
	limit time.Duration // after which a peer is stopped
}

// section is a part of the page, and what measures it.
type section struct {
	name    string
	measure func() (string, error)
}

func main() {
	var b bench
	flag.StringVar(&b.work, "work", "", "folder with the galign, peer and biogo programs")
	flag.DurationVar(&b.limit, "limit", time.Minute, "time after which a peer is stopped")
	only := flag.String("only", "", "the tables to measure, with commas between; all by default")
	flag.Parse()
	log.SetFlags(0)

	sections := []section{
		{"setup", setup},
		{"real", b.realData},
		{"sweep", b.sweep},
		{"shapes", b.shapes},
		{"threads", b.threads},
		{"parsing", b.parsing},
	}
	if *only != "" {
		wanted := append(strings.Split(*only, ","), "setup")
		slices.Sort(wanted)
		wanted = slices.Compact(wanted)
		sections = slices.DeleteFunc(sections, func(s section) bool { return !slices.Contains(wanted, s.name) })
		if len(sections) < len(wanted) {
			log.Fatalf("-only %s: choose from setup, real, sweep, shapes, threads and parsing", *only)
		}
	}
	for _, section := range sections {
		text, err := section.measure()
		if err == nil {
			err = rewrite(section.name, text)
		}
		if err != nil {
			log.Fatalf("%s: %v", section.name, err)
		}
	}
}

// rewrite replaces what stands between <!-- name --> and <!-- end --> on the page.
func rewrite(name, text string) error {
	old, err := os.ReadFile(page)
	if err != nil {
		return err
	}
	marker := "<!-- " + name + " -->\n"
	before, rest, opened := strings.Cut(string(old), marker)
	_, after, closed := strings.Cut(rest, "<!-- end -->")
	if !opened || !closed {
		return fmt.Errorf("%s has no place for this table", page)
	}
	return os.WriteFile(page, []byte(before+marker+text+"<!-- end -->"+after), 0o644)
}

func setup() (string, error) {
	versions, err := exec.Command("dpkg-query", "-W", "-f", "${Package} ${source:Upstream-Version}, ",
		"libedlib-dev", "libwfa2-dev", "libminimap2-dev", "libparasail-dev", "seqkit").Output()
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
	return fmt.Sprintf("Hardware: %s (family %s, model %s), %d cores. Software: %s%s.\n",
		field("model name"), field("cpu family"), field("model"), runtime.NumCPU(), versions, runtime.Version()), nil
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
	line := "| " + strings.Join(cells, " | ") + " |"
	log.Print(line)
	t.WriteString(line + "\n")
}
