package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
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

// A process is run up to maxRuns times, while the runs so far took less than enoughTime.
const (
	maxRuns    = 5
	enoughTime = 3 * time.Second
)

// peerMemory is the address space, in bytes, past which a full-matrix peer fails.
const peerMemory = "8000000000"

func (b bench) path(name string) string { return filepath.Join(b.work, name) }

// measure returns a command's best times over a few runs. Its output is left in the file "out".
func (b bench) measure(limit time.Duration, command ...string) (usage, error) {
	var best usage
	for runs, start := 0, time.Now(); runs < maxRuns && time.Since(start) < enoughTime; runs++ {
		used, err := b.runOnce(limit, command)
		if err != nil {
			return usage{}, fmt.Errorf("%s: %w", strings.Join(command, " "), err)
		}
		if runs > 0 {
			used.cpu, used.wall = min(used.cpu, best.cpu), min(used.wall, best.wall)
		}
		best = used
	}
	return best, nil
}

func (b bench) runOnce(limit time.Duration, command []string) (usage, error) {
	out, err := os.Create(b.path("out"))
	if err != nil {
		return usage{}, err
	}
	defer func() { _ = out.Close() }()
	ctx, cancel := context.WithTimeout(context.Background(), limit)
	defer cancel()
	// A direct child's peak memory would start at this program's, so GNU time stands between.
	cmd := exec.CommandContext(ctx, "/usr/bin/time", append([]string{"-f", "%M", "-o", b.path("peak")}, command...)...)
	cmd.Stdout, cmd.SysProcAttr = out, &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
	start := time.Now()
	if err := cmd.Run(); err != nil {
		return usage{}, err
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
