package sink

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/galign/galign/internal/output/outfile"
)

// neighboursRead bounds what each task of a large array asks of a shared file system.
const neighboursRead = 32

// checkNotResent guards a shard that was taken from a job array which may be some tasks
// of a larger one, sent again. The manifests that the larger left beside the output show that.
func (s *Sink) checkNotResent() error {
	if path, count := s.largerRun(); path != "" {
		return fmt.Errorf("--shard slurm makes this task shard %v, but %s is from the same command in %d shards; "+
			"to repeat a task of that array give --shard K/%[3]d, or to start anew --shard %[1]v", s.options.Shard, path, count)
	}
	s.options.Notice(fmt.Sprintf("--shard slurm makes this task shard %v; if it repeats a task of a larger array, give --shard K/N",
		s.options.Shard))
	return nil
}

// largerRun returns a manifest of this job in more shards, and their count.
func (s *Sink) largerRun() (path string, count int) {
	if s.out.Path() == "" {
		return "", 0
	}
	folder, _ := filepath.Split(s.out.Path())
	entries, _ := os.ReadDir(folder + ".") // a folder that cannot be listed shows nothing
	left := neighboursRead
	for _, entry := range entries {
		if left == 0 || !entry.Type().IsRegular() ||
			!strings.HasSuffix(strings.TrimSuffix(entry.Name(), outfile.DraftSuffix), manifestSuffix) {
			continue
		}
		left--
		if t := readTitle(folder + entry.Name()); t.Job == s.saved.Job.asFarAs(t.Job) && t.Shard.Count > s.options.Shard.Count {
			return folder + entry.Name(), t.Shard.Count
		}
	}
	return "", 0
}

// readTitle returns the zero title for a file that has none.
func readTitle(path string) (t title) {
	if file, err := os.Open(path); err == nil {
		_, _ = json.NewDecoder(file).Decode(&t), file.Close()
	}
	return t
}
