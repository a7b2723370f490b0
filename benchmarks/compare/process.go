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
	maxRounds  = 9
	enoughTime = 4 * time.Second
)

// errTooSlow says that a command was stopped at its limit.
var errTooSlow = errors.New("out of time")

// peerMemory is the address space, in bytes, past which a full-matrix peer fails.
const peerMemory = "8000000000"

func (b bench) path(name string) string { return filepath.Join(b.work, name) }

// alternate runs commands in turn, so that a slow spell of the machine hits all of
// them, and returns each one's median times and highest peak.
func (b bench) alternate(commands ...[]string) ([]usage, error) {
	cpus, walls := make([][]time.Duration, len(commands)), make([][]time.Duration, len(commands))
	medians := make([]usage, len(commands))
	// An odd number of rounds has a middle one.
	for round, start := 0, time.Now(); round%2 == 0 || round < maxRounds && time.Since(start) < enoughTime; round++ {
		for i, command := range commands {
			used, err := b.run(b.ownLimit(), command)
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

// ownLimit stops a command that was expected to finish.
func (b bench) ownLimit() time.Duration { return 10 * b.limit }

// run runs a command once, and leaves its output in the file "out".
func (b bench) run(limit time.Duration, command []string) (usage, error) {
	out, err := os.Create(b.path("out"))
	if err != nil {
		return usage{}, err
	}
	defer func() { _ = out.Close() }()
	ctx, cancel := context.WithTimeoutCause(context.Background(), limit, errTooSlow)
	defer cancel()
	// A direct child's peak memory would start at this program's, so GNU time stands between.
	cmd := exec.CommandContext(ctx, "/usr/bin/time", append([]string{"-f", "%M", "-o", b.path("peak")}, command...)...)
	cmd.Stdout, cmd.SysProcAttr = out, &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
	start := time.Now()
	if err := cmd.Run(); err != nil {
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

// scores returns one column of the last output, less a prefix.
func (b bench) scores(skipLines, column int, prefix string) ([]string, error) {
	text, err := os.ReadFile(b.path("out"))
	if err != nil {
		return nil, err
	}
	var scores []string
	for line := range strings.Lines(string(text)) {
		if skipLines--; skipLines >= 0 {
			continue
		}
		fields := strings.Split(strings.TrimSpace(line), "\t")
		if column >= len(fields) {
			return nil, fmt.Errorf("no score in %.80q", line)
		}
		scores = append(scores, strings.TrimPrefix(fields[column], prefix))
	}
	return scores, nil
}

func seconds(d time.Duration) string { return fmt.Sprintf("%.3f", d.Seconds()) }
func megabytes(u usage) string       { return fmt.Sprintf("%.0f", u.peakMB) }

func ratio(slow, fast time.Duration) string {
	return fmt.Sprintf("%.1fx", slow.Seconds()/fast.Seconds())
}
