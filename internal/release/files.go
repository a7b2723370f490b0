package main

import (
	"archive/tar"
	"bytes"
	"cmp"
	"compress/gzip"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/galign/galign/internal/cli"
	"github.com/spf13/cobra"
	"github.com/spf13/cobra/doc"
	"github.com/spf13/pflag"
)

// tree maps the paths in an archive to their contents.
type tree map[string][]byte

const docFolder = "share/doc/galign/"

// sharedFiles returns all that is the same on every platform.
func sharedFiles(version string, date time.Time) (tree, error) {
	t, root := tree{}, cli.Root()
	header := doc.GenManHeader{Section: "1", Date: &date, Source: "galign " + version, Manual: "galign manual"}
	return t, cmp.Or(
		t.addManPages(root, header),
		t.add("share/bash-completion/completions/galign", func(w io.Writer) error { return root.GenBashCompletionV2(w, true) }),
		t.add("share/zsh/site-functions/_galign", root.GenZshCompletion),
		t.add("share/fish/vendor_completions.d/galign.fish", func(w io.Writer) error { return root.GenFishCompletion(w, true) }),
		t.addDocuments(),
		t.addLicences(),
	)
}

func (t tree) add(path string, write func(io.Writer) error) error {
	var content bytes.Buffer
	err := write(&content)
	t[path] = content.Bytes()
	return err
}

func (t tree) addManPages(command *cobra.Command, header doc.GenManHeader) error {
	command.DisableAutoGenTag = true
	describeFlags(command)
	page, own := strings.ReplaceAll(command.CommandPath(), " ", "-"), header
	err := t.add("share/man/man1/"+page+".1", func(w io.Writer) error { return doc.GenMan(command, &own, w) })
	for _, sub := range command.Commands() {
		if sub.IsAvailableCommand() {
			err = cmp.Or(err, t.addManPages(sub, header))
		}
	}
	return err
}

// describeFlags moves the flags into the description, as --help shows them. Cobra's
// own list drops the names of values and gives 0 as the default of all that are off.
func describeFlags(command *cobra.Command) {
	const width = 72
	command.InitDefaultHelpFlag()
	command.InitDefaultVersionFlag()
	command.Long += "\n\n# OPTIONS\n"
	for _, group := range cli.FlagGroups(command) {
		command.Long += fmt.Sprintf("### %s\n```\n%s```\n", group.Name(), group.FlagUsagesWrapped(width))
	}
	command.Flags().VisitAll(func(flag *pflag.Flag) { flag.Hidden = true })
}

func (t tree) addDocuments() error {
	paths, err := run(nil, "git", "ls-files", "LICENSE", "README.md", "docs", ":!*.go", "examples/slurm", "examples/snakemake", "testdata/fasta")
	for _, path := range strings.Fields(paths) {
		if err == nil {
			t[docFolder+path], err = os.ReadFile(path)
		}
	}
	return err
}

// addLicences adds those of Go and of every module in the binary, as they require.
func (t tree) addLicences() error {
	modules, err := run(nil, "go", "list", "-deps", "-f", "{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}\n{{end}}{{end}}", "./cmd/galign")
	goRoot, rootErr := run(nil, "go", "env", "GOROOT")
	err = cmp.Or(err, rootErr)
	for line := range strings.Lines(modules + "\ngo " + goRoot) {
		module, folder, found := strings.Cut(strings.TrimSpace(line), " ")
		if !found || err != nil {
			continue
		}
		licences, _ := filepath.Glob(filepath.Join(folder, "LICENSE*"))
		if len(licences) == 0 {
			return fmt.Errorf("%s has no LICENSE file", module)
		}
		t[docFolder+"licenses/"+module+"/LICENSE"], err = os.ReadFile(licences[0])
	}
	return err
}

// pack returns the tree as a gzipped tar file with one folder at the top.
func (t tree) pack(folder string, date time.Time) ([]byte, error) {
	var archive bytes.Buffer
	compressed := gzip.NewWriter(&archive)
	w := tar.NewWriter(compressed)
	for _, path := range slices.Sorted(maps.Keys(t)) {
		header := tar.Header{Name: folder + "/" + path, Size: int64(len(t[path])), Mode: 0o644, ModTime: date}
		if strings.HasPrefix(path, "bin/") || bytes.HasPrefix(t[path], []byte("#!")) {
			header.Mode = 0o755
		}
		if err := w.WriteHeader(&header); err != nil {
			return nil, err
		}
		if _, err := w.Write(t[path]); err != nil {
			return nil, err
		}
	}
	err := cmp.Or(w.Close(), compressed.Close())
	return archive.Bytes(), err
}
