// Package outfile writes files that appear whole or not at all.
package outfile

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
)

// DraftSuffix ends the name of a file until it is whole.
const DraftSuffix = ".partial"

// File is an output. A regular file is drafted under another name, locked
// against other processes, until Commit. A pipe or device is written directly.
type File struct {
	path     string // empty if direct
	file     *os.File
	stamp    Stamp
	unlocked error // why the draft has no lock
	scratch  bool
}

// Open opens the output at path, where "" and "-" are standard output. It refuses
// to write over any of inputs. An earlier draft is left as it is: call
// [File.Rewind] before writing.
func Open(path string, inputs []string) (*File, error) {
	if IsStdout(path) {
		if err := spareFromStdout(inputs); err != nil {
			return nil, err
		}
		return &File{file: os.Stdout}, nil
	}
	path, err := Resolve(path)
	if err == nil {
		err = Spare(inputs, path, path+DraftSuffix)
	}
	if err != nil {
		return nil, err
	}
	old, err := os.Stat(path)
	if IsDescriptor(path) || err == nil && !old.Mode().IsRegular() {
		file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
		if err != nil {
			return nil, err
		}
		return &File{file: file}, nil
	}
	f, err := openDraft(path)
	if err != nil {
		return nil, err
	}
	if old != nil {
		_ = f.file.Chmod(old.Mode().Perm() | 0o600) // some file systems have no modes
	}
	return f, nil
}

// Create opens an empty output, as [Open] does.
func Create(path string, inputs []string) (*File, error) {
	f, err := Open(path, inputs)
	if err != nil {
		return nil, err
	}
	if err := f.Rewind(Stamp{}); err != nil {
		f.Close(false)
		return nil, err
	}
	return f, nil
}

// Scratch returns a file for temporary data, which is gone when the process is.
func Scratch() (*File, error) {
	file, err := os.CreateTemp("", "galign-")
	if err != nil {
		return nil, scratchError(err)
	}
	return &File{file: file, scratch: true}, os.Remove(file.Name())
}

func scratchError(err error) error {
	return fmt.Errorf("cannot write a temporary file: %w; set TMPDIR to a folder with room for it", err)
}

// NoteUnlocked gives a notice if the file system could not lock the draft.
func (f *File) NoteUnlocked(notice func(message string)) {
	if f.unlocked != nil {
		notice(fmt.Sprintf("cannot lock %s (flock: %v), so nothing keeps a second run from writing it at the same time", f.path, f.unlocked))
	}
}

// Path returns the file's final name with links followed, or "" if it is written directly.
func (f *File) Path() string { return f.path }

// Stamp describes what has been written to a draft or scratch file.
func (f *File) Stamp() Stamp { return f.stamp }

// Written returns a reader of what has been written to a draft or scratch file.
func (f *File) Written() *io.SectionReader { return io.NewSectionReader(f.file, 0, f.stamp.Size) }

func (f *File) Write(p []byte) (int, error) {
	n, err := f.file.Write(p)
	if f.path != "" || f.scratch {
		f.stamp.Add(p[:n])
	}
	if err != nil && f.scratch {
		err = scratchError(err)
	}
	return n, err
}

// Holds reports whether the draft starts with the bytes that want describes.
func (f *File) Holds(ctx context.Context, want Stamp) (bool, error) {
	got, err := Measure(ctx, io.NewSectionReader(f.file, 0, want.Size))
	return got == want, err
}

// Committed reports whether the file that has the final name is as want describes it.
func (f *File) Committed(ctx context.Context, want Stamp) bool {
	got, err := MeasureFile(ctx, f.path)
	return err == nil && got == want
}

// Rewind cuts the draft back to a start that it holds. Writing goes on from there.
func (f *File) Rewind(to Stamp) error {
	if f.path == "" {
		return nil
	}
	f.stamp = to
	_, err := f.file.Seek(to.Size, io.SeekStart)
	return cmp.Or(err, f.file.Truncate(to.Size))
}

// Sync makes the draft outlast a crash of the machine. It may run alongside Write.
func (f *File) Sync() error {
	if f.path == "" {
		return nil
	}
	return Sync(f.file)
}

// Commit syncs the file, gives it its final name and closes it.
func (f *File) Commit() error {
	if err := f.Sync(); err != nil {
		return err
	}
	if f.path != "" {
		// The lock lasts until the file is closed, so nobody can have taken the draft over.
		if err := os.Rename(f.path+DraftSuffix, f.path); err != nil {
			return err
		}
		syncFolder(filepath.Dir(f.path))
	}
	file := f.file
	f.file = nil
	return file.Close()
}

// Close gives up a file that was not committed. Its draft is removed unless it
// is to be kept and has something in it.
func (f *File) Close(keep bool) {
	if f.file == nil || f.file == os.Stdout {
		return
	}
	if info, err := f.file.Stat(); f.path != "" && (!keep || err == nil && info.Size() == 0) {
		_ = os.Remove(f.path + DraftSuffix) // whatever stays is plainly a draft
	}
	_ = f.file.Close()
	f.file = nil
}
