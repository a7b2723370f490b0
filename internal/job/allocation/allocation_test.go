package allocation

import (
	"testing"
	"testing/fstest"
)

func TestLimits(t *testing.T) {
	type settings = map[string]string
	for name, c := range map[string]struct {
		files, env settings
		threads    int
		memory     int64
	}{
		"whole node":       {threads: 64},
		"slurm by node":    {env: settings{"SLURM_CPUS_PER_TASK": "4", "SLURM_CPUS_ON_NODE": "8", "SLURM_MEM_PER_NODE": "2048"}, threads: 4, memory: 2 << 30},
		"slurm by cpu":     {env: settings{"SLURM_CPUS_ON_NODE": "8", "SLURM_MEM_PER_CPU": "128"}, threads: 8, memory: 1 << 30},
		"more than exists": {env: settings{"SLURM_CPUS_PER_TASK": "128", "SLURM_MEM_PER_NODE": "0"}, threads: 64},
		"nonsense":         {env: settings{"SLURM_CPUS_PER_TASK": "-1", "NSLOTS": "many"}, threads: 64},
		"grid engine":      {env: settings{"NSLOTS": "6"}, threads: 6},
		"cgroup 2, limited above": {files: settings{
			"proc/self/cgroup":                  "0::/job/step\n",
			"sys/fs/cgroup/job/step/cpu.max":    "max 100000\n",
			"sys/fs/cgroup/job/step/memory.max": "max\n",
			"sys/fs/cgroup/job/cpu.max":         "250000 100000\n",
			"sys/fs/cgroup/job/memory.max":      "1000000\n",
		}, threads: 3, memory: 1e6},
		"cgroup 1 in a container": {files: settings{
			"proc/self/cgroup":                           "5:cpuset:/x\n4:cpuacct,cpu:/docker/1\n3:memory:/docker/1\n",
			"sys/fs/cgroup/cpu/cpu.cfs_quota_us":         "50000\n",
			"sys/fs/cgroup/cpu/cpu.cfs_period_us":        "100000\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes": "4096\n",
		}, threads: 1, memory: 4096},
		"cgroup 1, unlimited": {files: settings{
			"proc/self/cgroup":                           "4:cpu:/\n3:memory:/\n",
			"sys/fs/cgroup/cpu/cpu.cfs_quota_us":         "-1\n",
			"sys/fs/cgroup/cpu/cpu.cfs_period_us":        "100000\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes": "9223372036854771712\n",
		}, threads: 64},
	} {
		root := fstest.MapFS{}
		for path, text := range c.files {
			root[path] = &fstest.MapFile{Data: []byte(text)}
		}
		h := Host{root, func(name string) string { return c.env[name] }, 64}
		if threads, memory := h.Threads(), h.Memory(); threads != c.threads || memory != c.memory {
			t.Errorf("%s: %d threads and %d bytes, want %d and %d", name, threads, memory, c.threads, c.memory)
		}
	}
}

func TestPeakMemory(t *testing.T) {
	status := fstest.MapFS{"proc/self/status": {Data: []byte("VmPeak:\t 9 kB\nVmHWM:\t    1234 kB\nVmRSS:\t 5 kB\n")}}
	if got := (Host{Root: status}).PeakMemory(); got != 1234<<10 {
		t.Errorf("from /proc: %d", got)
	}
	if got := (Host{Root: fstest.MapFS{}}).PeakMemory(); got < 1<<20 || got > 1<<40 {
		t.Errorf("from getrusage: %d", got)
	}
}
