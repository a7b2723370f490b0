// Package allocation finds out how much of the machine this process was given.
package allocation

import (
	"io/fs"
	"math"
	"os"
	"path"
	"runtime"
	"strconv"
	"strings"
	"syscall"
)

// Host is where limits are looked up.
type Host struct {
	Root   fs.FS
	Getenv func(string) string
	CPUs   int // in the affinity mask
}

// Here returns the running system.
func Here() Host { return Host{os.DirFS("/"), os.Getenv, runtime.NumCPU()} }

// Threads returns the least of the affinity mask, the cgroup's quota, and the
// CPUs that Slurm, Grid Engine or PBS gave the job.
func (h Host) Threads() int {
	least := limit(h.CPUs)
	for _, name := range []string{"SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE", "NSLOTS", "NCPUS"} {
		least.lower(number(h.Getenv(name)))
	}
	for _, folder := range h.cgroups("cpu") {
		quota, period, unified := strings.Cut(h.read(folder, "cpu.max"), " ")
		if !unified {
			quota, period = h.read(folder, "cpu.cfs_quota_us"), h.read(folder, "cpu.cfs_period_us")
		}
		if q, p := number(quota), number(period); q > 0 && p > 0 {
			least.lower((q + p - 1) / p)
		}
	}
	return int(least)
}

// Memory returns the least of the cgroup's and Slurm's limits in bytes, or 0 if there is none.
func (h Host) Memory() int64 {
	const unlimited = math.MaxInt64 / 2 // version 1 writes a huge number for none
	least := limit(unlimited)
	least.lower(number(h.Getenv("SLURM_MEM_PER_NODE")) << 20)
	cpus := max(number(h.Getenv("SLURM_CPUS_PER_TASK")), number(h.Getenv("SLURM_CPUS_ON_NODE")), 1)
	least.lower(number(h.Getenv("SLURM_MEM_PER_CPU")) * cpus << 20)
	for _, folder := range h.cgroups("memory") {
		least.lower(number(h.read(folder, "memory.max")))
		least.lower(number(h.read(folder, "memory.limit_in_bytes")))
	}
	if least == unlimited {
		return 0
	}
	return int64(least)
}

type limit int64

// lower ignores the zero that stands for no limit.
func (l *limit) lower(to int64) {
	if to > 0 {
		*l = min(*l, limit(to))
	}
}

// number returns 0 for anything else, such as "max".
func number(text string) int64 {
	n, _ := strconv.ParseInt(strings.TrimSpace(text), 10, 64)
	return n
}

func (h Host) read(folder, name string) string {
	text, _ := fs.ReadFile(h.Root, path.Join(folder, name))
	return string(text)
}

// cgroups returns the folders of the process's groups and of all above them,
// whose limits bind it too.
func (h Host) cgroups(controller string) (folders []string) {
	for line := range strings.Lines(h.read("proc/self", "cgroup")) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(fields) < 3 || fields[1] != "" && !strings.Contains(","+fields[1]+",", ","+controller+",") {
			continue
		}
		// Version 1 may list "cpuacct,cpu" but mount "cpu,cpuacct"; each has a link of its own.
		mount := "sys/fs/cgroup"
		if fields[1] != "" {
			mount += "/" + controller
		}
		for group := path.Clean("/" + fields[2]); ; group = path.Dir(group) {
			folders = append(folders, path.Join(mount, group))
			if group == "/" {
				break
			}
		}
	}
	return folders
}

// PeakMemory returns the most bytes that the process has had resident.
func (h Host) PeakMemory() int64 {
	// On Linux, getrusage would also count the process that this one was forked from.
	if _, rest, found := strings.Cut(h.read("proc/self", "status"), "VmHWM:"); found {
		kilobytes, _, _ := strings.Cut(rest, "kB")
		return number(kilobytes) << 10
	}
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // it fails only on a wrong argument
	if runtime.GOOS == "darwin" {
		return usage.Maxrss
	}
	return usage.Maxrss << 10
}
