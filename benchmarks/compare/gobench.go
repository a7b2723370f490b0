package main

import (
	"fmt"
	"os/exec"
	"regexp"
	"strconv"
)

// goBenchmark returns the output of a package's benchmarks that match a pattern.
func goBenchmark(pkg, benchtime, pattern string) ([]byte, error) {
	out, err := exec.Command("go", "test", pkg, "-run", "^$", "-benchtime", benchtime, "-bench", pattern).CombinedOutput()
	if err != nil {
		return nil, fmt.Errorf("benchmark %s: %w: %s", pattern, err, out)
	}
	return out, nil
}

// metrics returns what one benchmark reported in some units.
func metrics(out []byte, name string, units ...string) ([]float64, error) {
	var values []float64
	for _, unit := range units {
		found := regexp.MustCompile(name + `\b.*\s(\S+) ` + unit + `\s`).FindSubmatch(out)
		if found == nil {
			return nil, fmt.Errorf("benchmark %s gave no %s", name, unit)
		}
		value, err := strconv.ParseFloat(string(found[1]), 64)
		if err != nil {
			return nil, err
		}
		values = append(values, value)
	}
	return values, nil
}
