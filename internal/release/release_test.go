//go:build integration

package main

import (
	"debug/elf"
	"debug/macho"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

const module = "github.com/galign/galign"

// shell runs commands in a folder and checks what they print.
type shell struct {
	*testing.T
	folder string
	env    []string
}

func (s shell) expect(want string, words ...string) {
	s.Helper()
	command := exec.CommandContext(s.Context(), words[0], words[1:]...)
	command.Dir, command.Env = s.folder, append(os.Environ(), s.env...)
	if output, err := command.CombinedOutput(); err != nil || !strings.Contains(string(output), want) {
		s.Fatalf("%q: %v; want %q in:\n%.2000s", words, err, want, output)
	}
}

// alignGenomes does the main job with a binary that was installed.
func (s shell) alignGenomes(binary, data string) {
	s.Helper()
	s.expect("\tAS:i:16102\t", binary, "align", filepath.Join(data, "MT-human.fa.gz"), filepath.Join(data, "MT-orang.fa.gz"))
}

func TestArchives(t *testing.T) {
	s := shell{T: t, folder: t.TempDir()}
	t.Chdir("../..")
	if err := release("v9.9.9", s.folder); err != nil {
		t.Fatal(err)
	}
	s.expect("galign-v9.9.9-darwin-arm64.tar.gz: OK", "sha256sum", "--check", "SHA256SUMS")
	unpacked := func(platform string) string {
		name := "galign-v9.9.9-" + platform
		s.expect("", "tar", "xzf", name+".tar.gz")
		return filepath.Join(s.folder, name)
	}
	for platform, machine := range map[string]elf.Machine{"linux-amd64": elf.EM_X86_64, "linux-arm64": elf.EM_AARCH64} {
		if file, err := elf.Open(unpacked(platform) + "/bin/galign"); err != nil || file.Machine != machine || file.Section(".interp") != nil {
			t.Errorf("%s is not a static binary for %v: %v", platform, machine, err)
		}
	}
	for platform, cpu := range map[string]macho.Cpu{"darwin-amd64": macho.CpuAmd64, "darwin-arm64": macho.CpuArm64} {
		if file, err := macho.Open(unpacked(platform) + "/bin/galign"); err != nil || file.Cpu != cpu {
			t.Errorf("%s is not a binary for %v: %v", platform, cpu, err)
		}
	}
	s.folder = unpacked(runtime.GOOS + "-" + runtime.GOARCH)
	s.expect("galign version v9.9.9 ", "bin/galign", "--version")
	s.alignGenomes("bin/galign", docFolder+"testdata/fasta")
	s.expect("--min-score X ", "cat", "share/man/man1/galign-align.1")
	s.expect("--pattern-file FILE   take the patterns from FILE", "cat", "share/man/man1/galign-search.1")
	s.expect("reads.fq.gz > out.paf", "cat", "share/man/man1/galign.1") // markup characters stay text
	s.expect("galign-merge", "cat", "share/man/man1/galign.1")
	s.expect("__start_galign", "bash", "-c", ". share/bash-completion/completions/galign && complete -p galign")
	s.expect("Copyright", "cat", docFolder+"licenses/github.com/biogo/biogo/LICENSE")
}

const importer = `package main

import (
	"context"
	"fmt"

	"github.com/galign/galign/pkg/hirschberg"
	_ "github.com/galign/galign/pkg/pool"
	"github.com/galign/galign/pkg/score"
	_ "github.com/galign/galign/pkg/search"
	_ "github.com/galign/galign/pkg/seqio"
)

func main() {
	scheme, _ := score.New(score.Default(score.DNA))
	aligner, _ := hirschberg.New(scheme, hirschberg.Options{})
	result, err := aligner.Align(context.Background(), []byte("GATTACA"), []byte("GATCACA"))
	fmt.Println(result.Score, result.Cigar, err)
}
`

// TestPublishedModule lets a clone of HEAD stand in for the published repository.
// Dependencies come from this machine's module cache, and git may read only files.
func TestPublishedModule(t *testing.T) {
	checkout, err := filepath.Abs("../..")
	if err != nil {
		t.Fatal(err)
	}
	cache, err := run(nil, "go", "env", "GOMODCACHE")
	if err != nil {
		t.Fatal(err)
	}
	s := shell{T: t, folder: t.TempDir()}
	s.expect("", "go", "-C", checkout, "mod", "download")
	s.expect("", "git", "clone", "--quiet", "--bare", checkout, "origin.git")
	s.expect("", "git", "-C", "origin.git", "tag", "v0.99.0")
	s.env = []string{
		"GIT_ALLOW_PROTOCOL=file", "GIT_CONFIG_COUNT=1",
		"GIT_CONFIG_KEY_0=url.file://" + s.folder + "/origin.git.insteadOf", "GIT_CONFIG_VALUE_0=https://" + module,
		"GONOPROXY=" + module, "GOPROXY=file://" + cache + "/cache/download", "GOSUMDB=off",
		"GOMODCACHE=" + s.folder + "/cache", "GOFLAGS=-modcacherw -trimpath", "GOBIN=" + s.folder + "/bin", "CGO_ENABLED=0",
	}
	s.expect("", "go", "install", module+"/cmd/galign@v0.99.0")
	s.expect("galign version v0.99.0 ", "bin/galign", "--version")
	s.alignGenomes("bin/galign", checkout+"/testdata/fasta")

	s.expect("", "mkdir", "user")
	s.folder += "/user"
	if err := os.WriteFile(s.folder+"/main.go", []byte(importer), 0o666); err != nil {
		t.Fatal(err)
	}
	s.expect("", "go", "mod", "init", "example.com/user")
	s.expect("", "go", "mod", "edit", "-require", module+"@v0.99.0")
	s.expect("8 3=1X3= <nil>", "go", "run", "-mod=mod", ".")
}
