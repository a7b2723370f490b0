package cli

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) {
	// The race detector would otherwise hold every finished process for a second.
	_ = os.Setenv("GORACE", os.Getenv("GORACE")+" atexit_sleep_ms=0")
	testscript.Main(m, map[string]func(){
		"galign": func() { os.Exit(Main(os.Args[1:])) },
		// galign-eager writes checkpoints all the time, so that a short run has many.
		"galign-eager": func() {
			a := newApp()
			a.interval = time.Millisecond
			os.Exit(a.main(os.Args[1:]))
		},
	})
}

// needProcesses skips a test that runs this binary again, which an emulator cannot do.
func needProcesses(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("starts processes")
	}
}

// TestScripts runs testdata/script. There $FASTA is the folder of real sequences,
// $TESTDATA this package's, and "status N PROGRAM ARGS..." is exec with an expected exit status.
// UPDATE_SCRIPTS=1 rewrites the files that cmp expects.
func TestScripts(t *testing.T) { runScripts(t, "testdata/script") }

func runScripts(t *testing.T, folder string) {
	needProcesses(t)
	here, err := os.Getwd()
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir:                 folder,
		RequireExplicitExec: true,
		UpdateScripts:       os.Getenv("UPDATE_SCRIPTS") != "",
		Setup: func(env *testscript.Env) error {
			env.Setenv("FASTA", filepath.Join(here, "../../testdata/fasta"))
			env.Setenv("TESTDATA", filepath.Join(here, "testdata"))
			env.Setenv("GALIGN_SIMD", os.Getenv("GALIGN_SIMD"))
			env.Setenv("GORACE", os.Getenv("GORACE"))
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"status": func(ts *testscript.TestScript, negated bool, args []string) {
				if negated || len(args) < 2 {
					ts.Fatalf("usage: status N PROGRAM ARGS...")
				}
				if got := exitStatus(ts.Exec(args[1], args[2:]...)); strconv.Itoa(got) != args[0] {
					ts.Fatalf("exit status %d, want %s", got, args[0])
				}
			},
		},
	})
}

// exitStatus returns -1 for a process that was killed or did not start.
func exitStatus(err error) int {
	var exit *exec.ExitError
	switch {
	case err == nil:
		return 0
	case errors.As(err, &exit):
		return exit.ExitCode()
	}
	return -1
}
