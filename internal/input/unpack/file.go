package unpack

import (
	"errors"
	"os"
	"syscall"
)

// File is an opened input: a file, or standard input.
type File struct{ *os.File }

// Open opens a file, or standard input if path is "-".
func Open(path string) (File, error) {
	if path == "-" {
		return File{os.Stdin}, nil
	}
	f, err := os.Open(path)
	if err != nil {
		return File{}, err
	}
	if info, err := f.Stat(); err == nil && info.IsDir() {
		return File{}, errors.Join(&os.PathError{Op: "open", Path: path, Err: syscall.EISDIR}, f.Close())
	}
	return File{f}, nil
}

// Name returns the name that messages give the input.
func (f File) Name() string {
	if f.File == os.Stdin {
		return "standard input"
	}
	return f.File.Name()
}

// Close leaves standard input open.
func (f File) Close() error {
	if f.File == os.Stdin {
		return nil
	}
	return f.File.Close()
}
