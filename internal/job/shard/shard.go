// Package shard deals a run's blocks of work to processes that never talk to each other.
package shard

import (
	"container/heap"
	"errors"
	"fmt"
	"strconv"
	"strings"
)

// MaxCount is the most shards of one run, above any scheduler's array size.
const MaxCount = 1 << 22

// Shard is part Number, from 1, of Count. The zero value is a run that is not sharded.
type Shard struct {
	Number int `json:"number"`
	Count  int `json:"count"`
	// Doubtful says that the two come from a job array that may be only some tasks
	// of a larger one, sent again. Slurm does not tell.
	Doubtful bool `json:"-"`
}

// String returns "K/N".
func (s Shard) String() string { return fmt.Sprintf("%d/%d", s.Number, s.Count) }

// Valid reports whether s is one of its Count parts.
func (s Shard) Valid() bool { return 1 <= s.Number && s.Number <= s.Count && s.Count <= MaxCount }

// Parse reads "K/N", or "slurm" for this task's place in its job array.
func Parse(text string, getenv func(string) string) (Shard, error) {
	if text == "slurm" {
		return fromSlurm(getenv)
	}
	k, n, _ := strings.Cut(text, "/")
	number, errK := strconv.Atoi(k)
	count, errN := strconv.Atoi(n)
	if s := (Shard{Number: number, Count: count}); errK == nil && errN == nil && s.Valid() {
		return s, nil
	}
	return Shard{}, fmt.Errorf("%q is neither slurm nor K/N with K from 1 to N and N at most %d", text, MaxCount)
}

func fromSlurm(getenv func(string) string) (Shard, error) {
	if getenv("SLURM_ARRAY_TASK_ID") == "" {
		return Shard{}, errors.New("slurm needs a job array (sbatch --array), but SLURM_ARRAY_TASK_ID is not set")
	}
	var failure error
	read := func(suffix string, unset int) int {
		name := "SLURM_ARRAY_TASK_" + suffix
		if getenv(name) == "" && unset > 0 {
			return unset
		}
		n, err := strconv.Atoi(getenv(name))
		if (err != nil || n < 0) && failure == nil {
			failure = fmt.Errorf("%s is %q, not a number", name, getenv(name))
		}
		return n
	}
	id, first, last, step := read("ID", 0), read("MIN", 0), read("MAX", 0), max(read("STEP", 1), 1)
	s := Shard{Number: (id-first)/step + 1, Count: (last-first)/step + 1}
	if count := read("COUNT", s.Count); failure != nil {
		return Shard{}, failure
	} else if count != s.Count || id < first || (id-first)%step != 0 || !s.Valid() {
		return Shard{}, fmt.Errorf("task %d of %d does not fit an evenly spaced array %d-%d:%d; give K/N instead",
			id, count, first, last, step)
	}
	if s.Count == 1 && id > 1 {
		return Shard{}, fmt.Errorf("task %d is alone in its array, so it would do the whole job; "+
			"to repeat a task give its place in the first array as K/N", id)
	}
	s.Doubtful = s.Count == 1 || first > 1
	return s, nil
}

// Dealer gives each block to the shard with the least work so far. Every shard
// runs its own over the same blocks, so all agree, and their totals differ by at
// most one block.
type Dealer struct {
	number int
	hands  hands
}

// NewDealer returns the dealer of shard s.
func NewDealer(s Shard) *Dealer {
	d := &Dealer{number: max(s.Number, 1), hands: make(hands, max(s.Count, 1))}
	for i := range d.hands {
		d.hands[i].number = i + 1
	}
	return d
}

// Deal reports whether the next block belongs to this shard. If joined, the
// block after it goes to the same shard.
func (d *Dealer) Deal(work int64, joined bool) bool {
	least := &d.hands[0]
	mine := least.number == d.number
	least.work += work
	if !joined {
		heap.Fix(&d.hands, 0)
	}
	return mine
}

type hand struct {
	work   int64
	number int
}

// hands is a heap of fixed size.
type hands []hand

func (h hands) Len() int      { return len(h) }
func (h hands) Swap(i, j int) { h[i], h[j] = h[j], h[i] }
func (h hands) Push(any)      {}
func (h hands) Pop() any      { return nil }

// Less compares by difference, which stays right when the totals wrap around.
func (h hands) Less(i, j int) bool {
	lead := h[i].work - h[j].work
	return lead < 0 || lead == 0 && h[i].number < h[j].number
}
