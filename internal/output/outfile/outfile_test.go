package outfile

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

// commit writes a file, and returns the notices and what stands under its name.
func commit(t *testing.T) (notices []string, content string, err error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "out")
	f, err := Create(path, nil)
	if err != nil {
		t.Fatal(err)
	}
	defer f.Close(false)
	f.NoteUnlocked(func(message string) { notices = append(notices, message) })
	_, err = f.Write([]byte("results"))
	err = errors.Join(err, f.Commit())
	text, _ := os.ReadFile(path)
	return notices, string(text), err
}

func TestOnlyARealFailureToSyncCostsTheOutput(t *testing.T) {
	t.Cleanup(func() { fsync = (*os.File).Sync })
	for errno, kept := range map[syscall.Errno]bool{
		syscall.EINVAL: true, syscall.ENOSYS: true, syscall.EOPNOTSUPP: true, syscall.ENOTTY: true,
		syscall.EIO: false, syscall.ENOSPC: false, syscall.EDQUOT: false,
	} {
		fsync = func(f *os.File) error { return &os.PathError{Op: "sync", Path: f.Name(), Err: errno} }
		if notices, content, err := commit(t); (err == nil) != kept || (content == "results") != kept || len(notices) > 0 {
			t.Errorf("%v: got %q, %q, %v", errno, notices, content, err)
		}
	}
}

func TestFileSystemWithoutLocksGetsANotice(t *testing.T) {
	t.Cleanup(func() { flock = syscall.Flock })
	for _, errno := range []syscall.Errno{syscall.ENOSYS, syscall.ENOLCK, syscall.EOPNOTSUPP} {
		flock = func(int, int) error { return errno }
		notices, content, err := commit(t)
		if err != nil || content != "results" || len(notices) != 1 || !strings.Contains(notices[0], "flock: "+errno.Error()) {
			t.Errorf("%v: got %q, %q, %v", errno, notices, content, err)
		}
	}
}

func TestScratchFailuresNameTMPDIR(t *testing.T) {
	f, err := Scratch()
	if err != nil {
		t.Fatal(err)
	}
	_ = f.file.Close() // so that writing fails
	_, failedWrite := f.Write([]byte("x"))
	t.Setenv("TMPDIR", filepath.Join(t.TempDir(), "missing"))
	_, failedOpen := Scratch()
	for _, err := range []error{failedWrite, failedOpen} {
		if err == nil || !strings.Contains(err.Error(), "TMPDIR") {
			t.Errorf("got %v", err)
		}
	}
}
