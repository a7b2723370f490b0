package pairs

import "github.com/galign/galign/internal/input/store"

// reach sums the spans of held targets. It keeps only every few sums, since a short target takes little more memory than one.
type reach struct {
	targets *store.Store
	sums    []int64
}

const reachStride = 8

func newReach(targets *store.Store) reach {
	r := reach{targets, make([]int64, targets.Len()/reachStride+1)}
	var sum int64
	for i := range targets.Len() {
		if sum += span(targets.Letters(i)); (i+1)%reachStride == 0 {
			r.sums[(i+1)/reachStride] = sum
		}
	}
	return r
}

// upTo returns the sum for the first n targets.
func (r reach) upTo(n int) int64 {
	sum := r.sums[n/reachStride]
	for i := n - n%reachStride; i < n; i++ {
		sum += span(r.targets.Letters(i))
	}
	return sum
}

// first returns the least n above from at which the sum of the targets from there is at least wanted, or else most.
func (r reach) first(from, most int, wanted int64) int {
	n, sum := from, r.upTo(from)
	wanted += sum
	for next := n/reachStride + 1; next*reachStride < most && r.sums[next] < wanted; next++ {
		n, sum = next*reachStride, r.sums[next]
	}
	for ; n < most && (n == from || sum < wanted); n++ {
		sum += span(r.targets.Letters(n))
	}
	return n
}

// of returns the sum for a row's targets.
func (r reach) of(row *Row) int64 { return r.upTo(row.To) - r.upTo(row.From) }
