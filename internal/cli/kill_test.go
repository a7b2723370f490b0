package cli

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/galign/galign/internal/testkit/simulate"
)

// related returns n FASTA records that differ a little from one ancestor.
func related(random *rand.Rand, n, length int) []byte {
	var text bytes.Buffer
	ancestor := bytes.Repeat([]byte("GATTACAGCTC"), length)[:length]
	for i := range n {
		fmt.Fprintf(&text, ">r%d\n%s\n", i, simulate.Mutate(random, simulate.DNA, ancestor, 0.2))
	}
	return text.Bytes()
}

func writeFile(t *testing.T, path string, data []byte) {
	t.Helper()
	if err := os.WriteFile(path, data, 0o666); err != nil {
		t.Fatal(err)
	}
}

// process is a running galign-eager.
type process struct {
	*exec.Cmd
	messages bytes.Buffer
}

func start(t *testing.T, stdin *os.File, arguments string) *process {
	t.Helper()
	p := &process{Cmd: exec.CommandContext(t.Context(), "galign-eager", strings.Fields(arguments)...)}
	p.Stderr = &p.messages
	if stdin != nil {
		p.Stdin = stdin
	}
	if err := p.Start(); err != nil {
		t.Fatal(err)
	}
	return p
}

func (p *process) expect(t *testing.T, status int, message string) {
	t.Helper()
	if got := exitStatus(p.Wait()); got != status || !strings.Contains(p.messages.String(), message) {
		t.Fatalf("%v: exit status %d, want %d and %q in:\n%s", p.Args, got, status, message, &p.messages)
	}
}

// pairs returns how many pairs a finished process says that it aligned.
func (p *process) pairs(t *testing.T) int {
	t.Helper()
	summary := regexp.MustCompile(`(\d+) pairs? in`).FindStringSubmatch(p.messages.String())
	if summary == nil {
		t.Fatalf("%v: no summary in:\n%s", p.Args, &p.messages)
	}
	n, _ := strconv.Atoi(summary[1])
	return n
}

// await returns once a file has something in it.
func await(t *testing.T, path string) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(time.Millisecond) {
		if info, err := os.Stat(path); err == nil && info.Size() > 0 {
			return
		}
	}
	t.Fatalf("%s was never written", path)
}

// tear cuts a few bytes off a file, or adds some that do not belong.
func tear(t *testing.T, random *rand.Rand, path string) {
	if data, err := os.ReadFile(path); err == nil && random.IntN(2) == 0 {
		writeFile(t, path, data[:max(len(data)-random.IntN(200), 0)])
	} else if err == nil {
		writeFile(t, path, append(data, "torn\x00\x00"...))
	}
}

// TestKilledRunsResume stops runs at 100 seeded points and tears some of their
// drafts and journals. Every job must end with the bytes of an unbroken run.
func TestKilledRunsResume(t *testing.T) {
	needProcesses(t)
	t.Chdir(t.TempDir())
	random := rand.New(rand.NewPCG(6, 100))
	writeFile(t, "genes.fa", related(random, 110, 30))
	writeFile(t, "targets.fa", related(random, 10, 30))
	writeFile(t, "one.fa", related(random, 1, 30))
	writeFile(t, "reads.fa", related(random, 600, 30))
	writeFile(t, "some.fa", related(random, 1500, 30))
	writeFile(t, "many.fa", related(random, 6000, 30))
	writeFile(t, "slow-first.fa", slices.Concat(related(random, 2, 6000), related(random, 40, 300)))
	writeFile(t, "long.fa", related(random, 1, 5000))
	// SAM writes nothing before its one query ends, so only the journal can shorten this job.
	// The query is long, since a short one meets all targets in one step.
	const oneQuery = "align --mode local --strand both --best 50 --min-identity 0.6 some.fa long.fa"
	jobs := []struct{ extension, arguments string }{
		{"sam", oneQuery},
		{"sam", "align --strand both --best 50 --min-identity 0.6 many.fa one.fa"},
		{"tsv", "align --mode local --pairs adjacent slow-first.fa"},
		{"paf", "align genes.fa"},
		{"tsv.gz", "lcs targets.fa reads.fa"},
		{"jsonl.zst", "edit --pairs zip many.fa many.fa"},
		{"csv", "align --best 3 many.fa one.fa"},
		{"sam", "align --strand both targets.fa reads.fa"},
		{"bam", "edit --best 200 reads.fa targets.fa"},
		{"sam.gz", "align --pairs adjacent many.fa"},
		{"fasta", "align --shard 2/2 --best 9 genes.fa"},
		{"pretty.gz", "edit --shard 1/2 --min-identity 0.5 genes.fa"},
		{"tsv", "align --rank --min-coverage 0.5 --mode local targets.fa reads.fa"},
		{"vcf", "align --missing one.fa many.fa"},
		{"fa", "align --format msa one.fa many.fa"},
		{"bam", "align --circular --mode infix --mapq auto targets.fa reads.fa"},
		{"phylip", "edit genes.fa"},
		{"html", "align --mode local genes.fa"},
	}
	kills, shortened, journaled := 0, 0, 0
	for round := 0; kills < 100 || round < len(jobs) || journaled == 0 || shortened == 0; round++ {
		if round > 500 {
			t.Fatalf("%d runs were still going when killed; %d jobs went on from a checkpoint and %d from a journal", kills, shortened, journaled)
		}
		job := jobs[round%len(jobs)]
		want, got := fmt.Sprintf("want%d.%s", round, job.extension), fmt.Sprintf("got%d.%s", round, job.extension)
		began := time.Now()
		unbroken := start(t, nil, job.arguments+" --resume -o "+want)
		unbroken.expect(t, 0, "")
		took := time.Since(began)
		if err := os.Remove(want + ".checkpoint"); err != nil {
			t.Fatal(err)
		}
		arguments := job.arguments + " --resume -o " + got
		caught, resumed := killRepeatedly(t, random, arguments, got, took)
		kills += caught
		switch aligned := resumed.pairs(t); {
		case aligned == 0 || aligned == unbroken.pairs(t):
		case job.arguments == oneQuery:
			journaled++
		default:
			shortened++
		}
		expectSameFiles(t, want, got)
	}
	t.Logf("%d kills; %d jobs went on from a checkpoint and %d from a journal alone", kills, shortened, journaled)
}

