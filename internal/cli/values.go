package cli

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// choice is a flag that takes one of a few words.
type choice struct {
	value *string
	words []string
}

// oneOf returns a flag's value that stores one of words, and starts as initial.
func oneOf(value *string, initial string, words ...string) *choice {
	*value = initial
	return &choice{value, words}
}

func (c *choice) String() string { return *c.value }
func (c *choice) Type() string   { return "WORD" }

func (c *choice) Set(word string) error {
	if word = strings.ToLower(word); !slices.Contains(c.words, word) {
		return fmt.Errorf("choose from %s", strings.Join(c.words, ", "))
	}
	*c.value = word
	return nil
}

// fileName is a flag that takes a path. An empty one is most often a variable that was not set.
type fileName struct {
	path  *string
	check func(path string) error // may be nil
}

func (f fileName) String() string { return *f.path }
func (f fileName) Type() string   { return "FILE" }

func (f fileName) Set(path string) error {
	switch *f.path = path; {
	case path == "":
		return errEmptyName
	case f.check != nil:
		return f.check(path)
	}
	return nil
}

var errEmptyName = errors.New("the name of a file is empty")

// columnList is --columns. Which names are valid depends on the other flags.
type columnList struct{ list *string }

func (c columnList) String() string { return *c.list }
func (c columnList) Type() string   { return "LIST" }

func (c columnList) Set(list string) error {
	if *c.list = strings.ToLower(strings.ReplaceAll(list, " ", "")); *c.list == "" {
		return errors.New("name at least one column")
	}
	return nil
}

// count is a flag that takes a whole number within bounds.
type count struct {
	value       *int
	least, most int
}

func (c count) String() string { return strconv.Itoa(*c.value) }
func (c count) Type() string   { return "N" }

func (c count) Set(text string) error {
	n, err := strconv.Atoi(text)
	if err != nil || n < c.least || n > c.most {
		return fmt.Errorf("give a whole number from %d to %d", c.least, c.most)
	}
	*c.value = n
	return nil
}

// size is a flag that takes a number of bytes, such as 512M or 1.5GiB.
type size int64

func (s *size) String() string { return strconv.FormatInt(int64(*s), 10) }
func (s *size) Type() string   { return "SIZE" }

func (s *size) Set(text string) error {
	text = strings.TrimSuffix(strings.TrimSuffix(strings.ToUpper(text), "B"), "I")
	unit := int64(1)
	for i, suffix := range []string{"K", "M", "G", "T"} {
		if digits, found := strings.CutSuffix(text, suffix); found && unit == 1 {
			text, unit = digits, 1<<(10*(i+1))
		}
	}
	number, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	bytes := number * float64(unit)
	if valid := err == nil && bytes >= 1 && bytes < 1<<60; !valid {
		return errors.New("give a size such as 500M or 4G")
	}
	*s = size(bytes)
	return nil
}
