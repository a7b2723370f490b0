package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"strings"
	"syscall"
	"time"
	"unicode"

	"github.com/galign/galign/internal/job/progress"
	"github.com/galign/galign/internal/output/sink"
	"github.com/galign/galign/internal/pages"
	"github.com/spf13/cobra"
	"golang.org/x/term"
)

// The exit statuses.
const (
	exitFailure = 1
	exitUsage   = 2
	exitSignal  = 128 // plus the signal's number
)

// grace is how long a stopped run gets to save its work. It matters only when a
// read or write is stuck; leaving then is as safe as being killed.
const grace = 800 * time.Millisecond

// app is what the commands share.
type app struct {
	console *progress.Console
	start   time.Time
	quiet   bool
	parsed  bool
	// interval is the time between checkpoints. Zero is the default; tests shorten it.
	interval time.Duration
}

func newApp() *app {
	return &app{start: time.Now(), console: &progress.Console{Out: os.Stderr, Width: func() int {
		if width, _, err := term.GetSize(int(os.Stderr.Fd())); err == nil && width > 0 {
			return width
		}
		return 80
	}}}
}

// notice tells the user something that is not an error, unless --quiet was given.
func (a *app) notice(message string) {
	if !a.quiet {
		a.say(message)
	}
}

// say keeps control codes in names of files and records away from the terminal.
func (a *app) say(message string) {
	a.console.Say(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' && r != '\t' {
			return '?'
		}
		return r
	}, message))
}

// usageError is a fault in the command line, as opposed to the input.
type usageError struct{ error }

func (e usageError) Unwrap() error { return e.error }

// usage marks err, which may be nil, as bad usage.
func usage(err error) error {
	if err == nil {
		return nil
	}
	return usageError{err}
}

func usagef(format string, args ...any) error { return usage(fmt.Errorf(format, args...)) }

// Main runs a command line, without the program's name, and returns the exit status.
func Main(args []string) int {
	pages.Allow()
	delayCollection(longestDelay)
	return newApp().main(args)
}

func (a *app) main(args []string) int {
	signals := make(chan os.Signal, 1)
	defer signal.Stop(signals)
	for _, s := range []os.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP} {
		if s != syscall.SIGHUP || !signal.Ignored(s) { // as under nohup
			signal.Notify(signals, s)
		}
	}
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	root, done := a.root(), make(chan func() int, 1)
	root.SetArgs(append([]string{}, args...)) // nil would mean os.Args
	var help helpOutput
	root.SetOut(&help)
	addStrictHelp(root)
	go func() {
		command, err := root.ExecuteContextC(ctx)
		// Cobra takes the command for the value of a switch that stands before it.
		if err != nil && command == root && len(args) > 1 && strings.HasPrefix(args[0], "-") {
			err = errors.New("give the command first, then its flags")
		}
		if help.err != nil {
			err, a.parsed = help.err, true
		}
		done <- func() int { return a.report(command, err) }
	}()
	select {
	case report := <-done:
		return report()
	case s := <-signals:
		cancel()
		select {
		case <-done:
		case <-time.After(grace):
		}
		a.say("stopped: " + s.String())
		return exitSignal + int(s.(syscall.Signal))
	}
}

func (a *app) report(command *cobra.Command, err error) int {
	switch {
	case err == nil:
		return 0
	case errors.Is(err, syscall.EPIPE):
		return exitSignal + int(syscall.SIGPIPE)
	case !a.parsed || errors.As(err, &usageError{}) || errors.Is(err, sink.ErrNeedsFile):
		a.say(fmt.Sprintf("%s\nRun '%s --help' for usage.", strings.TrimSpace(err.Error()), command.CommandPath()))
		return exitUsage
	}
	a.say(err.Error())
	return exitFailure
}
