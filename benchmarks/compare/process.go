package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"
)

// usage is what a process took.
type usage struct {
	cpu, wall time.Duration
	peakMB    float64
}

// Commands take up to maxRounds turns each, while the rounds so far took less than enoughTime.
const (
	maxRounds  = 5
	enoughTime = time.Second
)

// ownLimit stops a command that was expected to finish.
const ownLimit = 2 * time.Minute

// addressSpace is the number of bytes past which a full-matrix peer fails.
const addressSpace = 8e9

var (
	errTooSlow = errors.New("out of time")
	errUnable  = errors.New("cannot do this workload")
)

// prepare limits the memory of all commands, and times galign on next to nothing.
func (b *bench) prepare() error {
	if err := syscall.Setrlimit(syscall.RLIMIT_AS, &syscall.Rlimit{Cur: addressSpace, Max: addressSpace}); err != nil {
		return fmt.Errorf("limiting memory: %w", err)
	}
	used, err := b.alternate([]string{b.path("galign"), "edit", "--literal", "A", "A"})
	if err == nil {
		b.startUp = used[0].cpu
	}
	return err
}

// growthTo returns how many times the work would take galign a given time beyond its start-up.
func (b *bench) growthTo(goal time.Duration, used usage) float64 {
	return goal.Seconds() / max(used.cpu-b.startUp, time.Millisecond).Seconds()
}

func (b *bench) path(name string) string { return filepath.Join(b.work, name) }

// alternate runs commands in turn, so that a slow spell of the machine hits all of
// them, and returns each one's median times and highest peak.
func (b *bench) alternate(commands ...[]string) ([]usage, error) {
	return b.atLeast(1, commands...)
}

// atLeast is alternate with a least number of rounds.
func (b *bench) atLeast(rounds int, commands ...[]string) ([]usage, error) {
	cpus, walls := make([][]time.Duration, len(commands)), make([][]time.Duration, len(commands))
	medians := make([]usage, len(commands))
	// An odd number of rounds has a middle one.
	for round, start := 0, time.Now(); round < rounds || round%2 == 0 || round < maxRounds && time.Since(start) < enoughTime; round++ {
		for i, command := range commands {
			used, err := b.run(ownLimit, command)
			if err != nil {
				return nil, err
			}
			cpus[i], walls[i] = append(cpus[i], used.cpu), append(walls[i], used.wall)
			medians[i] = usage{median(cpus[i]), median(walls[i]), max(medians[i].peakMB, used.peakMB)}
		}
	}
	return medians, nil
}

func median(times []time.Duration) time.Duration {
	slices.Sort(times)
	return times[len(times)/2]
}

// run runs a command once, and leaves its output in the file "out".
func (b *bench) run(limit time.Duration, command []string) (usage, error) {
	out, err := os.Create(b.path("out"))
	if err != nil {
		return usage{}, err
	}
	defer func() { _ = out.Close() }()
	ctx, cancel := context.WithTimeoutCause(context.Background(), limit, errTooSlow)
	defer cancel()
	// A direct child's peak memory would start at this program's, so GNU time stands between.
	cmd := exec.CommandContext(ctx, "/usr/bin/time", append([]string{"-f", "%M", "-o", b.path("peak")}, command...)...)
	var complaint strings.Builder
	cmd.Stdout, cmd.Stderr, cmd.SysProcAttr = out, &complaint, &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
	start := time.Now()
	if err := cmd.Run(); err != nil {
		if cmd.ProcessState.ExitCode() == statusUnable {
			err = errUnable
		} else if complaint.Len() > 0 {
			err = fmt.Errorf("%w: %.200q", err, complaint.String())
		}
		return usage{}, fmt.Errorf("%s: %w", strings.Join(command, " "), cmp.Or(context.Cause(ctx), err))
	}
	used := usage{cpu: cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime(), wall: time.Since(start)}
	peak, err := os.ReadFile(b.path("peak"))
	if err != nil {
		return usage{}, err
	}
	kilobytes, err := strconv.ParseFloat(strings.TrimSpace(string(peak)), 64)
	used.peakMB = kilobytes / 1024
	return used, err
}

// column is a place in tab-separated output that holds whole numbers.
type column struct {
	headerLines, place int
	prefix             string
}

var (
	peerScore = column{}
	pafScore  = column{place: 13, prefix: "AS:i:"}
	tsvScore  = column{headerLines: 1, place: 5}
)

func (c column) read(text string) ([]int, error) {
	var numbers []int
	for line := range strings.Lines(text) {
		if c.headerLines--; c.headerLines >= 0 {
			continue
		}
		rest := line
		for range c.place {
			_, rest, _ = strings.Cut(rest, "\t")
		}
		field, _, _ := strings.Cut(rest, "\t")
		number, err := strconv.Atoi(strings.TrimPrefix(strings.TrimSpace(field), c.prefix))
		if err != nil {
			return nil, fmt.Errorf("no number in column %d of %.80q", c.place+1, line)
		}
		numbers = append(numbers, number)
	}
	return numbers, nil
}

// output returns what the last command wrote.
func (b *bench) output() (string, error) {
	text, err := os.ReadFile(b.path("out"))
	return string(text), err
}

// scores returns one column of the last output.
func (b *bench) scores(c column) ([]int, error) {
	text, err := b.output()
	if err != nil {
		return nil, err
	}
	return c.read(text)
}
