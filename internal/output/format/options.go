package format

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/galign/galign/pkg/score"
)

// Options are the choices of what a format shows. The zero value is its usual form.
type Options struct {
	Differences bool // pretty shows only the stretches around differences
	// Columns lists those of tsv, csv and jsonl with commas between them. After a '+' they follow the usual ones.
	Columns string
	NoEqx   bool // CIGARs have M in place of = and X

	// The rest is for sam, bam and paf.
	Quality   Quality
	ReadGroup ReadGroup
	CopyTags  bool // each query's Description holds its tags
	CS        bool
}

// Flags spells the options as the command takes them, each after a space.
func (o *Options) Flags() string {
	var text strings.Builder
	add := func(given bool, words string) {
		if given {
			text.WriteString(" " + words)
		}
	}
	add(o.Differences, "--differences")
	add(o.Columns != "", "--columns "+o.Columns)
	add(o.NoEqx, "--no-eqx")
	add(o.Quality.Given, "--mapq "+o.Quality.String())
	add(o.ReadGroup != "", "--read-group "+strconv.Quote(string(o.ReadGroup)))
	add(o.CopyTags, "--copy-tags")
	add(o.CS, "--cs")
	return text.String()
}

// NeedsPrimary reports whether a record says how it compares with the query's others, in a format that otherwise does not.
func (o *Options) NeedsPrimary(f Format) bool { return o.Quality.Auto || o.CS && f == PAF }

// checkOptions refuses those that would do nothing in f.
func (f Format) checkOptions(run *Run) error {
	mapping := Options{Quality: run.Quality, ReadGroup: run.ReadGroup, CopyTags: run.CopyTags, CS: run.CS}
	switch maps := f == PAF || f.isSAM(); {
	case run.Differences && (f != Pretty || run.ScoreOnly):
		return errors.New("--differences needs --format pretty, and the alignment that --score-only skips")
	case run.Columns != "" && !f.hasColumns():
		return fmt.Errorf("--columns is for tsv, csv and jsonl, not %s", f)
	case !maps && mapping != Options{}:
		return fmt.Errorf("%s is for sam, bam and paf, not %s", strings.Fields(mapping.Flags())[0], f)
	case run.NoEqx && !maps && !f.hasColumns():
		return fmt.Errorf("--no-eqx is for the formats with a CIGAR, not %s", f)
	case run.CS && run.Params.Alphabet != score.DNA:
		return fmt.Errorf("--cs spells only nucleotides, and the alphabet is %v: use tsv with --columns +mutations", run.Params.Alphabet)
	}
	_, err := columnsOf(run)
	return err
}

// Quality is the mapping quality that was asked for. It is a flag's value.
type Quality struct {
	Given bool
	Auto  bool // each result has its own
	Fixed uint8
}

// Type names the value in help.
func (*Quality) Type() string { return "auto|N" }

func (q *Quality) String() string {
	switch {
	case !q.Given:
		return ""
	case q.Auto:
		return "auto"
	}
	return strconv.Itoa(int(q.Fixed))
}

// Set reads "auto" or a number.
func (q *Quality) Set(text string) error {
	n, err := strconv.ParseUint(text, 10, 8)
	if *q = (Quality{Given: true, Auto: strings.EqualFold(text, "auto"), Fixed: uint8(n)}); err != nil && !q.Auto {
		return errors.New("give auto, or a whole number from 0 to 255")
	}
	return nil
}

func (q *Quality) of(r *Result) int {
	switch {
	case !q.Given:
		return unknownQuality
	case q.Auto:
		return int(r.Quality)
	}
	return int(q.Fixed)
}

// ReadGroup is an @RG line of a SAM header, without its end. It is a flag's value.
type ReadGroup string

// Type names the value in help.
func (*ReadGroup) Type() string { return "LINE" }

func (g *ReadGroup) String() string { return string(*g) }

// Set reads a line in which \t stands for a tab and \\ for a backslash.
func (g *ReadGroup) Set(text string) error {
	*g = ReadGroup(strings.NewReplacer(`\t`, "\t", `\\`, `\`).Replace(text))
	fields := strings.Split(string(*g), "\t")
	if fields[0] != "@RG" || g.ID() == "" {
		return errors.New(`give a line with an ID, such as '@RG\tID:run1\tSM:sample1'`)
	}
	var keys []string
	for _, field := range fields[1:] {
		key, value, _ := strings.Cut(field, ":")
		plain := allPrintable([]byte(value)) || key == "DS" && string(appendText(nil, []byte(value))) == value
		if !isTagName(key) || value == "" || !plain || slices.Contains(keys, key) {
			return fmt.Errorf("%q is not a new field such as SM:sample1, in printable ASCII", field)
		}
		keys = append(keys, key)
	}
	return nil
}

// ID returns the group's identifier, or "" if it has none.
func (g *ReadGroup) ID() string {
	_, rest, _ := strings.Cut(string(*g), "\tID:")
	id, _, _ := strings.Cut(rest, "\t")
	return id
}

func isTagName(name string) bool {
	letter := func(b byte) bool { return 'a' <= b|0x20 && b|0x20 <= 'z' }
	return len(name) == 2 && letter(name[0]) && (letter(name[1]) || '0' <= name[1] && name[1] <= '9')
}
