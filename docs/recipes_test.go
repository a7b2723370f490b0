// Package docs checks the manual against the programs that it describes.
package docs

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func buildGalign(t *testing.T) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "galign")
	if out, err := exec.CommandContext(t.Context(), "go", "build", "-o", path, "../cmd/galign").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	return path
}

// example is a command or a program on a page, and the output that the page gives for it.
type example struct {
	words []string
	want  string
	alone bool // it needs no program but galign
}

// examplesOn returns the commands of the console blocks, and each block of Python
// or R with the text block after it.
func examplesOn(page string) (all []example) {
	blocks := regexp.MustCompile("(?ms)^```(\\w+)\n(.*?)^```$").FindAllStringSubmatch(string(must(os.ReadFile(page))), -1)
	for i, block := range blocks {
		switch language, text := block[1], block[2]; language {
		case "python":
			all = append(all, example{[]string{"python3", "-c", text}, blocks[i+1][2], false})
		case "r":
			all = append(all, example{[]string{"Rscript", "-e", text}, blocks[i+1][2], false})
		case "console":
			for _, step := range regexp.MustCompile(`(?m)^\$ `).Split(strings.ReplaceAll(text, "\\\n", ""), -1)[1:] {
				command, want, _ := strings.Cut(step, "\n")
				all = append(all, example{[]string{"sh", "-c", command}, want, strings.HasPrefix(command, "galign ")})
			}
		}
	}
	return all
}

// followPages does as a reader would, in a copy of testdata/recipes.
func followPages(t *testing.T, otherPrograms bool) {
	t.Helper()
	t.Setenv("PATH", filepath.Dir(buildGalign(t))+string(os.PathListSeparator)+os.Getenv("PATH"))
	for _, page := range []string{"recipes.md", "variants.md"} {
		dir, examples := t.TempDir(), examplesOn(page)
		if err := os.CopyFS(dir, os.DirFS("../testdata")); err != nil || len(examples) == 0 {
			t.Fatalf("%s has %d examples: %v", page, len(examples), err)
		}
		for _, e := range examples {
			if !e.alone && !otherPrograms {
				continue
			}
			var messages strings.Builder
			command := exec.CommandContext(t.Context(), e.words[0], e.words[1:]...)
			command.Dir, command.Stderr = filepath.Join(dir, "recipes"), &messages
			out, err := command.Output()
			if err != nil || strings.TrimRight(string(out), "\n") != strings.TrimRight(e.want, "\n") {
				t.Errorf("%s: %s: %v\n%sgot\n%swant\n%s", page, e.words[2], err, messages.String(), out, e.want)
			}
		}
	}
}

func TestRecipes(t *testing.T) {
	if testing.Short() {
		t.Skip("starts processes")
	}
	followPages(t, false)
}