// killRepeatedly returns how many runs it caught before the output was whole, and the run that finished.
func killRepeatedly(t *testing.T, random *rand.Rand, arguments, output string, took time.Duration) (kills int, last *process) {
	for range 8 {
		signal := []syscall.Signal{syscall.SIGKILL, syscall.SIGKILL, syscall.SIGTERM}[random.IntN(3)]
		delay, torn := time.Duration(random.Float64()*0.6*float64(took)), random.IntN(4) == 0
		p := start(t, nil, fmt.Sprint(arguments, " -t ", 1+random.IntN(4)))
		time.Sleep(delay)
		_ = p.Process.Signal(signal) // it may have finished
		if status := exitStatus(p.Wait()); status == 0 {
			return kills, p
		} else if status > 0 && status != exitSignal+int(signal) {
			t.Fatalf("%s: exit status %d:\n%s", arguments, status, &p.messages)
		}
		if _, err := os.Stat(output); err == nil {
			break
		}
		kills++
		drafts, _ := filepath.Glob(output + "*.partial")
		journal, _ := filepath.Glob(output + "*.journal")
		if files := slices.Concat(drafts, journal); torn && len(files) > 0 {
			tear(t, random, files[random.IntN(len(files))])
		}
	}
	last = start(t, nil, arguments)
	last.expect(t, 0, "")
	return kills, last
}

// expectSameFiles compares two outputs, their manifests, and what lies beside them.
func expectSameFiles(t *testing.T, want, got string) {
	t.Helper()
	files, _ := filepath.Glob(got + "*")
	for _, file := range files {
		if suffix := strings.TrimPrefix(file, got); suffix != ".checkpoint" && !bytes.Equal(readFile(t, file), readFile(t, want+suffix)) {
			t.Fatalf("%s differs from the unbroken run's", file)
		}
	}
	if wanted, _ := filepath.Glob(want + "*"); len(files) != len(wanted)+1 {
		t.Fatalf("the run left %v, want the likes of %v and a checkpoint", files, wanted)
	}
}

// TestStuckInput holds a run on a pipe that stays open, to meet it half done.
func TestStuckInput(t *testing.T) {
	needProcesses(t)
	t.Chdir(t.TempDir())
	random := rand.New(rand.NewPCG(1, 2))
	reads := related(random, 200, 30)
	writeFile(t, "t.fa", related(random, 1, 30))
	writeFile(t, "reads.fa", reads)
	stuck := func(arguments string) *process {
		r, w, err := os.Pipe()
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { _, _ = r.Close(), w.Close() })
		if _, err := w.Write(reads[:len(reads)/2]); err != nil {
			t.Fatal(err)
		}
		return start(t, r, arguments)
	}
	stop := func(p *process, signal syscall.Signal) {
		if err := p.Process.Signal(signal); err != nil {
			t.Fatal(err)
		}
		p.expect(t, exitSignal+int(signal), "stopped")
	}

	p := stuck("align -o plain.paf t.fa -")
	await(t, "plain.paf.partial")
	stop(p, syscall.SIGINT)
	if left, _ := filepath.Glob("plain*"); left != nil {
		t.Errorf("a stopped run left %v", left)
	}

	p = stuck("align --resume -o out.paf t.fa -")
	await(t, "out.paf.checkpoint")
	start(t, nil, "align --resume -o out.paf t.fa reads.fa").expect(t, 1, "another process is writing out.paf")
	start(t, nil, "align -o out.paf t.fa reads.fa").expect(t, 1, "another process is writing out.paf")
	stop(p, syscall.SIGTERM)

	all, err := os.Open("reads.fa")
	if err != nil {
		t.Fatal(err)
	}
	defer all.Close() //nolint:errcheck // it is only read
	p = start(t, all, "align --resume -o out.paf t.fa -")
	p.expect(t, 0, "")
	if p.pairs(t) == 200 {
		t.Errorf("nothing was saved: %s", &p.messages)
	}
	start(t, nil, "align -o want.paf t.fa reads.fa").expect(t, 0, "200 pairs")
	expectSameFiles(t, "want.paf", "out.paf")
}
