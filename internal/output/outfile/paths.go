package outfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
)

// IsStdout reports whether path stands for standard output.
func IsStdout(path string) bool { return path == "" || path == "-" || path == "/dev/stdout" }

// IsDescriptor reports whether path names a file that the process already has open.
func IsDescriptor(path string) bool {
	path = filepath.Clean(path)
	return strings.HasPrefix(path, "/dev/fd/") || strings.HasPrefix(path, "/dev/std") || strings.HasPrefix(path, "/proc/")
}

// Resolve follows path while it is a symbolic link, even to a file that does not
// exist yet, so that a rename replaces the file and not the link.
func Resolve(path string) (string, error) {
	const maxLinks = 40
	for range maxLinks {
		target, err := os.Readlink(path)
		if err != nil || IsDescriptor(path) {
			return path, nil //nolint:nilerr // it is not a link
		}
		if !filepath.IsAbs(target) {
			// Not Join: ".." must be left for the system to follow.
			folder, _ := filepath.Split(path)
			target = folder + target
		}
		path = target
	}
	return "", &fs.PathError{Op: "open", Path: path, Err: syscall.ELOOP}
}

// Spare returns an error if any of outputs is the same regular file as one of
// inputs, where "-" is standard input.
func Spare(inputs []string, outputs ...string) error {
	for _, output := range outputs {
		if info, err := os.Stat(output); err == nil && isInput(info, inputs) {
			return fmt.Errorf("%s is an input and will not be overwritten", output)
		}
	}
	return nil
}

func spareFromStdout(inputs []string) error {
	if info, err := os.Stdout.Stat(); err == nil && isInput(info, inputs) {
		return errors.New("standard output goes to a file that is also an input")
	}
	return nil
}

func isInput(output fs.FileInfo, inputs []string) bool {
	for _, input := range inputs {
		info, err := os.Stat(input)
		if input == "-" {
			info, err = os.Stdin.Stat()
		}
		if err == nil && output.Mode().IsRegular() && os.SameFile(info, output) {
			return true
		}
	}
	return false
}

// openDraft opens the draft of path, unless another process has it.
func openDraft(path string) (*File, error) {
	draft := path + DraftSuffix
	file, err := os.OpenFile(draft, os.O_RDWR|os.O_CREATE|syscall.O_NOFOLLOW, 0o666)
	if err != nil {
		return nil, fmt.Errorf("cannot write %s: %w", path, errors.Unwrap(err))
	}
	busy, unlocked := lock(file)
	// The last holder may have renamed the draft between the opening and the lock.
	opened, _ := file.Stat()
	named, _ := os.Stat(draft)
	if busy || !os.SameFile(opened, named) {
		_ = file.Close()
		return nil, fmt.Errorf("another process is writing %s", path)
	}
	return &File{path: path, file: file, unlocked: unlocked}, nil
}
