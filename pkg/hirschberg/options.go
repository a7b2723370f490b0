package hirschberg

// Ends is a set of sequence ends that an alignment may skip at no cost. Skipped
// letters lie outside its coordinates and its CIGAR.
type Ends uint8

// The four ends. An alignment skips the start of at most one sequence, and the
// end of at most one.
const (
	TargetStart Ends = 1 << iota
	TargetEnd
	QueryStart
	QueryEnd
)

// The usual sets of free ends.
const (
	Global  Ends = 0                             // both sequences whole
	Prefix       = TargetEnd                     // the query against a start of the target
	Infix        = TargetStart | TargetEnd       // the query anywhere in the target
	Overlap      = Infix | QueryStart | QueryEnd // either runs into, or lies within, the other
)

// Options configure an [Aligner]. The zero value aligns globally on one thread.
// Only Free, Local and Circular affect results.
type Options struct {
	// Free is the set of ends that cost nothing to skip.
	Free Ends
	// Local aligns the best-scoring pair of substrings (Smith-Waterman). It needs
	// the measure score.Similarity and no Free ends.
	Local bool
	// Circular takes the best over all rotations of the target, and of several the one
	// that starts first. TargetStart is then below the target's length, and TargetEnd
	// may pass it. No letter of the target is used twice.
	Circular bool

	// Memory is the budget in bytes for what is kept to speed up the traceback.
	// Zero means 24 MiB. With less, the aligner splits more and recomputes more.
	// A few bytes per letter of the pair come on top.
	Memory int64
	// Threads is the most goroutines that work on one long pair. Zero means one.
	Threads int
	// Cores, if set, is asked for each goroutine beyond the caller's. Aligners in a
	// pool share one so that a long pair takes only the cores that are idle.
	Cores Semaphore
	// Progress, if set, is told now and then during a long pair roughly which
	// share of it is done, from 0 to 1, on the caller's goroutine.
	Progress func(done float64)
}

// Semaphore lends cores. The Weighted type of golang.org/x/sync/semaphore is one.
type Semaphore interface {
	TryAcquire(n int64) bool
	Release(n int64)
}
