package outfile

import (
	"errors"
	"os"
	"syscall"
)

// The calls that some file systems lack. Tests stand in for those.
var (
	fsync = (*os.File).Sync
	flock = syscall.Flock
)

// Sync makes a file outlast a crash of the machine, where its file system can.
// Some mounts of object stores and of a virtual machine's host cannot. They may
// report a failed write only when a descriptor is closed, so Sync closes a copy.
func Sync(file *os.File) error {
	err := fsync(file)
	if !errors.Is(err, errors.ErrUnsupported) && !errors.Is(err, syscall.EINVAL) && !errors.Is(err, syscall.ENOTTY) {
		return err
	}
	spare, err := syscall.Dup(int(file.Fd()))
	if err != nil {
		return &os.PathError{Op: "dup", Path: file.Name(), Err: err}
	}
	return os.NewFile(uintptr(spare), file.Name()).Close()
}

// syncFolder makes a rename last, on the file systems that can.
func syncFolder(path string) {
	if folder, err := os.Open(path); err == nil {
		_ = errors.Join(fsync(folder), folder.Close())
	}
}

// lock takes a file for this process. It reports whether another has it, and
// otherwise why the file system gave no lock, if it did not.
func lock(file *os.File) (busy bool, lacking error) {
	err := flock(int(file.Fd()), syscall.LOCK_EX|syscall.LOCK_NB)
	if errors.Is(err, syscall.EWOULDBLOCK) {
		return true, nil
	}
	return false, err
}
