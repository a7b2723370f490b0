// Command release builds static archives of galign for Linux and macOS, with
// man pages, shell completions and checksums. From the top of a checkout:
//
//	go run ./internal/release
package main

import (
	"bytes"
	"crypto/sha256"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

func main() {
	version := flag.String("version", "", "the release's name (default: from git describe)")
	out := flag.String("out", "dist", "the folder to write to")
	flag.Parse()
	log.SetFlags(0)
	if err := release(*version, *out); err != nil {
		log.Fatal("release: ", err)
	}
}

// run returns what a command prints, trimmed.
func run(env []string, name string, args ...string) (string, error) {
	command := exec.Command(name, args...)
	command.Env, command.Stderr = append(os.Environ(), env...), os.Stderr
	output, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("%s %s: %w", name, args[0], err)
	}
	return string(bytes.TrimSpace(output)), nil
}

// commitTime dates every file, so that one commit always gives the same archives.
func commitTime() (time.Time, error) {
	text, err := run(nil, "git", "log", "-1", "--format=%ct")
	if err != nil {
		return time.Time{}, err
	}
	seconds, err := strconv.ParseInt(text, 10, 64)
	return time.Unix(seconds, 0).UTC(), err
}

func release(version, out string) error {
	date, err := commitTime()
	if err == nil && version == "" {
		version, err = run(nil, "git", "describe", "--tags", "--always", "--dirty")
	}
	if err != nil {
		return err
	}
	files, err := sharedFiles(version, date)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(out, 0o777); err != nil {
		return err
	}
	var sums []byte
	for _, platform := range []string{"linux/amd64", "linux/arm64", "darwin/amd64", "darwin/arm64"} {
		system, arch, _ := strings.Cut(platform, "/")
		if files["bin/galign"], err = build(version, system, arch, out); err != nil {
			return err
		}
		name := fmt.Sprintf("galign-%s-%s-%s", version, system, arch)
		archive, err := files.pack(name, date)
		if err != nil {
			return err
		}
		name += ".tar.gz"
		if err := os.WriteFile(filepath.Join(out, name), archive, 0o666); err != nil {
			return err
		}
		sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(archive), name)
		fmt.Println(filepath.Join(out, name))
	}
	return os.WriteFile(filepath.Join(out, "SHA256SUMS"), sums, 0o666)
}

// build compiles for the oldest processors; vector kernels are chosen at run time.
func build(version, system, arch, folder string) ([]byte, error) {
	path := filepath.Join(folder, ".galign")
	defer os.Remove(path) //nolint:errcheck // it is only a leftover
	_, err := run([]string{"CGO_ENABLED=0", "GOOS=" + system, "GOARCH=" + arch, "GOAMD64=v1", "GOARM64=v8.0"},
		"go", "build", "-trimpath", "-o", path,
		"-ldflags", "-s -w -X github.com/galign/galign/internal/cli.version="+version, "./cmd/galign")
	if err != nil {
		return nil, err
	}
	return os.ReadFile(path)
}
